using System.ComponentModel;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Store;
using ActorStack.Net.Cookies;

namespace ActorStack.Cluster.Api;

internal sealed record JobRequest([property: Description("http or https URLs. A bare host name gets a scheme.")] string[] Seeds)
{
    [Description("A name of your own: up to 64 lower-case letters, digits and hyphens. Sending it again returns the job that has it.")]
    public string? Id { get; init; }

    [Description("page, prefix, host, site or any.")]
    public string? Scope { get; init; }

    public string[]? Include { get; init; }

    public string[]? Exclude { get; init; }

    public int? Depth { get; init; }

    public int? MaxPages { get; init; }

    public int? PerHost { get; init; }

    [Description("The least time between two requests to a host, in seconds.")]
    public double? Delay { get; init; }

    public bool? Archive { get; init; }

    public bool? Screenshots { get; init; }

    public bool? Scripts { get; init; }

    public string[]? OnlyHosts { get; init; }

    [Description("Any other setting below actorstack.crawl, such as {\"crawl.limits.depth\": [\"50\"]}.")]
    public Dictionary<string, string[]>? Settings { get; init; }

    [Description("Cookies to start with. They are never sent back or archived.")]
    public StoredCookie[]? Cookies { get; init; }
}

internal sealed record SeedsRequest(string[] Seeds);

internal sealed record ExclusionsRequest([property: Description("Regular expressions.")] string[] Patterns);

internal sealed record FetchRequest(string Url);

internal sealed record PictureRequest(string Url, int? Width = null, int? Height = null, bool FullPage = false);

internal sealed record JobView(
    string Id,
    JobState State,
    [property: Description("Why a failed job stopped.")] string? Problem,
    string? FirstSeed,
    DateTimeOffset CreatedAt,
    DateTimeOffset UpdatedAt,
    CrawlTotals Totals,
    IReadOnlyDictionary<string, string[]> Settings);

internal sealed record ResultPage(IReadOnlyList<CrawlResult> Results, [property: Description("Pass it as after for more; null at the end.")] long? Next);

internal sealed record ReasonCount(Outcome Outcome, string Reason, long Count);

internal sealed record HostView(string Host, long Queued, [property: Description("The node that is working on it.")] string? Node);

internal sealed record FetchView(string Url, int? Status, string? ContentType, string? Reason, string? Detail, string[][] Headers, byte[] Body);
