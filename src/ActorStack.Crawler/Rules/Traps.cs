using ActorStack.Crawler.Frontier;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Rules;

/// <summary>Recognises the URLs that sites make up without end.</summary>
internal static class Traps
{
    /// <summary>The sentence that says which limit the link is past, or null.</summary>
    public static string? Find(Candidate link, CrawlSettings.TrapLimits limits)
    {
        var url = link.Url;
        var segments = url.PathSpan.Count('/');
        return link switch
        {
            _ when url.Href.Length > limits.UrlLength => Past("The URL is longer", "url-length", limits.UrlLength),
            _ when segments > limits.PathSegments => Past("The path has more segments", "path-segments", limits.PathSegments),
            _ when segments > limits.Repeats && RepeatsRun(Segments(url), limits.Repeats) =>
                Past("Part of the path repeats more often", "repeats", limits.Repeats),
            _ when url.Query is { } query && RepeatsParameter(query, limits.Repeats) =>
                Past("A query parameter repeats more often", "repeats", limits.Repeats),
            _ when link.Depth > limits.Depth => Past("It lies more links from a seed", "depth", limits.Depth),
            _ when link.Embeds > limits.Embeds => Past("It is embedded more deeply", "embeds", limits.Embeds),
            _ => null,
        };
    }

    /// <summary>
    /// Whether a page is the third copy in a row, at a longer path, as when a site answers every path with one page that has relative
    /// links. With two such links the copies double at each level, long before a limit on repeats ends them.
    /// </summary>
    public static bool IsMirror(WebUrl page, string digest, WebUrl? via, string? repeatedDigest) =>
        digest == repeatedDigest && via is not null && page.PathSpan.Count('/') > via.PathSpan.Count('/');

    /// <summary>Whether a link from a mirror leads to yet another copy below it.</summary>
    public static bool LeadsDeeper(WebUrl mirror, WebUrl link) =>
        link.Authority == mirror.Authority
        && link.PathSpan.Count('/') > mirror.PathSpan.Count('/')
        && link.PathSpan.StartsWith(mirror.PathSpan[..(mirror.PathSpan.LastIndexOf('/') + 1)]);

    private static string Past(string what, string key, int limit) => $"{what} than crawl.limits.{key} allows ({limit}).";

    private static string[] Segments(WebUrl url) => url.Path[1..].Split('/');

    // A run of p segments that stands n times in a row makes (n - 1) × p segments in a row equal to the one p before.
    private static bool RepeatsRun(string[] segments, int most)
    {
        for (var period = 1; period * (most + 1) <= segments.Length; period++)
        {
            for (int i = period, equal = 0; i < segments.Length; i++)
            {
                equal = segments[i] == segments[i - period] ? equal + 1 : 0;
                if (equal >= most * period)
                {
                    return true;
                }
            }
        }

        return false;
    }

    private static bool RepeatsParameter(string query, int most) =>
        query.AsSpan().Count('&') >= most && query.Split('&').CountBy(parameter => parameter).Any(count => count.Value > most);
}
