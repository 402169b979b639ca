using ActorStack.Web.Data;

namespace ActorStack.Web.Encodings.Codecs;

internal sealed class SingleByteCodec(int number) : StatelessCodec
{
    private readonly CodeIndex _index = new(EmbeddedData.ReadTables("single-byte.bin", number + 1)[number]);

    protected override int DecodeOne(ReadOnlySpan<byte> bytes, Span<char> text, out int length)
    {
        length = 1;
        return Write(_index[bytes[0] - 0x80], text);
    }

    protected override int[]? EncodeOne(int codePoint) => _index.PointerOf(codePoint) is { } pointer ? [pointer + 0x80] : null;
}
