using System.ComponentModel;
using ActorStack.Crawler.Results;

namespace ActorStack.Cluster.Api.Contracts;

/// <summary>One URL, under the names that a row of an export has.</summary>
internal sealed class ResultView(CrawlResult result)
{
    [Description("Grows in the order that URLs were found.")]
    public long Id => result.Id;

    public string Url => result.Url;

    public Outcome Outcome => result.Outcome;

    public string? Reason => result.Reason;

    public string? Detail => result.Detail;

    public UrlKind Kind => result.Kind;

    public string Method => result.Method;

    public int? Status => result.Status;

    public string? ContentType => result.ContentType;

    public long? Size => result.Size;

    public string? Digest => result.Digest;

    public int Depth => result.Depth;

    public string? Via => result.Via;

    public string? Title => result.Title;

    public DateTimeOffset? FetchedAt => result.FetchedAt;

    public long? ElapsedMs => (long?)result.Elapsed?.TotalMilliseconds;

    public string? RedirectsTo => result.RedirectsTo;

    public string? Truncated => result.Truncated;

    public string? Robots => result.Robots;

    [Description("Its picture, as a route below the job's.")]
    public string? Screenshot => result.Screenshot;

    [Description("Why its picture is partial or missing.")]
    public string? ScreenshotNote => result.ScreenshotNote;
}

internal sealed record ResultPage(
    IReadOnlyList<ResultView> Results, [property: Description("Pass it as after for more; null at the end.")] long? Next);
