using SkiaSharp;

namespace ActorStack.Rendering.DisplayLists;

/// <summary>A rectangle with the radii of its corners.</summary>
internal readonly record struct RoundedRect(
    SKRect Rect, SKPoint TopLeft = default, SKPoint TopRight = default, SKPoint BottomRight = default, SKPoint BottomLeft = default)
{
    public bool IsRounded => this != new RoundedRect(Rect);

    /// <summary>The shape that lies a distance inside each edge, or outside for a negative one. A square corner stays square.</summary>
    public RoundedRect Inset(float top, float right, float bottom, float left)
    {
        var rect = SKRect.Create(
            Rect.Left + left, Rect.Top + top, Math.Max(0, Rect.Width - left - right), Math.Max(0, Rect.Height - top - bottom));
        return new RoundedRect(
            rect, Shrink(TopLeft, left, top), Shrink(TopRight, right, top), Shrink(BottomRight, right, bottom),
            Shrink(BottomLeft, left, bottom));

        static SKPoint Shrink(SKPoint radius, float x, float y) =>
            radius.X > Math.Max(x, 0) && radius.Y > Math.Max(y, 0) ? new SKPoint(radius.X - x, radius.Y - y) : default;
    }

    public RoundedRect Inset(float all) => Inset(all, all, all, all);

    public bool Contains(SKPoint point) => Rect.Contains(point)
        && IsInside(point.X - Rect.Left, point.Y - Rect.Top, TopLeft) && IsInside(Rect.Right - point.X, point.Y - Rect.Top, TopRight)
        && IsInside(Rect.Right - point.X, Rect.Bottom - point.Y, BottomRight)
        && IsInside(point.X - Rect.Left, Rect.Bottom - point.Y, BottomLeft);

    public SKRoundRect ToSkia()
    {
        var shape = new SKRoundRect();
        shape.SetRectRadii(Rect, [TopLeft, TopRight, BottomRight, BottomLeft]);
        return shape;
    }

    public void Clip(SKCanvas canvas, SKClipOperation operation = SKClipOperation.Intersect)
    {
        if (IsRounded)
        {
            using var shape = ToSkia();
            canvas.ClipRoundRect(shape, operation, antialias: true);
        }
        else
        {
            canvas.ClipRect(Rect, operation, antialias: true);
        }
    }

    public void Draw(SKCanvas canvas, SKPaint paint)
    {
        if (IsRounded)
        {
            using var shape = ToSkia();
            canvas.DrawRoundRect(shape, paint);
        }
        else
        {
            canvas.DrawRect(Rect, paint);
        }
    }

    /// <summary>Fills what lies between this shape and one inside it.</summary>
    public void DrawRing(SKCanvas canvas, RoundedRect inner, SKPaint paint)
    {
        using var outline = ToSkia();
        using var hole = inner.ToSkia();
        using var builder = new SKPathBuilder { FillType = SKPathFillType.EvenOdd };
        builder.AddRoundRect(outline);
        builder.AddRoundRect(hole);
        using var ring = builder.Detach();
        canvas.DrawPath(ring, paint);
    }

    private static bool IsInside(float x, float y, SKPoint radius) =>
        x >= radius.X || y >= radius.Y || float.Hypot(1 - (x / radius.X), 1 - (y / radius.Y)) <= 1;
}
