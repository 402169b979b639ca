using System.Globalization;
using ActorStack.Rendering.Text;

namespace ActorStack.Rendering.Fonts;

/// <summary>The fonts that one <c>font-family</c> list and style resolve to, with the machine's fonts behind them.</summary>
internal sealed class FontGroup
{
    private const float SmallCapsScale = 0.7f;

    private readonly FontSet _set;
    private readonly FontCandidate[] _candidates;
    private readonly Dictionary<int, Font?> _fontOfCharacter = [];

    public FontGroup(FontSet set, FontCandidate[] candidates, FontStyle style)
    {
        (_set, _candidates, Style) = (set, candidates, style);
        Primary = candidates.Where(candidate => FontCandidate.IsInRanges(candidate.Ranges, ' '))
            .Append(FontCandidate.Closest(FontCatalog.Bundled.Standard, style))
            .Select(candidate => set.GetFont(candidate, style)).First(font => font is not null)!;
        PrimaryCoversAscii = candidates[0].Face == Primary.Key.Face && Enumerable.Range('!', '~' - ' ').All(candidates[0].Has);
        SynthesizesSmallCaps = style.Features.HasFlag(FontFeatures.SmallCaps) && !Primary.Face.HasSmallCaps;
    }

    public FontStyle Style { get; }

    /// <summary>The first font that may draw a space. It sets the metrics.</summary>
    public Font Primary { get; }

    public FontMetrics Metrics => Primary.Metrics;

    public bool PrimaryCoversAscii { get; }

    public bool SynthesizesSmallCaps { get; }

    /// <summary>What is drawn at a hyphen break.</summary>
    public TextRun Hyphen => field ??= Shape(Primary.Key.Face.Characters.Contains('\u2010') ? "\u2010" : "-");

    public TextRun Shape(string text, bool rightToLeft = false) => Shape(text, 0, text.Length, rightToLeft);

    public TextRun Shape(string text, int start, int length, bool rightToLeft = false) =>
        TextShaper.Shape(this, text, start, length, rightToLeft);

    /// <summary>The font of a cluster: one that has its base and its marks, else one that has its base, else the primary font.</summary>
    public Font FontFor(ReadOnlySpan<char> cluster)
    {
        var first = UnicodeProperties.CodePointAt(cluster, 0, out var length);
        var font = FontFor(first) ?? Primary;
        for (var i = length; i < cluster.Length; i += length)
        {
            var mark = UnicodeProperties.CodePointAt(cluster, i, out length);
            var isSelector = mark is (>= 0xFE00 and <= 0xFE0F) or >= 0xE0000
                || CharUnicodeInfo.GetUnicodeCategory(mark) == UnicodeCategory.Format;
            if (!isSelector && !font.Key.Face.Characters.Contains(mark) && FontFor(mark) is { } other
                && other.Key.Face.Characters.Contains(first))
            {
                font = other;
            }
        }

        return font;
    }

    public Font SmallCapsOf(Font font) => _set.GetFont(font.Key with { Size = MathF.Round(font.Key.Size * SmallCapsScale) }) ?? font;

    private Font? FontFor(int codePoint)
    {
        if (!_fontOfCharacter.TryGetValue(codePoint, out var font))
        {
            _fontOfCharacter[codePoint] = font = Search(codePoint);
        }

        return font;
    }

    private Font? Search(int codePoint)
    {
        // HarfBuzz makes every kind of space, and a no-break hyphen, out of the plain ones.
        var category = CharUnicodeInfo.GetUnicodeCategory(codePoint);
        var plain = category == UnicodeCategory.SpaceSeparator && codePoint is not ('\u1680' or '\u3000') ? ' '
            : codePoint == '\u2011' ? '\u2010' : codePoint;
        foreach (var candidate in _candidates)
        {
            if ((candidate.Has(codePoint) || candidate.Has(plain)) && _set.GetFont(candidate, Style) is { } font)
            {
                return font;
            }
        }

        // As in Chromium, a fallback font is always its family's regular face, thickened or slanted as needed.
        return category is not (UnicodeCategory.PrivateUse or UnicodeCategory.Surrogate)
            && _set.Catalog.FindFallback(codePoint, _set.Language) is { } face
            ? _set.GetFont(new FontCandidate(face, face.Traits, []), Style)
            : null;
    }
}
