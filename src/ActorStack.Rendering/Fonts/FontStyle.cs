using System.Globalization;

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
    float Size, int Weight = 400, bool Italic = false, float Stretch = 100, FontFeatures Features = FontFeatures.None)
{
    public FontSettings Settings { get; init; }
}

/// <summary>
/// <c>font-feature-settings</c> and <c>font-variation-settings</c>. Each is text, such as <c>ss01=1,tnum=0</c>, so that it can be a key.
/// </summary>
internal readonly record struct FontSettings(string? Features, string? Variations)
{
    public static IEnumerable<(string Tag, float Value)> Read(string? list) => (list ?? "")
        .Split(',', StringSplitOptions.RemoveEmptyEntries)
        .Select(entry => (entry[..4], float.Parse(entry.AsSpan(5), CultureInfo.InvariantCulture)));
}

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
