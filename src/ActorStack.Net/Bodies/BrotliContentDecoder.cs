using System.Buffers;
using System.IO.Compression;

namespace ActorStack.Net.Bodies;

internal sealed class BrotliContentDecoder(PeekingReader input) : BlockDecoder(input)
{
    private BrotliDecoder _decoder;

    public override void Dispose() => _decoder.Dispose();

    protected override OperationStatus Decode(ReadOnlySpan<byte> coded, Span<byte> output, out int consumed, out int written) =>
        _decoder.Decompress(coded, output, out consumed, out written);
}
