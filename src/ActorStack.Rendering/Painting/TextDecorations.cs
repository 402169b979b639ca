using ActorStack.Rendering.DisplayLists;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Painting;

/// <summary>Underlines, overlines and lines through text, at the places and thicknesses that Chromium chooses.</summary>
internal static class TextDecorations
{
    /// <summary>How far outside the text's box a decoration may paint.</summary>
    public static float Reach(TextDecoration decoration, float fontSize) =>
        (4 * Thickness(decoration, fontSize)) + Math.Abs(decoration.UnderlineOffset.Resolve(fontSize)) + 2;

    public static void Draw(
        SKCanvas canvas, TextFragment text, SKRect line, SKPoint origin, TextDecorationLines which, SKPaint paint, SKColor? shadowColor)
    {
        foreach (var decoration in text.Style.Decorations)
        {
            var (lines, size) = (decoration.Lines & which, text.Style.FontSize);
            var thickness = Thickness(decoration, size);
            paint.Color = shadowColor ?? text.Style.Resolve(decoration.Color);
            if (lines.HasFlag(TextDecorationLines.Underline))
            {
                var gap = decoration.UnderlineOffset.IsAuto ? MathF.Ceiling(thickness / 2) : decoration.UnderlineOffset.Resolve(size);
                var strip = Strip(origin.Y + gap);
                canvas.Save();
                SkipInk(canvas, text, origin, strip);
                DrawLine(canvas, strip, decoration.Style, paint);
                canvas.Restore();
            }

            if (lines.HasFlag(TextDecorationLines.Overline))
            {
                DrawLine(canvas, Strip(origin.Y - text.Ascent - MathF.Floor(thickness)), decoration.Style, paint);
            }

            if (lines.HasFlag(TextDecorationLines.LineThrough))
            {
                DrawLine(canvas, Strip(origin.Y - (text.Ascent / 3) - (thickness / 2)), decoration.Style, paint);
            }

            SKRect Strip(float top) => SKRect.Create(line.Left, top, line.Width, MathF.Floor(thickness)).Snapped();
        }
    }

    private static float Thickness(TextDecoration decoration, float fontSize) =>
        Math.Max(1, decoration.Thickness.IsNumeric ? MathF.Round(decoration.Thickness.Resolve(fontSize)) : fontSize / 10);

    private static void SkipInk(SKCanvas canvas, TextFragment text, SKPoint origin, SKRect strip)
    {
        var crossings = text.Style.UnderlinesThroughInk
            ? []
            : text.Run.FindInkCrossings(origin, text.Start, text.Length, text.Spacing, strip.Top + 0.5f, strip.Bottom - 0.49f);
        for (var i = 0; i + 1 < crossings.Count; i += 2)
        {
            var hole = strip with { Left = crossings[i], Right = crossings[i + 1] };
            canvas.ClipRect(SKRect.Inflate(hole, strip.Height, 3 * strip.Height), SKClipOperation.Difference);
        }
    }

    private static void DrawLine(SKCanvas canvas, SKRect strip, TextDecorationStyle style, SKPaint paint)
    {
        switch (style)
        {
            case TextDecorationStyle.Dotted or TextDecorationStyle.Dashed:
                DashedLine.Draw(canvas, strip, isHorizontal: true, style == TextDecorationStyle.Dotted, paint.Color);
                break;
            case TextDecorationStyle.Wavy:
                DrawWave(canvas, strip.Within(SKRect.Inflate(canvas.LocalClipBounds, 0, 4 * strip.Height)), paint.Color);
                break;
            case TextDecorationStyle.Double:
                canvas.DrawRect(strip, paint);
                canvas.DrawRect(strip.Moved(0, strip.Height + 1), paint);
                break;
            default:
                canvas.DrawRect(strip, paint);
                break;
        }
    }

    private static void DrawWave(SKCanvas canvas, SKRect strip, SKColor color)
    {
        var half = (2 * strip.Height) + 2;
        using var builder = new SKPathBuilder();
        builder.MoveTo(strip.Left, strip.MidY + strip.Height);
        for (var i = 0; i * half < strip.Width; i++)
        {
            builder.RQuadTo(half / 2, i % 2 == 0 ? half * 0.7f : -half * 0.7f, half, 0);
        }

        using var wave = builder.Detach();
        using var paint = new SKPaint { Color = color, IsAntialias = true, IsStroke = true, StrokeWidth = strip.Height };
        canvas.Save();
        canvas.ClipRect(SKRect.Inflate(strip, 0, 2 * half));
        canvas.DrawPath(wave, paint);
        canvas.Restore();
    }
}
