using System.Collections.Concurrent;
using ActorStack.Net.Channels;

namespace ActorStack.TestKit.Probes;

/// <summary>An observer of a load group or a download that keeps what it hears. A group holds it weakly, so keep a reference.</summary>
public sealed class LoadProbe : ILoadObserver
{
    private readonly ConcurrentQueue<string> _events = new();

    /// <summary>The events so far, as <c>start NAME</c>, <c>stop NAME</c> or, after a failure, <c>stop NAME CODE</c>.</summary>
    public IReadOnlyList<string> Events => [.. _events];

    void ILoadObserver.OnStart(Load load) => _events.Enqueue($"start {load.Name}");

    void ILoadObserver.OnStop(Load load, LoadFailure? failure) => _events.Enqueue($"stop {load.Name} {failure?.Code}".TrimEnd());
}
