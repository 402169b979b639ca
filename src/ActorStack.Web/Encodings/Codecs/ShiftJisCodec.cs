namespace ActorStack.Web.Encodings.Codecs;

internal sealed class ShiftJisCodec : StatelessCodec
{
    private const int Row = 188, FirstUserDefined = 8836, LastUserDefined = 10715;

    protected override int DecodeOne(ReadOnlySpan<byte> bytes, Span<char> text, out int length)
    {
        var lead = bytes[0];
        if (lead is 0x80 or (>= 0xA0 and <= 0xDF) or > 0xFC)
        {
            length = 1;
            return Write(lead switch { 0x80 => lead, 0xA0 or > 0xFC => 0, _ => Jis.FirstKatakana + lead - 0xA1 }, text);
        }

        var pointer = bytes is [_, >= 0x40 and <= 0xFC and not 0x7F and var trail, ..]
            ? ((lead - (lead < 0xA0 ? 0x81 : 0xC1)) * Row) + trail - (trail < 0x7F ? 0x40 : 0x41)
            : -1;
        var codePoint = pointer is >= FirstUserDefined and <= LastUserDefined ? 0xE000 + pointer - FirstUserDefined : Jis.X0208[pointer];
        return WritePair(codePoint, bytes, text, out length);
    }

    protected override int[]? EncodeOne(int codePoint) => codePoint switch
    {
        0x80 => [0x80],
        Jis.Yen => ['\\'],
        Jis.Overline => ['~'],
        >= Jis.FirstKatakana and <= Jis.LastKatakana => [codePoint - Jis.FirstKatakana + 0xA1],
        _ => Jis.X0208ForShiftJis.PointerOf(Jis.Fold(codePoint)) is { } p
            ? [(p / Row) + (p / Row < 0x1F ? 0x81 : 0xC1), (p % Row) + (p % Row < 0x3F ? 0x40 : 0x41)]
            : null,
    };
}
