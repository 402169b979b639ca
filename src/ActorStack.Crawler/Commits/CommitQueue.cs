using ActorStack.Crawler.Jobs;
using Akka.Actor;

namespace ActorStack.Crawler.Commits;

/// <summary>A visit on its way to the disk. <paramref name="Settled"/> completes once it is committed, or never will be.</summary>
internal sealed record Submission(Visit Visit, TaskCompletionSource Settled);

/// <summary>The way to a job's <see cref="CommitActor"/>. Its credit bounds what waits there, and so slows the crawl to the disk's pace.</summary>
internal sealed class CommitQueue : IAsyncDisposable
{
    private const int Credit = 512;
    private const int FullGroup = 128;

    private readonly SemaphoreSlim _credit = new(Credit);
    private readonly TaskCompletionSource _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock _gate = new();
    private readonly IActorRef _actor;

    // Visits wait here and not in the mailbox, since waking the actor's thread for each would cost more than committing it.
    private List<Submission> _waiting = [];

    public CommitQueue(JobRun job) => _actor = job.Node.Stack.System.ActorOf(CommitActor.Props(job, this, _closed));

    /// <summary>Waits for credit, and then gives the task that says when the visit is settled.</summary>
    public async Task<Task> SubmitAsync(Visit visit)
    {
        await _credit.WaitAsync();
        var settled = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        int count;
        lock (_gate)
        {
            _waiting.Add(new Submission(visit, settled));
            count = _waiting.Count;
        }

        if (count is 1 or FullGroup)
        {
            _actor.Tell(count == 1 ? CommitActor.Signal.FirstWaits : CommitActor.Signal.Flush, ActorRefs.NoSender);
        }

        return settled.Task;
    }

    /// <summary>Takes all that waits. Each must then be given to <see cref="Settle"/>.</summary>
    public List<Submission> TakeGroup()
    {
        lock (_gate)
        {
            (var group, _waiting) = (_waiting, []);
            return group;
        }
    }

    public void Settle(List<Submission> group)
    {
        foreach (var (visit, settled) in group)
        {
            visit.Records?.Dispose();
            settled.SetResult();
        }

        _credit.Release(group.Count);
    }

    /// <summary>Commits what waits and closes the WARC file.</summary>
    public ValueTask DisposeAsync()
    {
        _actor.Tell(CommitActor.Signal.Close, ActorRefs.NoSender);
        return new(_closed.Task);
    }
}
