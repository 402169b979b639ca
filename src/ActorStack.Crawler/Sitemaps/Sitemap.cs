using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Sitemaps;

/// <summary>What a sitemap lists. When there is a problem, the lists hold whatever could be read.</summary>
/// <param name="Pages">The pages of a URL set, text file or feed.</param>
/// <param name="Sitemaps">The further sitemaps of an index.</param>
/// <param name="Problem">The first thing that was wrong with it, or null.</param>
internal sealed record Sitemap(IReadOnlyList<WebUrl> Pages, IReadOnlyList<WebUrl> Sitemaps, string? Problem);
