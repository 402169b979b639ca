using ActorStack.Archives.Warc;
using ActorStack.Core.Text;
using ActorStack.Crawler.Results;

namespace ActorStack.Crawler.Exports;

/// <summary>The fields of a JSON row, which are also the columns of a CSV file. A value is a string, a long or null.</summary>
internal static class ResultFields
{
    public static readonly (string Name, Func<CrawlResult, object?> Read)[] All =
    [
        ("url", result => result.Url),
        ("outcome", result => Codes.Of(result.Outcome)),
        ("reason", result => result.Reason),
        ("status", result => (long?)result.Status),
        ("contentType", result => result.ContentType),
        ("size", result => result.Size),
        ("digest", result => result.Digest),
        ("depth", result => (long)result.Depth),
        ("via", result => result.Via),
        ("title", result => result.Title),
        ("fetchedAt", result => result.FetchedAt is { } time ? WarcFields.FormatDate(time) : null),
        ("kind", result => Codes.Of(result.Kind)),
        ("detail", result => result.Detail),
        ("elapsedMs", result => (long?)result.Elapsed?.TotalMilliseconds),
        ("redirectsTo", result => result.RedirectsTo),
        ("truncated", result => result.Truncated),
        ("robots", result => result.Robots),
        ("screenshot", result => result.Screenshot),
        ("method", result => result.Method),
    ];
}
