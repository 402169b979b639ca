using ActorStack.Rendering.DisplayLists;
using SkiaSharp;

namespace ActorStack.Rendering.Painting;

/// <summary>Dashed and dotted lines, in Chromium's proportions.</summary>
internal static class DashedLine
{
    /// <summary>Fills a strip so that it begins and ends with a whole dash.</summary>
    public static void Draw(SKCanvas canvas, SKRect strip, bool isHorizontal, bool isDotted, SKColor color)
    {
        var (start, length, width) = isHorizontal ? (strip.Left, strip.Width, strip.Height) : (strip.Top, strip.Height, strip.Width);
        var (dash, gap) = Pattern(width, isDotted);
        var count = Math.Max(1, MathF.Round((length + gap) / (dash + gap)));
        var period = count == 1 || (isDotted && !IsRound(width, isDotted)) ? dash + gap : (length - dash) / (count - 1);
        var visible = canvas.LocalClipBounds.Within(strip);
        var (from, to) = isHorizontal ? (visible.Left, visible.Right) : (visible.Top, visible.Bottom);
        using var paint = new SKPaint { Color = color, IsAntialias = true };
        var (first, last) = ((int)Math.Max(0, (from - start) / period), (int)Math.Min(count - 1, (to - start) / period));
        for (var i = first; i <= last && period > 0; i++)
        {
            var at = Geometry.Snap(start + (i * period));
            var end = count == 1 ? start + length : Math.Min(at + dash, start + length);
            var piece = isHorizontal ? strip with { Left = at, Right = end } : strip with { Top = at, Bottom = end };
            canvas.DrawRoundRect(piece, IsRound(width, isDotted) ? new SKSize(width / 2, width / 2) : default, paint);
        }
    }

    public static void DrawAlong(SKCanvas canvas, SKPath path, float width, bool isDotted, SKColor color)
    {
        var (dash, gap) = Pattern(width, isDotted);
        var isRound = IsRound(width, isDotted);
        using var effect = SKPathEffect.CreateDash(isRound ? [0, dash + gap] : [dash, gap], 0);
        using var paint = new SKPaint { Color = color, IsAntialias = true, IsStroke = true, StrokeWidth = width, PathEffect = effect };
        paint.StrokeCap = isRound ? SKStrokeCap.Round : SKStrokeCap.Butt;
        canvas.DrawPath(path, paint);
    }

    private static bool IsRound(float width, bool isDotted) => isDotted && width > 3;

    private static (float Dash, float Gap) Pattern(float width, bool isDotted) =>
        isDotted ? (width, width) : width < 3 ? (3 * width, 2 * width) : (2 * width, width);
}
