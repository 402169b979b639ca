namespace ActorStack.Crawler.Results;

/// <summary>How many URLs have each outcome, over all runs of a crawl. The robots.txt files that were read for their rules do not count.</summary>
/// <param name="Queued">Still to be fetched.</param>
/// <param name="Fetched">Answered, with whatever status.</param>
/// <param name="Unchanged">The same as in the earlier crawl.</param>
/// <param name="Failed">Without a usable answer.</param>
/// <param name="Blocked">Forbidden by robots.txt or a security check.</param>
/// <param name="Skipped">Left out by the crawl's rules.</param>
/// <param name="BytesReceived">The size of all the bodies received.</param>
/// <param name="SeedsLoaded">Seeds that ended in a response that is no error and no redirect.</param>
public sealed record CrawlTotals(
    long Queued, long Fetched, long Unchanged, long Failed, long Blocked, long Skipped, long BytesReceived, long SeedsLoaded)
{
    /// <summary>Fetched pages that still wait for their picture or their scripts, counted up to 100,000.</summary>
    public long PagesToOpen { get; init; }
}
