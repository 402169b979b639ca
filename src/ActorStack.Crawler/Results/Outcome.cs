namespace ActorStack.Crawler.Results;

/// <summary>What became of a URL.</summary>
public enum Outcome
{
    /// <summary>It is still to be fetched.</summary>
    Queued,

    /// <summary>The server answered, with whatever status.</summary>
    Fetched,

    /// <summary>It has the content that it had in the earlier crawl.</summary>
    Unchanged,

    /// <summary>No usable answer came.</summary>
    Failed,

    /// <summary>The site's robots.txt or a security check forbids it.</summary>
    Blocked,

    /// <summary>The crawl's own rules leave it out.</summary>
    Skipped,
}
