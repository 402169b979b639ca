namespace ActorStack.Crawler.Diffs;

/// <summary>How a URL differs between two crawls.</summary>
public enum ChangeKind
{
    /// <summary>Only the newer crawl got content from it.</summary>
    Added,

    /// <summary>Both got content, and it differs.</summary>
    Changed,

    /// <summary>It had content, and now it is missing, refused, redirected or no longer linked.</summary>
    Gone,

    /// <summary>It had content, and the newer crawl cannot tell: it failed, was not allowed, or stopped early.</summary>
    Unchecked,
}

/// <summary>A URL that differs between two crawls.</summary>
public sealed record PageChange
{
    internal PageChange(ChangeKind kind, string url, string? note = null) => (Kind, Url, Note) = (kind, url, note);

    /// <summary>How it differs.</summary>
    public ChangeKind Kind { get; }

    /// <summary>The URL.</summary>
    public string Url { get; }

    /// <summary>Why it is gone or unchecked.</summary>
    public string? Note { get; }
}
