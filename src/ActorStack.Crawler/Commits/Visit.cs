using ActorStack.Archives.Warc;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Rules;
using ActorStack.Crawler.Store;

namespace ActorStack.Crawler.Commits;

/// <summary>Everything that came of one URL. It is committed whole or not at all.</summary>
internal sealed record Visit(HostLease Lease, Candidate Link, Decision Decision)
{
    /// <summary>What is known of the response. Its outcome is not read: <see cref="Decision"/> has that.</summary>
    public CrawlResult Facts { get; init; } = new(Link.Url.Href, Link.Kind, Decision.Outcome);

    /// <summary>The id of its row, if it came from the queue. That is quicker to find than its key.</summary>
    public long? RowId { get; init; }

    public EncodedRecords? Records { get; init; }

    /// <summary>The bytes of body that crossed the network.</summary>
    public long BytesReceived { get; init; }

    /// <summary>The links that the store may not have heard of.</summary>
    public IReadOnlyList<Candidate> NewLinks { get; init; } = [];

    /// <summary>All its links, packed by <see cref="LinkTargets"/>.</summary>
    public byte[] Targets { get; init; } = [];

    public Candidate? Redirect { get; init; }

    public IReadOnlyList<SeedEntry> ScopeChanges { get; init; } = [];

    public IReadOnlyList<Finding> Findings { get; init; } = [];

    public StoredRobots? Robots { get; init; }

    public bool WantsScreenshot { get; init; }

    public CrawlResult Result =>
        Facts with { Outcome = Decision.Outcome, Reason = Decision.Reason, Detail = Decision.Detail, Depth = Link.Depth, Request = Link.Request };
}
