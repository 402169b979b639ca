using SkiaSharp;

namespace ActorStack.Rendering.DisplayLists;

internal static class Geometry
{
    /// <summary>Larger than any page, yet small enough that floats still hold whole pixels exactly.</summary>
    public static readonly SKRect Everything = new(-(1 << 23), -(1 << 23), 1 << 23, 1 << 23);

    public static bool HasArea(this SKRect rect) => rect.Left < rect.Right && rect.Top < rect.Bottom;

    /// <summary>The union, to which a rectangle without area adds nothing.</summary>
    public static SKRect Join(this SKRect a, SKRect b) => !b.HasArea() ? a : !a.HasArea() ? b : SKRect.Union(a, b);

    public static SKRect Within(this SKRect a, SKRect b) =>
        SKRect.Intersect(a, b) is var common && common.HasArea() ? common : SKRect.Empty;

    public static SKRect Grown(this SKRect rect, float by) => SKRect.Inflate(rect, by, by);

    public static SKRect Moved(this SKRect rect, float x, float y) => new(rect.Left + x, rect.Top + y, rect.Right + x, rect.Bottom + y);

    public static SKRect RoundedOut(this SKRect rect) =>
        new(MathF.Floor(rect.Left), MathF.Floor(rect.Top), MathF.Ceiling(rect.Right), MathF.Ceiling(rect.Bottom));

    public static SKRect RoundedIn(this SKRect rect) =>
        new(MathF.Ceiling(rect.Left), MathF.Ceiling(rect.Top), MathF.Floor(rect.Right), MathF.Floor(rect.Bottom));

    /// <summary>The nearest whole pixel. A half rounds up, even when sums of floats have left it a little short.</summary>
    public static float Snap(float value) => MathF.Floor(value + 0.502f);

    /// <summary>Each edge on its nearest pixel, so that boxes which touch still do. A sliver keeps one pixel.</summary>
    public static SKRect Snapped(this SKRect rect)
    {
        const float Sliver = 1f / 16;
        var (left, top) = (Snap(rect.Left), Snap(rect.Top));
        return new SKRect(
            left, top, Math.Max(Snap(rect.Right), left + (rect.Width > Sliver ? 1 : 0)),
            Math.Max(Snap(rect.Bottom), top + (rect.Height > Sliver ? 1 : 0)));
    }
}
