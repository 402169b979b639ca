namespace ActorStack.Rendering.Fonts;

/// <summary>One entry of a <c>font-family</c> list. A quoted "serif" is a name, not the generic family.</summary>
internal readonly record struct FontFamily(string Name, bool IsGeneric = false);

/// <summary>Everything but the family that picks a font and changes how it shapes.</summary>
/// <param name="Size">The em size in CSS pixels.</param>
/// <param name="Weight">1 to 1000.</param>
/// <param name="Italic">Italic or oblique.</param>
/// <param name="Stretch">The width as a percentage of normal.</param>
/// <param name="Features">Departures from the font's default shaping.</param>
internal readonly record struct FontStyle(
    float Size, int Weight = 400, bool Italic = false, float Stretch = 100, FontFeatures Features = FontFeatures.None);

[Flags]
internal enum FontFeatures : byte
{
    None = 0,
    NoKerning = 1,

    /// <summary>Optional ligatures are off, as CSS also asks whenever <c>letter-spacing</c> is not zero.</summary>
    NoLigatures = 2,
    SmallCaps = 4,
    TabularNumbers = 8,
}
