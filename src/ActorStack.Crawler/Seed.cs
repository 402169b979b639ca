using ActorStack.Web.Urls;

namespace ActorStack.Crawler;

/// <summary>A starting point of a crawl.</summary>
/// <param name="Url">An http or https URL.</param>
/// <param name="MayBePrivate">
/// Whether its own host and port may be on a private address. Say so only of URLs that the operator chose, never of a stranger's.
/// </param>
public sealed record Seed(WebUrl Url, bool MayBePrivate = false);
