using System.Collections.Concurrent;
using ActorStack.Net.Channels;

namespace ActorStack.TestKit.Probes;

/// <summary>A listener that keeps what a channel tells it, and can act from inside a notification.</summary>
/// <example><code>channel.Open(probe); await probe.Stopped; Assert.Matches("^Sd+E$", probe.Events);</code></example>
public sealed class ChannelProbe : IStreamListener
{
    private readonly ConcurrentQueue<char> _events = new();
    private readonly ConcurrentQueue<byte[]> _pieces = new();
    private readonly TaskCompletionSource<LoadFailure?> _stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Runs inside each start.</summary>
    public Action<Channel>? Started { get; init; }

    /// <summary>Runs after each piece of data has been kept.</summary>
    public Action<Channel>? Received { get; init; }

    /// <summary>The notifications so far, as <c>S</c> for a start, <c>d</c> for data and <c>E</c> for a stop.</summary>
    public string Events => string.Concat(_events);

    /// <summary>The data so far.</summary>
    public byte[] Body
    {
        get
        {
            var body = new MemoryStream();
            foreach (var piece in _pieces)
            {
                body.Write(piece);
            }

            return body.ToArray();
        }
    }

    /// <summary>Completes at the channel's last stop, with its failure or with null.</summary>
    public Task<LoadFailure?> Stopped => _stopped.Task;

    ValueTask IStreamListener.OnStartAsync(Channel channel)
    {
        _events.Enqueue('S');
        Started?.Invoke(channel);
        return default;
    }

    ValueTask IStreamListener.OnDataAsync(Channel channel, ReadOnlyMemory<byte> data)
    {
        _events.Enqueue('d');
        _pieces.Enqueue(data.ToArray());
        Received?.Invoke(channel);
        return default;
    }

    void IStreamListener.OnStop(Channel channel)
    {
        _events.Enqueue('E');
        if (!channel.IsPending)
        {
            _stopped.SetResult(channel.Failure);
        }
    }
}
