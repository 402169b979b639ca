using ActorStack.Rendering.DisplayLists;
using ActorStack.Rendering.Style;
using SkiaSharp;

namespace ActorStack.Rendering.Painting;

/// <summary><c>backdrop-filter</c>: filters what has been painted below a box, within its border edge.</summary>
internal sealed class BackdropItem(ItemSource source, RoundedRect shape, ComputedStyle style) : DisplayItem(source)
{
    public override SKRect Bounds => shape.Rect;

    public override string Describe() => $"Backdrop {string.Join(' ', style.BackdropFilters.Select(filter => filter.Kind))}";

    public override void Paint(SKCanvas canvas, CancellationToken cancellation)
    {
        using var chain = Filters.Chain(style.BackdropFilters, style, SKShaderTileMode.Clamp);
        using var paint = new SKPaint { ColorF = new SKColorF(0, 0, 0, style.Opacity) };
        var saved = canvas.Save();
        shape.Clip(canvas);
        canvas.SaveLayer(new SKCanvasSaveLayerRec { Bounds = shape.Rect, Backdrop = chain, Paint = paint });
        canvas.RestoreToCount(saved);
    }
}
