namespace ActorStack.Rendering.Style.Values;

[Flags]
internal enum Containment : byte { None = 0, Layout = 1, Paint = 2, InlineSize = 4, BlockSize = 8 }

/// <summary>A safe alignment falls back to the start edge instead of overflowing it.</summary>
internal readonly record struct Alignment(AlignKeyword Keyword, bool Safe = false);

/// <summary>Width over height. With <c>auto</c> in the value, replaced content's own ratio is preferred.</summary>
internal readonly record struct AspectRatio(float? Ratio, bool PrefersNatural);

/// <summary>Pixels, or a factor of the font size.</summary>
internal readonly record struct LineHeight(float Value, bool IsFactor);

internal readonly record struct TextIndent(Length Size, bool Hanging = false, bool EachLine = false);

/// <summary>A font size with its ancestry, because sizes that derive from a keyword shrink in the generic monospace family.</summary>
/// <param name="Pixels">The size, for a family like the parent's.</param>
/// <param name="Keyword">1 for <c>xx-small</c> up to 8 for <c>xxx-large</c>, or 0.</param>
/// <param name="IsAbsolute">An absolute length fixed it, here or in an ancestor.</param>
internal readonly record struct FontSizeValue(float Pixels, int Keyword, bool IsAbsolute)
{
    public static FontSizeValue Medium => new(16, 4, IsAbsolute: false);
}
