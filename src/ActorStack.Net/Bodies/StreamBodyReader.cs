using System.Buffers;
using ActorStack.Net.Channels;

namespace ActorStack.Net.Bodies;

/// <summary>A body that comes from a stream, which it disposes.</summary>
internal class StreamBodyReader(Stream stream) : BodyReader
{
    private readonly byte[] _buffer = ArrayPool<byte>.Shared.Rent(32 << 10);

    public override async ValueTask<ReadOnlyMemory<byte>> ReadAsync(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return _buffer.AsMemory(0, await stream.ReadAsync(_buffer, cancellation));
    }

    public override ValueTask CloseAsync(LoadFailure? failure)
    {
        ArrayPool<byte>.Shared.Return(_buffer);
        return stream.DisposeAsync();
    }
}
