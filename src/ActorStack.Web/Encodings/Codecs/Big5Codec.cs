using ActorStack.Web.Data;

namespace ActorStack.Web.Encodings.Codecs;

internal sealed class Big5Codec : StatelessCodec
{
    private const int Row = 157, FirstEncodedPointer = (0xA1 - 0x81) * Row;

    private readonly CodeIndex _index;

    public Big5Codec()
    {
        var table = EmbeddedData.ReadTables("big5.bin", 1)[0];
        _index = new CodeIndex(table, pointer => pointer >= FirstEncodedPointer
            && (table[pointer] is not (0x2550 or 0x255E or 0x2561 or 0x256A or 0x5341 or 0x5345)
                || pointer == Array.LastIndexOf(table, table[pointer])));
    }

    protected override int DecodeOne(ReadOnlySpan<byte> bytes, Span<char> text, out int length)
    {
        var pointer = bytes is [var lead, ((>= 0x40 and <= 0x7E) or (>= 0xA1 and <= 0xFE)) and var trail, ..]
            ? ((lead - 0x81) * Row) + trail - (trail < 0x7F ? 0x40 : 0x62)
            : -1;
        if (pointer is not (1133 or 1135 or 1164 or 1166))
        {
            return WritePair(_index[pointer], bytes[0] is 0x80 or 0xFF ? [] : bytes, text, out length);
        }

        // Four Hong Kong letters that Unicode has only as a base and an accent.
        (text[0], text[1], length) = (pointer < 1164 ? '\u00CA' : '\u00EA', pointer is 1133 or 1164 ? '\u0304' : '\u030C', 2);
        return 2;
    }

    protected override int[]? EncodeOne(int codePoint) =>
        _index.PointerOf(codePoint) is { } p ? [(p / Row) + 0x81, (p % Row) + (p % Row < 0x3F ? 0x40 : 0x62)] : null;
}
