using SkiaSharp;

namespace ActorStack.Rendering.DisplayLists;

/// <summary>Where a box or its text receives the pointer. Lists that are built for painting have none.</summary>
internal sealed class HitAreaItem(ItemSource source, RoundedRect shape) : DisplayItem(source)
{
    public override SKRect Bounds => shape.Rect;

    public override string Describe() => "HitArea";

    public override void Paint(SKCanvas canvas, CancellationToken cancellation)
    {
    }

    public override ItemSource? HitTest(SKPoint point) => shape.Contains(point) ? Source : null;
}
