namespace ActorStack.Crawler.Jobs;

/// <summary>What differs between one crawl in a folder and the jobs of a cluster: where hosts and jobs live, and what keeps a lease valid.</summary>
internal interface ICoordinator
{
    /// <summary>This node's part in a job, or null when the job is not running.</summary>
    Task<JobRun?> JoinAsync(long job);

    /// <summary>Hints to a host's actor, wherever it lives, that it has work.</summary>
    void Wake(long job, string host);

    /// <summary>Hints to the job's actor that a host has finished, so the job may have too.</summary>
    void Nudge(long job);

    /// <summary>Completes when no other node can have taken over the hosts that <paramref name="node"/> holds.</summary>
    ValueTask WhenLeaseHoldsAsync(string node, CancellationToken cancellation);
}
