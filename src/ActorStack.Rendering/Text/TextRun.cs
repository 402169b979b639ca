using System.Runtime.InteropServices;
using ActorStack.Rendering.Fonts;

namespace ActorStack.Rendering.Text;

/// <summary>The characters from <paramref name="Start"/> up to the next glyph run are drawn in <paramref name="Font"/>.</summary>
internal readonly record struct GlyphRun(int Start, Font Font);

/// <summary>
/// Shaped text of one direction, of which any range can be measured and drawn. A cluster goes with its first character, and a ligature
/// is shared evenly among its clusters. Only the line-break marks change after shaping.
/// </summary>
internal sealed partial class TextRun(FontGroup group, ReadOnlyMemory<char> text, bool rightToLeft)
{
    private const float PixelsPerUnit = 1f / CompressedGlyph.UnitsPerPixel;

    private readonly CompressedGlyph[] _glyphs = new CompressedGlyph[text.Length];

    // Most runs have only simple glyphs of the primary font, and never allocate these.
    private List<GlyphRun>? _glyphRuns;
    private List<DetailedGlyph>? _details;
    private int[]? _firstDetail;

    public FontGroup Group => group;

    public ReadOnlySpan<char> Text => text.Span;

    public int Length => _glyphs.Length;

    public bool IsRightToLeft => rightToLeft;

    public float HyphenWidth => group.Hyphen.GetAdvanceWidth(0, group.Hyphen.Length);

    public ReadOnlySpan<CompressedGlyph> Glyphs => _glyphs;

    public IReadOnlyList<GlyphRun> GlyphRuns => _glyphRuns ?? [new GlyphRun(0, group.Primary)];

    public bool IsClusterStart(int index) => index >= Length || _glyphs[index].IsClusterStart;

    public bool IsLigatureGroupStart(int index) => index >= Length || _glyphs[index].IsLigatureGroupStart;

    public bool CanBreakLineBefore(int index) => index < Length && _glyphs[index].CanBreakBefore;

    public ReadOnlySpan<DetailedGlyph> GetDetailedGlyphs(int index) => _glyphs[index].DetailCount is > 0 and var count
        ? CollectionsMarshal.AsSpan(_details).Slice(_firstDetail![index], count)
        : default;

    public int CountMissingGlyphs(int start, int length)
    {
        var count = 0;
        for (var i = start; _details is not null && i < start + length; i++)
        {
            count += _glyphs[i].IsMissing ? 1 : 0;
        }

        return count;
    }

    /// <summary>Records where lines may break. A break inside a cluster is ignored.</summary>
    /// <returns>Whether anything changed.</returns>
    public bool SetPotentialLineBreaks(int start, ReadOnlySpan<bool> breakBefore)
    {
        var changed = false;
        var glyphs = _glyphs.AsSpan(start, breakBefore.Length);
        for (var i = 0; i < glyphs.Length; i++)
        {
            var marked = glyphs[i].WithBreakBefore(breakBefore[i] && glyphs[i].IsClusterStart);
            changed |= marked != glyphs[i];
            glyphs[i] = marked;
        }

        return changed;
    }

    public float GetAdvanceWidth(int start, int length, TextSpacing spacing = default)
    {
        long units = 0;
        for (var i = start; i < start + length; i++)
        {
            units += AdvanceOf(i);
        }

        for (var i = start; !spacing.IsNone && i < start + length; i++)
        {
            units += SpacingAfter(i, spacing);
        }

        return units * PixelsPerUnit;
    }

    /// <summary>How far the fonts that a range really uses reach from the baseline under <c>line-height: normal</c>.</summary>
    public (float Above, float Below) GetNormalLineExtent(int start, int length)
    {
        var (above, below) = Extent(group.Metrics);
        for (var i = _glyphRuns is null ? 0 : FindGlyphRun(start); i < _glyphRuns?.Count && _glyphRuns[i].Start < start + length; i++)
        {
            var other = Extent(_glyphRuns[i].Font.Metrics);
            (above, below) = (Math.Max(above, other.Above), Math.Max(below, other.Below));
        }

        return (above, below);

        static (float Above, float Below) Extent(FontMetrics metrics) =>
            (metrics.Ascent + MathF.Floor(metrics.LineGap / 2), metrics.Descent + MathF.Ceiling(metrics.LineGap / 2));
    }

    /// <summary>For the shaper, which calls it in logical order: copies a word's glyphs to <paramref name="start"/>.</summary>
    public void SetGlyphs(int start, Font font, ShapedWord word)
    {
        if (font != (_glyphRuns is null ? group.Primary : _glyphRuns[^1].Font))
        {
            _glyphRuns ??= start == 0 ? [] : [new GlyphRun(0, group.Primary)];
            _glyphRuns.Add(new GlyphRun(start, font));
        }

        word.Glyphs.AsSpan().CopyTo(_glyphs.AsSpan(start));
        if (word.Details.Length > 0)
        {
            (_details, _firstDetail) = (_details ?? [], _firstDetail ?? new int[Length]);
            for (int i = 0, next = _details.Count; i < word.Glyphs.Length; next += word.Glyphs[i++].DetailCount)
            {
                _firstDetail[start + i] = next;
            }

            _details.AddRange(word.Details);
        }
    }

    private int FindGlyphRun(int index)
    {
        int low = 0, high = _glyphRuns!.Count - 1;
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            (low, high) = _glyphRuns[middle].Start <= index ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    private long AdvanceOf(int index) =>
        _glyphs[index].IsSimple && IsLigatureGroupStart(index + 1) && IsClusterStart(index + 1)
            ? _glyphs[index].SimpleAdvance
            : ShareOfGroup(index);

    /// <summary>A cluster's part of the advance of its group. The last cluster takes what rounding leaves over.</summary>
    private long ShareOfGroup(int index)
    {
        if (!_glyphs[index].IsClusterStart)
        {
            return 0;
        }

        var (start, end) = GroupAround(index);
        long total = 0;
        int clusters = 0, before = 0;
        for (var i = start; i < end; i++)
        {
            total += _glyphs[i].IsSimple ? _glyphs[i].SimpleAdvance : 0;
            foreach (var detail in GetDetailedGlyphs(i))
            {
                total += detail.Advance;
            }

            clusters += _glyphs[i].IsClusterStart ? 1 : 0;
            before += _glyphs[i].IsClusterStart && i < index ? 1 : 0;
        }

        return (total / clusters) + (before == clusters - 1 ? total % clusters : 0);
    }

    /// <summary>The smallest range around a character that cuts neither a cluster nor a ligature.</summary>
    private (int Start, int End) GroupAround(int index)
    {
        int start = index, end = index + 1;
        while (start > 0 && !(IsLigatureGroupStart(start) && IsClusterStart(start)))
        {
            start--;
        }

        while (!(IsLigatureGroupStart(end) && IsClusterStart(end)))
        {
            end++;
        }

        return (start, end);
    }

    private long SpacingAfter(int index, TextSpacing spacing) =>
        _glyphs[index].WithBreakBefore(false) is { IsClusterStart: true, Bits: not 0 }
        ? (long)MathF.Round((spacing.Letter + (Text[index] is ' ' or '\u00A0' ? spacing.Word : 0)) * CompressedGlyph.UnitsPerPixel)
        : 0;
}
