using System.ComponentModel;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Store;

namespace ActorStack.Cluster.Api.Contracts;

internal sealed record JobView(
    string Id,
    JobState State,
    [property: Description("Why a failed job stopped.")] string? Problem,
    string? FirstSeed,
    DateTimeOffset CreatedAt,
    DateTimeOffset UpdatedAt,
    TotalsView Totals,
    IReadOnlyDictionary<string, string[]> Settings,
    string? PageScript);

internal sealed record JobPage(
    IReadOnlyList<JobView> Jobs, [property: Description("Pass it as after for more; null at the end.")] long? Next);

internal sealed record TotalsView(
    long Queued,
    long Fetched,
    long Unchanged,
    long Failed,
    long Blocked,
    long Skipped,
    long BytesReceived,
    [property: Description("Seeds that ended in neither an error nor a redirect.")] long SeedsLoaded,
    [property: Description("Fetched pages that wait for their picture or their scripts, counted up to 100,000.")] long PagesToOpen)
{
    public static TotalsView Of(CrawlTotals all) => new(
        all.Queued, all.Fetched, all.Unchanged, all.Failed, all.Blocked, all.Skipped, all.BytesReceived, all.SeedsLoaded, all.PagesToOpen);

    public CrawlTotals ToTotals() =>
        new(Queued, Fetched, Unchanged, Failed, Blocked, Skipped, BytesReceived, SeedsLoaded) { PagesToOpen = PagesToOpen };
}

internal sealed record ReasonCount(Outcome Outcome, string Reason, long Count);

internal sealed record HostView(string Host, long Queued, [property: Description("The node that is working on it.")] string? Node);
