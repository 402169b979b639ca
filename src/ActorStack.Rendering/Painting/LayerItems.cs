using ActorStack.Rendering.DisplayLists;
using ActorStack.Rendering.Style;
using SkiaSharp;

namespace ActorStack.Rendering.Painting;

/// <summary>Items that are painted into a layer, and changed on their way out of it. They hide nothing below the layer.</summary>
internal abstract class LayerItem(ItemSource source, DisplayList items) : WrapListItem(source, items)
{
    public override bool IsOpaque => false;

    public override SKColor? UniformColor => null;

    public override bool ComputeVisibility(VisibleRegion region) => base.ComputeVisibility(new VisibleRegion(NeededArea));

    /// <summary>The part of the items that the visible part of the result is made from.</summary>
    protected virtual SKRect NeededArea => VisibleRect;
}

/// <summary>Blends its items, as one picture, with what is below. In the normal mode it only isolates them.</summary>
internal sealed class BlendItem(ItemSource source, DisplayList items, SKBlendMode mode) : LayerItem(source, items)
{
    public override string Describe() => $"Blend {mode}";

    public override void Paint(SKCanvas canvas, CancellationToken cancellation)
    {
        using var paint = new SKPaint { BlendMode = mode };
        canvas.SaveLayer(VisibleRect.RoundedOut(), paint);
        base.Paint(canvas, cancellation);
        canvas.Restore();
    }
}

/// <summary>Keeps of its items as much as the mask's items cover.</summary>
internal sealed class MaskItem(ItemSource source, DisplayList items, DisplayList mask) : LayerItem(source, items)
{
    public override string Describe() => "Mask";

    public override bool ComputeVisibility(VisibleRegion region)
    {
        mask.ComputeVisibility(new VisibleRegion(VisibleRect));
        return !mask.IsEmpty && base.ComputeVisibility(region);
    }

    public override void Paint(SKCanvas canvas, CancellationToken cancellation)
    {
        using var keep = new SKPaint { BlendMode = SKBlendMode.DstIn };
        var saved = canvas.SaveLayer(VisibleRect.RoundedOut(), null);
        base.Paint(canvas, cancellation);
        canvas.SaveLayer(keep);
        mask.Paint(canvas, cancellation);
        canvas.RestoreToCount(saved);
    }
}

/// <summary><c>filter</c>.</summary>
internal sealed class FilterItem(ItemSource source, DisplayList items, ComputedStyle style) : LayerItem(source, items)
{
    public override SKRect Bounds => ContentBounds.Grown(Filters.Reach(style.Filters));

    protected override SKRect NeededArea => VisibleRect.Grown(Filters.Reach(style.Filters));

    public override string Describe() => $"Filter {string.Join(' ', style.Filters.Select(filter => filter.Kind))}";

    public override void Paint(SKCanvas canvas, CancellationToken cancellation)
    {
        using var chain = Filters.Chain(style.Filters, style, SKShaderTileMode.Decal);
        using var paint = new SKPaint { ImageFilter = chain };
        canvas.SaveLayer(NeededArea.RoundedOut(), paint);
        base.Paint(canvas, cancellation);
        canvas.Restore();
    }
}
