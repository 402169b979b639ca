using System.Text.Json.Serialization;

namespace ActorStack.Crawler.Results;

/// <summary>
/// How many URLs have each outcome, over all runs of a crawl. The robots.txt files that were read for their rules do not count.
/// </summary>
public sealed record CrawlTotals
{
    [JsonConstructor]
    internal CrawlTotals(
        long queued, long fetched, long unchanged, long failed, long blocked, long skipped, long bytesReceived, long seedsLoaded) =>
        (Queued, Fetched, Unchanged, Failed, Blocked, Skipped, BytesReceived, SeedsLoaded) =
        (queued, fetched, unchanged, failed, blocked, skipped, bytesReceived, seedsLoaded);

    /// <summary>Still to be fetched.</summary>
    public long Queued { get; }

    /// <summary>Answered, with whatever status.</summary>
    public long Fetched { get; }

    /// <summary>The same as in the earlier crawl.</summary>
    public long Unchanged { get; }

    /// <summary>Without a usable answer.</summary>
    public long Failed { get; }

    /// <summary>Forbidden by robots.txt or a security check.</summary>
    public long Blocked { get; }

    /// <summary>Left out by the crawl's rules.</summary>
    public long Skipped { get; }

    /// <summary>The size of all the bodies received.</summary>
    public long BytesReceived { get; }

    /// <summary>Seeds that ended in a response that is no error and no redirect.</summary>
    public long SeedsLoaded { get; }

    /// <summary>Fetched pages that still wait for their picture or their scripts, counted up to 100,000.</summary>
    [JsonInclude]
    public long PagesToOpen { get; internal init; }
}
