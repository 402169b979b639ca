namespace ActorStack.Web.Encodings.Codecs;

internal sealed class EucJpCodec : StatelessCodec
{
    protected override int DecodeOne(ReadOnlySpan<byte> bytes, Span<char> text, out int length)
    {
        if (bytes is [0x8F, >= 0xA1 and <= 0xFE, ..])
        {
            var written = WritePair(Lookup(Jis.X0212, bytes[1..]), bytes[1..], text, out length);
            length++;
            return written;
        }

        var codePoint = bytes is [0x8E, >= 0xA1 and <= 0xDF and var kana, ..] ? Jis.FirstKatakana + kana - 0xA1 : Lookup(Jis.X0208, bytes);
        return WritePair(codePoint, bytes[0] is 0x8E or 0x8F or (>= 0xA1 and <= 0xFE) ? bytes : [], text, out length);
    }

    protected override int[]? EncodeOne(int codePoint) => codePoint switch
    {
        Jis.Yen => ['\\'],
        Jis.Overline => ['~'],
        >= Jis.FirstKatakana and <= Jis.LastKatakana => [0x8E, codePoint - Jis.FirstKatakana + 0xA1],
        _ => Jis.X0208.PointerOf(Jis.Fold(codePoint)) is { } p ? [(p / Jis.Row) + 0xA1, (p % Jis.Row) + 0xA1] : null,
    };

    private static int Lookup(CodeIndex index, ReadOnlySpan<byte> bytes) =>
        bytes is [>= 0xA1 and <= 0xFE, >= 0xA1 and <= 0xFE, ..] ? index[((bytes[0] - 0xA1) * Jis.Row) + bytes[1] - 0xA1] : 0;
}
