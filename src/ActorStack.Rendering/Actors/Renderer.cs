using Akka.Actor;

namespace ActorStack.Rendering.Actors;

/// <summary>The way to one rendering actor.</summary>
internal sealed class Renderer(IActorRef actor, Task stopped)
{
    private int _pages;

    public int Pages => Volatile.Read(ref _pages);

    public Renderer Claim()
    {
        Interlocked.Increment(ref _pages);
        return this;
    }

    /// <summary>Ends a page. What it holds of the renderer is disposed on the renderer's thread, and nobody waits for that.</summary>
    public void Release(IReadOnlyList<IDisposable> held)
    {
        Interlocked.Decrement(ref _pages);
        actor.Tell(new RenderJob<int>(_ => DisposeAll(held)), ActorRefs.NoSender);
    }

    /// <summary>Runs work on the actor, after the jobs that it already has.</summary>
    /// <exception cref="ObjectDisposedException">The pool stopped first.</exception>
    public async Task<T> RunAsync<T>(Func<RenderTools, T> work)
    {
        var job = new RenderJob<T>(work);
        actor.Tell(job, ActorRefs.NoSender);
        ObjectDisposedException.ThrowIf(await Task.WhenAny(job.Outcome, stopped) == stopped, this);
        return await job.Outcome;
    }

    private static int DisposeAll(IReadOnlyList<IDisposable> held)
    {
        foreach (var item in held)
        {
            item.Dispose();
        }

        return held.Count;
    }
}
