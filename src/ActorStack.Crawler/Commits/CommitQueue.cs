using ActorStack.Crawler.Jobs;
using Akka.Actor;

namespace ActorStack.Crawler.Commits;

/// <summary>A visit on its way to the disk. <paramref name="Settled"/> completes once it is committed, or never will be.</summary>
internal sealed record Submission(Visit Visit, TaskCompletionSource Settled);

/// <summary>The way to a job's <see cref="CommitActor"/>. Its credit bounds what waits there, and so slows the crawl to the disk's pace.</summary>
internal sealed class CommitQueue : IAsyncDisposable
{
    private const int Credit = 512;

    private readonly SemaphoreSlim _credit = new(Credit);
    private readonly TaskCompletionSource _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly IActorRef _actor;

    public CommitQueue(JobRun job) => _actor = job.Node.Stack.System.ActorOf(CommitActor.Props(job, _credit, _closed));

    /// <summary>Waits for credit, and then gives the task that says when the visit is settled.</summary>
    public async Task<Task> SubmitAsync(Visit visit)
    {
        await _credit.WaitAsync();
        var settled = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _actor.Tell(new Submission(visit, settled), ActorRefs.NoSender);
        return settled.Task;
    }

    /// <summary>Commits what waits and closes the WARC file.</summary>
    public ValueTask DisposeAsync()
    {
        _actor.Tell(CommitActor.Close, ActorRefs.NoSender);
        return new(_closed.Task);
    }
}
