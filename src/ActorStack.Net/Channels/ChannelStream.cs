using System.IO.Pipelines;
using ActorStack.Net.Bodies;

namespace ActorStack.Net.Channels;

/// <summary>A channel's body as a stream. The channel reads ahead of the stream's reader by no more than the pipe holds.</summary>
internal sealed class ChannelStream(Channel channel) : ReadOnlyStream, IStreamListener
{
    private readonly Pipe _pipe = new(new PipeOptions(minimumSegmentSize: 32 << 10, useSynchronizationContext: false));
    private readonly TaskCompletionSource _started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Stream? _reader;

    public static async Task<Stream> OpenAsync(Channel channel, CancellationToken cancellation)
    {
        var stream = new ChannelStream(channel);
        await using (cancellation.Register(() => channel.Cancel()))
        {
            channel.Open(stream);
            await stream._started.Task;
        }

        return stream;
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        var count = await (_reader ??= _pipe.Reader.AsStream()).ReadAsync(buffer, cancellationToken);
        return count == 0 && !buffer.IsEmpty && channel.Failure is { } failure ? throw new LoadException(failure) : count;
    }

    ValueTask IStreamListener.OnStartAsync(Channel starting)
    {
        _started.TrySetResult();
        return default;
    }

    async ValueTask IStreamListener.OnDataAsync(Channel source, ReadOnlyMemory<byte> data) =>
        await _pipe.Writer.WriteAsync(data, source.Aborted);

    void IStreamListener.OnStop(Channel stopped)
    {
        if (!stopped.IsPending)
        {
            _pipe.Writer.Complete();
        }
    }

    protected override void Dispose(bool disposing)
    {
        channel.Cancel("The stream was closed.");
        _pipe.Reader.Complete();
        base.Dispose(disposing);
    }
}
