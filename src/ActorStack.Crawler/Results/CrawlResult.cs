using ActorStack.Crawler.Frontier;

namespace ActorStack.Crawler.Results;

/// <summary>One URL of a crawl and what became of it.</summary>
public sealed record CrawlResult
{
    internal CrawlResult(string url, UrlKind kind, Outcome outcome) => (Url, Kind, Outcome) = (url, kind, outcome);

    /// <summary>The URL, without fragment.</summary>
    public string Url { get; }

    /// <summary>What it was wanted as.</summary>
    public UrlKind Kind { get; internal init; }

    /// <summary>What became of it.</summary>
    public Outcome Outcome { get; internal init; }

    /// <summary>Grows in the order that URLs were found.</summary>
    public long Id { get; internal init; }

    /// <summary>The stable code of the rule or failure that decided, such as <c>robots</c>. Null for a plain fetch.</summary>
    public string? Reason { get; internal init; }

    /// <summary>The reason as a sentence.</summary>
    public string? Detail { get; internal init; }

    /// <summary>The links between it and a seed. Redirects and requisites add none.</summary>
    public int Depth { get; internal init; }

    /// <summary>The URL that links or redirects to it; null for a seed.</summary>
    public string? Via { get; internal init; }

    /// <summary>The HTTP status.</summary>
    public int? Status { get; internal init; }

    /// <summary>The MIME type that a browser would settle on, without parameters.</summary>
    public string? ContentType { get; internal init; }

    /// <summary>The bytes of the body as the server coded it.</summary>
    public long? Size { get; internal init; }

    /// <summary>The WARC payload digest: <c>sha256:</c> and the hash of those bytes in hex.</summary>
    public string? Digest { get; internal init; }

    /// <summary>The page's title.</summary>
    public string? Title { get; internal init; }

    /// <summary>When the last request for it began.</summary>
    public DateTimeOffset? FetchedAt { get; internal init; }

    /// <summary>How long that request took.</summary>
    public TimeSpan? Elapsed { get; internal init; }

    /// <summary>Where it redirects to. That URL has a result of its own.</summary>
    public string? RedirectsTo { get; internal init; }

    /// <summary>Why the body is incomplete: <c>length</c>, <c>time</c> or <c>disconnect</c>.</summary>
    public string? Truncated { get; internal init; }

    /// <summary>What its robots meta tags and X-Robots-Tag ask for, such as <c>noindex nofollow</c>.</summary>
    public string? Robots { get; internal init; }

    /// <summary>Its picture, as a path from the crawl folder.</summary>
    public string? Screenshot { get; internal init; }

    /// <summary>Why its picture is partial or missing.</summary>
    public string? ScreenshotNote { get; internal init; }

    /// <summary>The request's method, which only a page's script makes anything but GET.</summary>
    public string Method => Request?.Method ?? "GET";

    /// <summary>Whether the page's scripts were run, so that its title and links are those that they left.</summary>
    public bool IsScripted { get; internal init; }

    /// <summary>What a script sent beyond the URL. One URL has a result for each such request.</summary>
    internal PageRequest? Request { get; init; }

    internal string? EntityTag { get; init; }

    internal string? LastModified { get; init; }

    /// <summary>This fetch's response or revisit record.</summary>
    internal RecordLocation? Record { get; init; }

    /// <summary>The response record that holds the body. After a revisit it lies in an earlier crawl's folder.</summary>
    internal PayloadRecord? Payload { get; init; }
}

/// <summary>A gzip member of a WARC file. The path starts at the crawl's archive folder.</summary>
internal sealed record RecordLocation(string Path, long Offset, long Length);

internal sealed record PayloadRecord(RecordLocation Location, string RecordId, DateTimeOffset Date);
