using ActorStack.Net.Channels;

namespace ActorStack.Net.Bodies;

/// <summary>Tells a channel's callbacks how much of the body has come.</summary>
internal sealed class ProgressReader(BodyReader source, Channel channel, long? total) : BodyFilter(source)
{
    private long _received;

    public override async ValueTask<ReadOnlyMemory<byte>> ReadAsync(CancellationToken cancellation)
    {
        var data = await Source.ReadAsync(cancellation);
        if (!data.IsEmpty)
        {
            channel.Callbacks.OnProgress?.Invoke(channel, _received += data.Length, total);
        }

        return data;
    }
}
