using ActorStack.Archives.Warc;
using ActorStack.Crawler.Commits;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Jobs;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Visits;
using ActorStack.Net.Channels;
using ActorStack.Net.Http;

namespace ActorStack.Crawler.Recrawls;

/// <summary>How a URL's result in an earlier crawl changes its visit.</summary>
internal static class Recrawl
{
    private static readonly Decision Unchanged = new(Outcome.Unchanged);

    /// <summary>The request with validators, provided that a 304 would leave the crawl with the body, and so with its links.</summary>
    public static LoadRequest MakeConditional(LoadRequest request, CrawlResult? earlier)
    {
        if (earlier?.Payload is null)
        {
            return request;
        }

        Header[] validators = [new("If-None-Match", earlier.EntityTag ?? ""), new("If-Modified-Since", earlier.LastModified ?? "")];
        return request with { Headers = [.. validators.Where(header => header.Value.Length > 0)] };
    }

    /// <summary>The earlier response, read from its archive.</summary>
    public static Task<FetchResult> ReplayAsync(JobRun job, LoadRequest request, PayloadRecord payload) => job.Node.Stack.FetchAsync(request with
    {
        Headers = [],
        Record = false,
        Flags = StoredLoad.Flags,
        Callbacks = new LoadCallbacks { Interceptor = new StoredLoad(job.Paths, payload.Location) },
    });

    /// <summary>Whether the links of an unchanged URL have to be read from the earlier archive.</summary>
    public static bool NeedsBody(UrlKind kind, CrawlResult earlier) =>
        ContentReader.MustDecode(kind, earlier.ContentType is null ? null : Web.Mime.MimeType.TryParse(earlier.ContentType));

    /// <summary>The visit as unchanged, with the record that stands in for its body, if the response says or shows that it is.</summary>
    public static (Visit Visit, Revisit? Revisit) Compare(Visit visit, CrawlResult? earlier)
    {
        var facts = visit.Facts;
        var isNotModified = facts.Status == 304 && earlier?.Payload is not null;
        if (earlier is null || !(isNotModified || (facts is { Status: 200, Truncated: null } && facts.Digest == earlier.Digest)))
        {
            return (visit, null);
        }

        facts = !isNotModified ? facts : facts with
        {
            ContentType = earlier.ContentType,
            Size = earlier.Size,
            Digest = earlier.Digest,
            EntityTag = facts.EntityTag ?? earlier.EntityTag,
            LastModified = facts.LastModified ?? earlier.LastModified,
        };
        return (
            visit with { Decision = Unchanged, Facts = facts with { Payload = earlier.Payload } },
            earlier.Payload is { } payload ? new Revisit(isNotModified, payload.RecordId, earlier.Url, payload.Date) : null);
    }
}
