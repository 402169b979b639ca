using System.Runtime.InteropServices;
using ActorStack.Rendering.DisplayLists;
using ActorStack.Rendering.Fonts;
using SkiaSharp;

namespace ActorStack.Rendering.Text;

internal sealed partial class TextRun
{
    private delegate void GlyphSink(Font font, ReadOnlySpan<ushort> glyphs, ReadOnlySpan<SKPoint> positions);

    /// <summary>Draws a range in logical order. Of a ligature that the range cuts, only the range's share shows.</summary>
    /// <param name="canvas">Where to draw.</param>
    /// <param name="origin">On the baseline: the left end of left-to-right text, the right end of right-to-left text.</param>
    /// <param name="start">The first character.</param>
    /// <param name="length">How many characters.</param>
    /// <param name="spacing">As the range was measured with.</param>
    /// <param name="paint">The colour.</param>
    /// <returns>The advance.</returns>
    public float Draw(SKCanvas canvas, SKPoint origin, int start, int length, TextSpacing spacing, SKPaint paint)
    {
        if (length == 0)
        {
            return 0;
        }

        var end = start + length;
        var (head, tail) = (GroupAround(start), GroupAround(end - 1));
        var wholeStart = head.Start == start ? start : Math.Min(head.End, end);
        var wholeEnd = tail.End == end ? end : Math.Max(tail.Start, wholeStart);
        GlyphSink sink = (font, glyphs, positions) =>
        {
            using var blob = font.CreateBlob(glyphs, positions);
            canvas.DrawText(blob, 0, 0, paint);
        };

        var advance = DrawPartOfGroup(canvas, origin, head, start, wholeStart, spacing, sink);
        advance += Place(Advanced(origin, advance), wholeStart, wholeEnd, spacing, sink);
        return advance + DrawPartOfGroup(canvas, Advanced(origin, advance), tail, wholeEnd, end, spacing, sink);
    }

    /// <summary>Adds the outlines of a range, placed as <see cref="Draw"/> places them. The range must not cut a ligature.</summary>
    /// <returns>The advance.</returns>
    public float DrawToPath(SKPathBuilder path, SKPoint origin, int start, int length, TextSpacing spacing)
    {
        if (length > 0 && !(IsLigatureGroupStart(start) && IsLigatureGroupStart(start + length)))
        {
            throw new ArgumentException("A path cannot hold part of a ligature.", nameof(start));
        }

        return Place(origin, start, start + length, spacing, (font, glyphs, positions) =>
        {
            for (var i = 0; i < glyphs.Length; i++)
            {
                using var outline = font.Skia.GetGlyphPath(glyphs[i]);
                if (outline is not null)
                {
                    path.AddPath(outline, positions[i].X, positions[i].Y);
                }
            }
        });
    }

    /// <summary>
    /// A box around the ink of a range, relative to the origin that <see cref="Draw"/> takes. It is loose where the font's own bounds
    /// can be trusted, and tight where glyphs are offset, stacked or from other fonts.
    /// </summary>
    public SKRect GetInkBounds(int start, int length, TextSpacing spacing)
    {
        if (_details is null && _glyphRuns is null && spacing is { Letter: >= 0, Word: >= 0 })
        {
            var (any, advance) = (group.Primary.GlyphBounds, GetAdvanceWidth(start, length, spacing));
            return length == 0
                ? SKRect.Empty
                : rightToLeft ? any with { Left = any.Left - advance } : any with { Right = any.Right + advance };
        }

        var ink = SKRect.Empty;
        Place(SKPoint.Empty, start, start + length, spacing, (font, glyphs, positions) =>
        {
            var boxes = new SKRect[glyphs.Length];
            font.Skia.GetGlyphWidths(glyphs, [], boxes);
            for (var i = 0; i < boxes.Length; i++)
            {
                ink = ink.Join(boxes[i].Moved(positions[i].X, positions[i].Y));
            }
        });
        return ink;
    }

    /// <summary>The left and right ends, in pairs, of the places where a range's glyphs cross a horizontal band.</summary>
    public List<float> FindInkCrossings(SKPoint origin, int start, int length, TextSpacing spacing, float top, float bottom)
    {
        var crossings = new List<float>();

        // Ideographs all reach below the baseline, and would leave nothing of an underline.
        if (!Text.Slice(start, length).ContainsAnyInRange('\u2E80', '\uD7FF'))
        {
            Place(origin, start, start + length, spacing, (font, glyphs, positions) =>
            {
                using var blob = font.CreateBlob(glyphs, positions);
                crossings.AddRange(blob.GetIntercepts(top, bottom));
            });
        }

        return crossings;
    }

    private SKPoint Advanced(SKPoint origin, float advance) => origin with { X = origin.X + (rightToLeft ? -advance : advance) };

    private float DrawPartOfGroup(
        SKCanvas canvas, SKPoint origin, (int Start, int End) whole, int start, int end, TextSpacing spacing, GlyphSink sink)
    {
        var advance = GetAdvanceWidth(start, end - start, spacing);
        if (advance == 0)
        {
            return 0;
        }

        // The outer edges stay open, so that ink which overhangs the ligature is not cut off.
        var (before, overhang) = (GetAdvanceWidth(whole.Start, start - whole.Start, spacing), 2 * group.Style.Size);
        var from = Advanced(origin, before == 0 ? -overhang : 0).X;
        var to = Advanced(origin, advance + (GetAdvanceWidth(end, whole.End - end) == 0 ? overhang : 0)).X;
        canvas.Save();
        canvas.ClipRect(new SKRect(Math.Min(from, to), origin.Y - overhang, Math.Max(from, to), origin.Y + overhang));
        Place(Advanced(origin, -before), whole.Start, whole.End, spacing, sink);
        canvas.Restore();
        return advance;
    }

    private float Place(SKPoint origin, int start, int end, TextSpacing spacing, GlyphSink sink)
    {
        var (glyphs, positions) = (new List<ushort>(end - start), new List<SKPoint>(end - start));
        var runIndex = _glyphRuns is null ? 0 : FindGlyphRun(start);
        var font = _glyphRuns?[runIndex].Font ?? group.Primary;
        long pen = 0, pendingSpacing = 0;
        for (var i = start; i < end; i++)
        {
            if (runIndex + 1 < _glyphRuns?.Count && _glyphRuns[runIndex + 1].Start == i)
            {
                Flush();
                font = _glyphRuns[++runIndex].Font;
            }

            // Spacing is on the right of a cluster in either direction, and never parts a cluster from its marks.
            var own = spacing.IsNone ? 0 : SpacingAfter(i, spacing);
            var flushed = _glyphs[i].IsClusterStart ? pendingSpacing : 0;
            (pen, pendingSpacing) = rightToLeft ? (pen + own, 0) : (pen + flushed, pendingSpacing - flushed + own);
            if (_glyphs[i].IsSimple)
            {
                Add(new DetailedGlyph(_glyphs[i].SimpleGlyph, _glyphs[i].SimpleAdvance, 0, 0));
            }

            foreach (var detail in GetDetailedGlyphs(i))
            {
                Add(detail);
            }
        }

        Flush();
        return (pen + pendingSpacing) * PixelsPerUnit;

        void Add(DetailedGlyph glyph)
        {
            var left = rightToLeft ? -(pen + glyph.Advance) : pen;
            glyphs.Add(glyph.Glyph);
            positions.Add(new SKPoint(origin.X + ((left + glyph.XOffset) * PixelsPerUnit), origin.Y + (glyph.YOffset * PixelsPerUnit)));
            pen += glyph.Advance;
        }

        void Flush()
        {
            if (glyphs.Count > 0)
            {
                sink(font, CollectionsMarshal.AsSpan(glyphs), CollectionsMarshal.AsSpan(positions));
                glyphs.Clear();
                positions.Clear();
            }
        }
    }
}
