using SkiaSharp;

namespace ActorStack.Rendering.DisplayLists;

/// <summary>Shows its items only within a shape.</summary>
/// <param name="source">The box, if the items are sorted as one.</param>
/// <param name="items">Taken out of their list.</param>
/// <param name="shape">The clip, or the bounds of <paramref name="outline"/>.</param>
/// <param name="outline">Makes the path of a clip that is not a rounded rectangle.</param>
internal sealed class ClipItem(ItemSource? source, DisplayList items, RoundedRect shape, Func<SKPath>? outline = null)
    : WrapListItem(source, items)
{
    public override SKRect Bounds => ContentBounds.Within(Shape.Rect);

    public override bool IsOpaque => IsRectangle && base.IsOpaque;

    public override SKColor? UniformColor => IsRectangle ? base.UniformColor : null;

    private RoundedRect Shape => shape;

    private bool IsRectangle => !shape.IsRounded && outline is null;

    public override string Describe() => IsRectangle ? "Clip" : "Clip shaped";

    public override void Paint(SKCanvas canvas, CancellationToken cancellation)
    {
        canvas.Save();
        using var path = outline?.Invoke();
        if (path is null)
        {
            shape.Clip(canvas);
        }
        else
        {
            canvas.ClipPath(path, antialias: true);
        }

        base.Paint(canvas, cancellation);
        canvas.Restore();
    }

    public override ItemSource? HitTest(SKPoint point)
    {
        using var path = outline?.Invoke();
        return path?.Contains(point.X, point.Y) ?? shape.Contains(point) ? base.HitTest(point) : null;
    }

    public override bool ComputeVisibility(VisibleRegion region)
    {
        var inside = region.Within(shape.Rect);
        var isVisible = base.ComputeVisibility(inside);
        if (IsRectangle)
        {
            region.NarrowTo(inside, VisibleRect);
        }

        return isVisible;
    }

    public override bool TryMerge(DisplayItem below) =>
        below is ClipItem other && IsRectangle && other.IsRectangle && other.Shape == shape && Absorb(other);

    public override WrapListItem WrapWithClone(DisplayItem item) => new ClipItem(item.Source, new DisplayList(item), shape, outline);
}
