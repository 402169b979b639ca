namespace ActorStack.Rendering.Text;

/// <summary>
/// What a text run knows of one character, in 32 bits. A simple record is the character's one glyph and its advance. A complex one has
/// flags and the number of its <see cref="DetailedGlyph"/>s. The default is a cluster without glyphs.
/// </summary>
internal readonly record struct CompressedGlyph(uint Bits)
{
    /// <summary>Advances and offsets are whole numbers of these, so that the parts of a run add up to exactly the whole.</summary>
    public const int UnitsPerPixel = 512;

    public const int MaxSimpleAdvance = 0x3FFF;

    private const uint Simple = 1u << 31;
    private const uint BreakBefore = 1u << 30;
    private const uint NotClusterStart = 1u << 16;
    private const uint NotLigatureGroupStart = 1u << 17;
    private const uint Missing = 1u << 18;

    public bool IsSimple => (Bits & Simple) != 0;

    public ushort SimpleGlyph => (ushort)Bits;

    public int SimpleAdvance => (int)(Bits >> 16) & MaxSimpleAdvance;

    public int DetailCount => IsSimple ? 0 : (ushort)Bits;

    public bool IsClusterStart => (Bits & (Simple | NotClusterStart)) != NotClusterStart;

    /// <summary>False where the character's glyphs belong to an earlier character, as the "i" of an "fi" ligature.</summary>
    public bool IsLigatureGroupStart => (Bits & (Simple | NotLigatureGroupStart)) != NotLigatureGroupStart;

    /// <summary>No font has the character, and its glyph is the font's box.</summary>
    public bool IsMissing => (Bits & (Simple | Missing)) == Missing;

    public bool CanBreakBefore => (Bits & BreakBefore) != 0;

    public static CompressedGlyph ForSimple(ushort glyph, int advance) => new(Simple | ((uint)advance << 16) | glyph);

    public static CompressedGlyph ForDetails(int count, bool isClusterStart, bool isMissing) =>
        new((ushort)count | (isClusterStart ? 0 : NotClusterStart) | (isMissing ? Missing : 0));

    public static CompressedGlyph ForContinuation(bool isClusterStart) =>
        new(NotLigatureGroupStart | (isClusterStart ? 0 : NotClusterStart));

    public CompressedGlyph WithBreakBefore(bool value) => new(value ? Bits | BreakBefore : Bits & ~BreakBefore);
}

/// <summary>A glyph that does not fit a simple record. The offset is from the left end of its advance, with y downward.</summary>
internal readonly record struct DetailedGlyph(ushort Glyph, int Advance, int XOffset, int YOffset);
