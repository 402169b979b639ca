namespace ActorStack.Archives.IO;

/// <summary>Reads streams one after another, and asks for each only when the one before has ended. It owns none of them.</summary>
/// <param name="parts">Stands on the first stream.</param>
internal sealed class JoinedStream(IEnumerator<Stream> parts) : BlockingReadStream
{
    private bool _hasPart = true;

    public override int Read(Span<byte> buffer)
    {
        var filled = 0;
        while (_hasPart && filled < buffer.Length)
        {
            var count = parts.Current.Read(buffer[filled..]);
            filled += count;
            _hasPart = count > 0 || parts.MoveNext();
        }

        return filled;
    }
}
