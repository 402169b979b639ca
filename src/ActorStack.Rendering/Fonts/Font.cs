using ActorStack.Core.Expiration;
using ActorStack.Rendering.Text;
using HarfBuzzSharp;
using SkiaSharp;
using Buffer = HarfBuzzSharp.Buffer;

namespace ActorStack.Rendering.Fonts;

/// <summary>What the font cache tells fonts apart by. The weight matters only to a variable face.</summary>
internal readonly record struct FontKey(
    FontFace Face, float Size, int Weight, bool SyntheticBold, bool SyntheticItalic, FontFeatures Features,
    FontSettings Settings = default);

/// <summary>A face at one size, with the words that it has shaped. Its cache counts references to it and frees it.</summary>
internal sealed class Font : IExpirable, IDisposable
{
    private const int MaxCachedWords = 8192, MaxCachedWordLength = 40;
    private const float ItalicSkew = -0.25f;

    private readonly HarfBuzzSharp.Font _shaper;
    private readonly Feature[] _features;
    private readonly SKTypeface? _instance;
    private readonly Buffer _buffer = new();
    private readonly Dictionary<string, ShapedWord>.AlternateLookup<ReadOnlySpan<char>> _leftToRight = NewWordCache(),
        _rightToLeft = NewWordCache();

    public Font(FontKey key, LoadedFace face)
    {
        (Key, Face) = (key, face);
        _shaper = new HarfBuzzSharp.Font(face.Shaping);
        var scale = (int)(key.Size * ShapedWord.ShapingUnitsPerPixel);
        _shaper.SetScale(scale, scale);
        if (face.WeightAxis is var (lightest, heaviest))
        {
            // Both libraries pass over an axis that the face lacks, and take the last value of one that comes twice.
            (string Tag, float Value)[] axes =
                [("wght", Math.Clamp(key.Weight, lightest, heaviest)), ("opsz", key.Size), .. FontSettings.Read(key.Settings.Variations)];
            _shaper.SetVariations([.. axes.Select(axis => new Variation { Tag = Tag.Parse(axis.Tag), Value = axis.Value })]);
            _instance = face.Typeface.Clone(
                [.. axes.Select(to => new SKFontVariationPositionCoordinate { Axis = SKFourByteTag.Parse(to.Tag), Value = to.Value })]);
        }

        Skia = new SKFont(_instance ?? face.Typeface, key.Size, 1, key.SyntheticItalic ? ItalicSkew : 0)
        {
            Subpixel = true,
            Edging = SKFontEdging.Antialias,
            Hinting = SKFontHinting.Slight,
            ForceAutoHinting = true,
            Embolden = key.SyntheticBold,
        };
        _features =
        [
            .. FeaturesFor(key.Features).Select(Feature.Parse),
            .. FontSettings.Read(key.Settings.Features).Select(feature => new Feature(Tag.Parse(feature.Tag), (uint)feature.Value)),
        ];
        Space = Shape(" ", rightToLeft: false);
        Metrics = Measure();
    }

    public FontKey Key { get; }

    public LoadedFace Face { get; }

    public SKFont Skia { get; }

    public FontMetrics Metrics { get; }

    /// <summary>A box that holds any glyph drawn at the origin.</summary>
    public SKRect GlyphBounds { get; private set; }

    public ShapedWord Space { get; }

    public ExpirationState Expiration { get; } = new();

    public int References { get; set; }

    public ShapedWord Shape(ReadOnlySpan<char> word, bool rightToLeft)
    {
        var cache = rightToLeft ? _rightToLeft : _leftToRight;
        if (!cache.TryGetValue(word, out var shaped))
        {
            shaped = ShapedWord.Shape(_shaper, PunctuationSpacing.AddTo(_features, word), _buffer, word, .., rightToLeft);
            if (cache.Dictionary.Count == MaxCachedWords)
            {
                cache.Dictionary.Clear();
            }

            if (word.Length <= MaxCachedWordLength)
            {
                cache[word] = shaped;
            }
        }

        return shaped;
    }

    /// <summary>Shapes a word whose form depends on the text around it, and which therefore is not cached.</summary>
    public ShapedWord ShapeInContext(ReadOnlySpan<char> text, int start, int length, bool rightToLeft) =>
        ShapedWord.Shape(_shaper, _features, _buffer, text, start..(start + length), rightToLeft);

    public SKTextBlob CreateBlob(ReadOnlySpan<ushort> glyphs, ReadOnlySpan<SKPoint> positions)
    {
        using var builder = new SKTextBlobBuilder();
        builder.AddPositionedRun(glyphs, Skia, positions);
        return builder.Build()!;
    }

    public void Dispose()
    {
        Skia.Dispose();
        _shaper.Dispose();
        _buffer.Dispose();
        if (_instance != Face.Typeface)
        {
            _instance?.Dispose();
        }
    }

    private static Dictionary<string, ShapedWord>.AlternateLookup<ReadOnlySpan<char>> NewWordCache() =>
        new Dictionary<string, ShapedWord>().GetAlternateLookup<ReadOnlySpan<char>>();

    private static IEnumerable<string> FeaturesFor(FontFeatures features) =>
    [
        .. features.HasFlag(FontFeatures.NoKerning) ? ["-kern"] : Array.Empty<string>(),
        .. features.HasFlag(FontFeatures.NoLigatures) ? ["-liga", "-clig", "-calt"] : Array.Empty<string>(),
        .. features.HasFlag(FontFeatures.SmallCaps) ? ["smcp"] : Array.Empty<string>(),
        .. features.HasFlag(FontFeatures.TabularNumbers) ? ["tnum"] : Array.Empty<string>(),
    ];

    private static float Round(float value) => MathF.Floor(value + 0.5f);

    private FontMetrics Measure()
    {
        // Skia measures a font of size zero as if it had size one.
        var metrics = Key.Size > 0 ? Skia.Metrics : default;
        GlyphBounds = new SKRect(
            Math.Min(metrics.XMin, 0), Math.Min(metrics.Top, metrics.Ascent), metrics.XMax, Math.Max(metrics.Bottom, metrics.Descent));
        var zeroWidth = AdvanceOf('0') ?? (Key.Size / 2);
        return new FontMetrics
        {
            Ascent = Round(-metrics.Ascent),
            Descent = Round(metrics.Descent),
            LineGap = Round(metrics.Leading),
            XHeight = metrics.XHeight > 0 ? metrics.XHeight : -metrics.Ascent * 0.56f,
            CapHeight = metrics.CapHeight > 0 ? metrics.CapHeight : -metrics.Ascent,
            ZeroWidth = zeroWidth,
            SpaceWidth = AdvanceOf(' ') ?? 0,
            AverageCharWidth = metrics.AverageCharacterWidth > 0 ? metrics.AverageCharacterWidth : zeroWidth,
            MaxCharWidth = Round(metrics.XMax - metrics.XMin),
        };
    }

    private float? AdvanceOf(char character) => _shaper.TryGetNominalGlyph(character, out var glyph)
        ? Round(_shaper.GetHorizontalGlyphAdvance(glyph) * ((float)CompressedGlyph.UnitsPerPixel / ShapedWord.ShapingUnitsPerPixel))
            / CompressedGlyph.UnitsPerPixel
        : null;
}
