using ActorStack.Rendering.Fonts;
using SkiaSharp;
using Svg.Skia.TypefaceProviders;

namespace ActorStack.Rendering.Images;

/// <summary>Gives the SVG library the machine's fonts as pages get them. It is used only under the library's lock.</summary>
/// <param name="fallback">The one face to offer, or null to offer the family that is asked for.</param>
internal sealed class SvgTypefaces(FontFace? fallback) : ITypefaceProvider
{
    private static readonly Dictionary<FontFace, SKTypeface?> Loaded = [];

    /// <summary>The library asks each provider in turn until one has the character.</summary>
    public static List<ITypefaceProvider> For(string markup) =>
    [
        new SvgTypefaces(null),
        .. markup.EnumerateRunes().Where(rune => !rune.IsAscii).Distinct()
        .Select(rune => FontCatalog.Installed.FindFallback(rune.Value, null))
            .OfType<FontFace>().Distinct().Select(face => new SvgTypefaces(face)),
    ];

    public SKTypeface? FromFamilyName(
        string fontFamily, SKFontStyleWeight fontWeight, SKFontStyleWidth fontWidth, SKFontStyleSlant fontStyle)
    {
        var family = (fontFamily ?? "").Split(',')
            .Select(name => FontCatalog.Installed.Find(new FontFamily(name.Trim(' ', '"', '\''), IsGeneric: true)))
            .FirstOrDefault(faces => faces is not null) ?? FontCatalog.Installed.Standard;
        var face = fallback ?? FontCandidate.Closest(family, new FontStyle(0, (int)fontWeight, fontStyle != SKFontStyleSlant.Upright)).Face;
        if (Loaded.GetValueOrDefault(face) is not { Handle: not 0 })
        {
            using var data = face.Open();
            Loaded[face] = data is null ? null : SKTypeface.FromData(data, face.Index);
        }

        return Loaded[face];
    }
}
