using ActorStack.Core.Text;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Jobs;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Scanning;
using ActorStack.Crawler.Sitemaps;
using ActorStack.Net.Channels;
using ActorStack.Security.Loads;
using ActorStack.Web.Mime;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Visits;

/// <summary>What a response says that matters to a crawl.</summary>
/// <param name="Document">The rules under which it may load its links.</param>
/// <param name="Links">Its links and requisites.</param>
internal sealed record Content(DocumentContext Document, IReadOnlyList<FoundLink> Links)
{
    public IReadOnlyList<FoundLink> Sitemaps { get; init; } = [];

    /// <summary>Each binds only the links that follow it.</summary>
    public IReadOnlyList<string> MetaPolicies { get; init; } = [];

    public string? Title { get; init; }

    public RobotsDirectives Robots { get; init; }

    /// <summary>Why some links may be missing.</summary>
    public string? Problem { get; init; }
}

/// <summary>Finds the links in a response's headers and body, with the reader that fits its kind and type.</summary>
internal static class ContentReader
{
    private static readonly MimeType Css = MimeType.Parse("text/css");

    /// <summary>Whether a body with this declared type must be decoded. Vague types are sniffed, which needs the decoded bytes too.</summary>
    public static bool MustDecode(UrlKind kind, MimeType? declared) =>
        kind is UrlKind.Robots or UrlKind.Sitemap or UrlKind.StyleSheet || declared is null || LinkScanner.CanScan(declared)
        || declared.Essence is "unknown/unknown" or "application/unknown" or "*/*" or "text/plain";

    public static Content Read(JobRun job, Candidate link, FetchResult result)
    {
        var (url, headers, token) = (link.Url, result.Headers, job.Settings.Robots.ProductToken);
        var content = new Content(
            DocumentContext.ForUrl(url, job.Attributes), [])
        { Robots = RobotsDirectives.FromHeader(headers.GetAll("X-Robots-Tag"), token) };
        if (result.Status is < 200 or >= 300)
        {
            // Error pages are left unread: a site gives the same one for every path, and its relative links lead to more of them.
            return content;
        }

        if (link.Kind == UrlKind.Sitemap)
        {
            var sitemap = SitemapReader.Read(result.Body.AsStream(), url);
            return content with
            {
                Links = [.. sitemap.Pages.Select(page => new FoundLink(page, LinkKind.Page))],
                Sitemaps = [.. sitemap.Sitemaps.Select(child => new FoundLink(child, LinkKind.Other))],
                Problem = sitemap.Problem,
            };
        }

        var isDocument = link.Kind is UrlKind.Seed or UrlKind.Page or UrlKind.Frame or UrlKind.Other;
        IReadOnlyList<FoundLink> named = !isDocument ? [] :
            [.. HeaderLinks.FromRefresh(headers.GetAll("Refresh"), url), .. HeaderLinks.FromLink(headers.GetAll("Link"), url)];
        if (TypeToScan(link.Kind, isDocument, result.ContentType) is not { } type)
        {
            return content with { Links = named };
        }

        var limit = job.Settings.Limits.ScanSize;
        var document = type.IsCss ? content.Document : job.Node.Stack.Security.OpenDocument(url, headers.Get, LoadInfo.ForOperator(attributes: job.Attributes));
        bool AllowsBase(WebUrl wanted, IReadOnlyList<string> policies) =>
            policies.Aggregate(document, (current, policy) => current.WithMetaPolicy(policy)).CheckBase(wanted) is null;
        var scan = result.Body.WithStart(limit, bytes => LinkScanner.Scan(bytes, type, url, token, AllowsBase));
        return new Content(scan.MetaReferrer is { } referrer ? document.WithMetaReferrer(referrer)
            : document, named.Count == 0 ? scan.Links : [.. named, .. scan.Links])
        {
            MetaPolicies = scan.MetaPolicies,
            Title = scan.Title,
            Robots = content.Robots | scan.Robots,
            Problem = result.Body.Length > limit ? $"Only the first {Quantity.FormatBytes(limit)} were searched for links (crawl.limits.scan-size)."
                : scan.LinksTruncated ? "It has more links than are read from one page."
                : null,
        };
    }

    // An HTML answer for an image or a script is an error page in all but status. A style sheet with a wrong type works in quirks mode.
    private static MimeType? TypeToScan(UrlKind kind, bool isDocument, MimeType? type) => type switch
    {
        { IsHtml: true } or { IsXhtml: true } => isDocument ? type : null,
        _ when LinkScanner.CanScan(type) => type,
        _ => kind == UrlKind.StyleSheet ? Css : null,
    };
}
