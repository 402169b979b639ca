using ActorStack.Rendering.DisplayLists;
using SkiaSharp;

namespace ActorStack.Rendering.Painting;

internal sealed class BorderItem(ItemSource source, Border border) : DisplayItem(source)
{
    public override SKRect Bounds => border.Outer.Rect;

    public override string Describe() => "Border";

    public override void Paint(SKCanvas canvas, CancellationToken cancellation) => border.Draw(canvas);

    /// <summary>A border does not show when all that is visible of its box lies inside it.</summary>
    public override bool ComputeVisibility(VisibleRegion region) => border.Outer.IsRounded || !border.Inner.Rect.Contains(VisibleRect);
}
