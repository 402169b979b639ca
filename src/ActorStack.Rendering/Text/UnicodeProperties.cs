namespace ActorStack.Rendering.Text;

/// <summary>The character properties that .NET does not have.</summary>
internal static class UnicodeProperties
{
    private const int ValueBits = 11;
    private static readonly ushort[] Latin1 = [.. Enumerable.Range(0, 256).Select(Search)];

    public static BidiClass BidiClassOf(int codePoint) => (BidiClass)(Find(codePoint) >> 6);

    public static BreakClass BreakClassOf(int codePoint) => (BreakClass)(Find(codePoint) & 63);

    /// <summary>The code point that starts at <paramref name="index"/>. A lone surrogate stands for itself.</summary>
    public static int CodePointAt(ReadOnlySpan<char> text, int index, out int length)
    {
        var isPair = char.IsHighSurrogate(text[index]) && index + 1 < text.Length && char.IsLowSurrogate(text[index + 1]);
        length = isPair ? 2 : 1;
        return isPair ? char.ConvertToUtf32(text[index], text[index + 1]) : text[index];
    }

    private static ushort Find(int codePoint) => codePoint < Latin1.Length ? Latin1[codePoint] : Search(codePoint);

    private static ushort Search(int codePoint)
    {
        const uint ValueMask = (1 << ValueBits) - 1;
        var index = UnicodeTables.Ranges.BinarySearch(((uint)codePoint << ValueBits) | ValueMask);
        return (ushort)(UnicodeTables.Ranges[index < 0 ? ~index - 1 : index] & ValueMask);
    }
}
