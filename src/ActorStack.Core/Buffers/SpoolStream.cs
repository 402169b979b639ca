namespace ActorStack.Core.Buffers;

/// <summary>Reads a spool from its own position, and appends to it.</summary>
internal sealed class SpoolStream(ByteSpool spool, bool ownsSpool) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => true;

    public override long Length => spool.Length;

    public override long Position { get; set; }

    public override int Read(Span<byte> buffer)
    {
        var count = spool.Read(Position, buffer);
        Position += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) => new(Read(buffer.Span));

    public override void Write(ReadOnlySpan<byte> buffer) => spool.Write(buffer);

    public override void Write(byte[] buffer, int offset, int count) => spool.Write(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Current => Position, SeekOrigin.End => Length, _ => 0 };

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Flush()
    {
    }

    protected override void Dispose(bool disposing)
    {
        if (ownsSpool)
        {
            spool.Dispose();
        }

        base.Dispose(disposing);
    }
}
