using ActorStack.Web.Data;

namespace ActorStack.Web.Encodings.Codecs;

internal sealed class EucKrCodec : StatelessCodec
{
    private readonly CodeIndex _index = new(EmbeddedData.ReadTables("euc-kr.bin", 1)[0]);

    protected override int DecodeOne(ReadOnlySpan<byte> bytes, Span<char> text, out int length)
    {
        var codePoint = bytes is [var lead, >= 0x41 and <= 0xFE and var trail, ..] ? _index[((lead - 0x81) * 190) + trail - 0x41] : 0;
        return WritePair(codePoint, bytes[0] is 0x80 or 0xFF ? [] : bytes, text, out length);
    }

    protected override int[]? EncodeOne(int codePoint) =>
        _index.PointerOf(codePoint) is { } p ? [(p / 190) + 0x81, (p % 190) + 0x41] : null;
}
