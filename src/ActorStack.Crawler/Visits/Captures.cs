using System.Security.Authentication;
using ActorStack.Archives.Warc;
using ActorStack.Core.Text;
using ActorStack.Crawler.Commits;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Jobs;
using ActorStack.Crawler.Results;
using ActorStack.Net.Channels;
using ActorStack.Net.Connections;

namespace ActorStack.Crawler.Visits;

/// <summary>Turns a response into the facts of its result and the records of its archive.</summary>
internal static class Captures
{
    private const int MaxValidatorLength = 1024;

    public static Visit Describe(Lane lane, Candidate link, FetchResult result)
    {
        if (result.Exchange is not { } exchange)
        {
            return EntryCaptures.Describe(lane, link, result);
        }

        var decision = result.Failure switch
        {
            null => Decision.Fetched,
            { Error: LoadError.InvalidRedirect } failure => new Decision(Outcome.Failed, failure.Code, failure.Reason),
            var failure => new Decision(Outcome.Fetched, failure.Code, failure.Reason),
        };
        return new Visit(lane.Lease, link, decision)
        {
            BytesReceived = exchange.WireBody.Length,
            Facts = new CrawlResult(link.Url.Href, link.Kind, decision.Outcome)
            {
                Status = exchange.Response.Status,
                ContentType = result.ContentType?.Essence,
                Size = exchange.Body.Length,
                Digest = WarcDigest.Of([], exchange.Body),
                FetchedAt = exchange.StartedAt,
                Elapsed = result.Timings.Total,
                Truncated = exchange.Truncation == Truncation.None ? null : Codes.Of(exchange.Truncation),
                EntityTag = Validator(result, "ETag"),
                LastModified = Validator(result, "Last-Modified"),
            },
        };
    }

    /// <summary>The visit with its records, unless the crawl keeps no archive.</summary>
    public static Visit Archive(JobRun job, Visit visit, FetchResult result, Revisit? revisit = null)
    {
        if (!job.Settings.WritesRecords)
        {
            return visit;
        }

        if (result.Exchange is not { } exchange)
        {
            return visit with { Records = EntryCaptures.Encode(visit.Facts, result, revisit, job.CompressionLevel) };
        }

        var request = exchange.RequestBody.IsEmpty ? exchange.RequestHead : (byte[])[.. exchange.RequestHead.Span, .. exchange.RequestBody.Span];
        var capture = new HttpCapture(
            visit.Link.Url, exchange.StartedAt, request, exchange.Response.ToBytes(), exchange.WireBody, visit.Facts.Digest!)
        {
            Address = exchange.Connection.RemoteAddress,
            Protocols = ProtocolsOf(exchange.Connection),
            Truncated = visit.Facts.Truncated,
            Revisit = revisit,
        };
        var isCompressed = exchange.Body.Length > 4096 && (exchange.Response.ContentCodings.Count > 0 || IsCompressedType(visit.Facts.ContentType));
        return visit with { Records = WarcEncoder.Encode(capture, isCompressed ? 0 : job.CompressionLevel) };
    }

    private static string? Validator(FetchResult result, string name) =>
        result.Headers.GetAll(name) is [{ Length: > 0 and <= MaxValidatorLength } value, ..] && !value.Any(char.IsControl) ? value : null;

    private static string[] ProtocolsOf(ConnectionInfo connection) => connection.Security?.Protocol switch
    {
        SslProtocols.Tls13 => [connection.Protocol, "tls/1.3"],
        SslProtocols.Tls12 => [connection.Protocol, "tls/1.2"],
        _ => [connection.Protocol],
    };

    private static bool IsCompressedType(string? type) =>
        type is "image/jpeg" or "image/png" or "image/gif" or "image/webp" or "image/avif" or "font/woff" or "font/woff2"
            or "application/zip" or "application/gzip" or "application/x-gzip" or "audio/mpeg" or "video/mp4" or "video/webm";
}
