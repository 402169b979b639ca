using ActorStack.Web.Data;

namespace ActorStack.Web.Encodings.Codecs;

/// <summary>What the three Japanese encodings share.</summary>
internal static class Jis
{
    public const int Row = 94, Yen = 0xA5, Overline = 0x203E, FirstKatakana = 0xFF61, LastKatakana = 0xFF9F;

    private static readonly int[][] Tables = EmbeddedData.ReadTables("jis.bin", 3);

    public static CodeIndex X0208 { get; } = new(Tables[0]);

    public static CodeIndex X0208ForShiftJis { get; } = new(Tables[0], pointer => pointer is < 8272 or > 8835);

    public static CodeIndex X0212 { get; } = new(Tables[1]);

    public static CodeIndex FullWidthKatakana { get; } = new(Tables[2]);

    /// <summary>The minus sign has no place of its own, and takes that of the full-width hyphen.</summary>
    public static int Fold(int codePoint) => codePoint == 0x2212 ? 0xFF0D : codePoint;
}
