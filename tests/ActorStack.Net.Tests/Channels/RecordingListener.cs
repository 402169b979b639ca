using System.Collections.Concurrent;
using ActorStack.Net.Channels;

namespace ActorStack.Net.Tests.Channels;

/// <summary>Keeps what a channel tells it: S for a start, d for data and E for a stop.</summary>
internal sealed class RecordingListener : IStreamListener
{
    private readonly ConcurrentQueue<char> _events = new();
    private readonly TaskCompletionSource _stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Action<Channel> Started { get; init; }

    public Action<Channel> Received { get; init; }

    public MemoryStream Body { get; } = new();

    public string Events => string.Concat(_events);

    public Task Stopped => _stopped.Task;

    public ValueTask OnStartAsync(Channel channel)
    {
        _events.Enqueue('S');
        Started?.Invoke(channel);
        return default;
    }

    public ValueTask OnDataAsync(Channel channel, ReadOnlyMemory<byte> data)
    {
        _events.Enqueue('d');
        Body.Write(data.Span);
        Received?.Invoke(channel);
        return default;
    }

    public void OnStop(Channel channel)
    {
        _events.Enqueue('E');
        if (!channel.IsPending)
        {
            _stopped.SetResult();
        }
    }
}

internal sealed class Sink(Func<Redirect, Task<bool>> verify) : IRedirectSink
{
    public ConcurrentQueue<Redirect> Asked { get; } = new();

    public static Sink That(bool follows) => new(_ => Task.FromResult(follows));

    public ValueTask<bool> VerifyAsync(Redirect redirect, CancellationToken cancellation)
    {
        Asked.Enqueue(redirect);
        return new(verify(redirect));
    }
}

internal sealed class Observer : ILoadObserver
{
    public ConcurrentQueue<string> Events { get; } = new();

    public void OnStart(Load load) => Events.Enqueue($"start {load.Name}");

    public void OnStop(Load load, LoadFailure failure) => Events.Enqueue($"stop {load.Name} {failure?.Reason}");
}
