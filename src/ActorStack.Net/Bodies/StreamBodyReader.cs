using System.Buffers;
using ActorStack.Net.Channels;

namespace ActorStack.Net.Bodies;

/// <summary>A body that comes from a stream, which it disposes.</summary>
internal class StreamBodyReader(Stream stream, long length = long.MaxValue) : BodyReader
{
    private readonly byte[] _buffer = ArrayPool<byte>.Shared.Rent(32 << 10);
    private long _remaining = length;

    public override async ValueTask<ReadOnlyMemory<byte>> ReadAsync(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var count = await stream.ReadAsync(_buffer.AsMemory(0, (int)Math.Min(_buffer.Length, _remaining)), cancellation);
        _remaining -= count;
        return _buffer.AsMemory(0, count);
    }

    public override ValueTask CloseAsync(LoadFailure? failure)
    {
        ArrayPool<byte>.Shared.Return(_buffer);
        return stream.DisposeAsync();
    }
}
