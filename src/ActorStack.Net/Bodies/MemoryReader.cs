namespace ActorStack.Net.Bodies;

/// <summary>A body that is in memory already.</summary>
internal sealed class MemoryReader(ReadOnlyMemory<byte> bytes) : BodyReader
{
    private ReadOnlyMemory<byte> _rest = bytes;

    public override ValueTask<ReadOnlyMemory<byte>> ReadAsync(CancellationToken cancellation)
    {
        (var all, _rest) = (_rest, default);
        return new ValueTask<ReadOnlyMemory<byte>>(all);
    }
}
