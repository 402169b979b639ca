using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Robots;
using ActorStack.Crawler.Scanning;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Visits;

/// <summary>What an origin's robots.txt allows, or why nothing of the origin can be fetched until it has been read.</summary>
internal sealed class RobotsPolicy(WebUrl? location, RobotsRules rules, DateTimeOffset expiresAt, Decision? unreadable = null)
{
    private int _sitemapsTaken;

    public static RobotsPolicy Ignored { get; } = new(null, RobotsRules.AllowAll, DateTimeOffset.MaxValue);

    public DateTimeOffset ExpiresAt => expiresAt;

    public TimeSpan CrawlDelay => rules.CrawlDelay.GetValueOrDefault();

    /// <summary>The refusal, or null when the URL may be fetched.</summary>
    public Decision? Judge(WebUrl url) => unreadable ?? (rules.Check(url) is { Allowed: false } verdict
        ? new Decision(Outcome.Blocked, Reasons.Robots, $"Line {verdict.LineNumber} of {location} forbids it: {verdict.Line}")
        : null);

    /// <summary>The sitemaps that it names, for the first caller only.</summary>
    public IEnumerable<FoundLink> TakeSitemaps() => rules.Sitemaps.Count == 0 || Interlocked.Exchange(ref _sitemapsTaken, 1) == 1
        ? []
        : rules.Sitemaps.Select(text => WebUrl.TryParse(text, location)).OfType<WebUrl>().Select(url => new FoundLink(url.WithoutFragment(), LinkKind.Other));
}
