using System.Buffers;

namespace ActorStack.Net.Bodies;

/// <summary>Drives a decoder that works from span to span.</summary>
internal abstract class BlockDecoder(PeekingReader input) : IContentDecoder
{
    private OperationStatus _status = OperationStatus.NeedMoreData;

    public async ValueTask<int> DecodeAsync(Memory<byte> output, CancellationToken cancellation)
    {
        while (true)
        {
            switch (_status)
            {
                case OperationStatus.InvalidData:
                    throw new InvalidDataException();
                case OperationStatus.Done when !BeginsFrame((await input.PeekAsync(4, cancellation)).Span):
                    return 0;
                case OperationStatus.NeedMoreData when (await input.NextAsync(cancellation)).IsEmpty:
                    throw new EndOfStreamException();
            }

            _status = Decode((await input.PeekAsync(0, cancellation)).Span, output.Span, out var consumed, out var written);
            input.Skip(consumed);

            // A decoder with a full output may hold more, even if it has taken all of its input.
            _status = _status == OperationStatus.NeedMoreData && written == output.Length ? OperationStatus.DestinationTooSmall : _status;
            if (written > 0)
            {
                return written;
            }
        }
    }

    public abstract void Dispose();

    /// <summary>Whether what follows the end of the stream is another stream of the same body.</summary>
    protected virtual bool BeginsFrame(ReadOnlySpan<byte> next) => false;

    protected abstract OperationStatus Decode(ReadOnlySpan<byte> coded, Span<byte> output, out int consumed, out int written);
}
