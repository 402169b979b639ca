using ActorStack.Rendering.DisplayLists;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Painting;

/// <summary>The basic shapes of <c>clip-path</c>.</summary>
internal static class ClipPaths
{
    public static ClipItem Apply(ClipShape shape, SKRect box, ItemSource source, DisplayList items)
    {
        if (shape is not PolygonShape polygon)
        {
            return new ClipItem(source, items, shape is EllipseShape ellipse ? Ellipse(ellipse, box) : Inset((InsetShape)shape, box));
        }

        SKPoint[] points = [.. polygon.Points.Select(point => BoxShape.PointIn(box, point))];
        var bounds = new SKRect(points.Min(p => p.X), points.Min(p => p.Y), points.Max(p => p.X), points.Max(p => p.Y));
        return new ClipItem(
            source, items, new RoundedRect(bounds), (points, polygon.EvenOdd ? SKPathFillType.EvenOdd : SKPathFillType.Winding));
    }

    private static RoundedRect Inset(InsetShape shape, SKRect box)
    {
        var (by, radius) = (shape.Insets, new SKPoint(shape.Radius.Resolve(box.Width), shape.Radius.Resolve(box.Height)));
        var rect = new RoundedRect(box)
            .Inset(by.Top.Resolve(box.Height), by.Right.Resolve(box.Width), by.Bottom.Resolve(box.Height), by.Left.Resolve(box.Width));
        return new RoundedRect(rect.Rect.Snapped(), radius, radius, radius, radius);
    }

    private static RoundedRect Ellipse(EllipseShape shape, SKRect box)
    {
        var center = BoxShape.PointIn(box, shape.Center);
        var closestX = Math.Min(Math.Abs(center.X - box.Left), Math.Abs(box.Right - center.X));
        var closestY = Math.Min(Math.Abs(center.Y - box.Top), Math.Abs(box.Bottom - center.Y));
        var x = shape.Radii.X.IsAuto
            ? shape.IsCircle ? Math.Min(closestX, closestY) : closestX
            : shape.Radii.X.Resolve(shape.IsCircle ? float.Hypot(box.Width, box.Height) / MathF.Sqrt(2) : box.Width);
        var radius = new SKPoint(x, shape.IsCircle ? x : shape.Radii.Y.IsAuto ? closestY : shape.Radii.Y.Resolve(box.Height));
        return new RoundedRect(SKRect.Inflate(SKRect.Create(center, default), radius.X, radius.Y), radius, radius, radius, radius);
    }
}
