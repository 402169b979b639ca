using ActorStack.Archives.Warc;
using ActorStack.Core.Buffers;
using ActorStack.Crawler.Commits;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Results;
using ActorStack.Net.Channels;

namespace ActorStack.Crawler.Visits;

/// <summary>As <see cref="Captures"/>, for an entry of a zip archive. It has no HTTP exchange, so it becomes a resource record.</summary>
internal static class EntryCaptures
{
    public static Visit Describe(Lane lane, Candidate link, FetchResult result) => new(lane.Lease, link, Decision.Fetched)
    {
        BytesReceived = result.Body.Length,
        Facts = new CrawlResult(link.Url.Href, link.Kind, Outcome.Fetched)
        {
            Status = result.Status,
            ContentType = result.ContentType?.Essence,
            Size = result.Body.Length,
            Digest = WarcDigest.Of([], result.Body),
            FetchedAt = lane.Job.Node.Time.GetUtcNow() - result.Timings.Total,
            Elapsed = result.Timings.Total,
        },
    };

    public static EncodedRecords Encode(CrawlResult facts, FetchResult result, Revisit? revisit, int compressionLevel)
    {
        var record = new ResourceRecord(facts.Url, facts.FetchedAt.GetValueOrDefault(), result.ContentType?.ToString(), result.Body);
        var output = new ByteSpool();
        record.WriteTo(output, compressionLevel, revisit);
        return new EncodedRecords(output, output.Length, record.Id);
    }
}
