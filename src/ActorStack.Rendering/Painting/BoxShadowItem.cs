using ActorStack.Rendering.DisplayLists;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Painting;

/// <summary>One shadow, outside the border edge or inside the padding edge.</summary>
internal sealed class BoxShadowItem(ItemSource source, RoundedRect edge, Shadow shadow, SKColor color) : DisplayItem(source)
{
    /// <summary>A larger blur radius is drawn as this one: the cost grows with it, and the picture hardly changes.</summary>
    private const float MaxBlur = 256;

    public override SKRect Bounds => shadow.Inset ? edge.Rect : Shape.Rect.Grown(Reach(shadow));

    private RoundedRect Shape =>
        (edge with { Rect = edge.Rect.Moved(shadow.X, shadow.Y) }).Inset(shadow.Inset ? shadow.Spread : -shadow.Spread);

    /// <summary>How far a blur carries ink: three standard deviations.</summary>
    public static float Reach(Shadow shadow) => MathF.Ceiling(1.5f * Math.Min(shadow.Blur, MaxBlur)) + 1;

    public static SKMaskFilter? BlurOf(Shadow shadow) =>
        shadow.Blur > 0 ? SKMaskFilter.CreateBlur(SKBlurStyle.Normal, Math.Min(shadow.Blur, MaxBlur) / 2) : null;

    public override string Describe() => shadow.Inset ? "BoxShadow inset" : "BoxShadow";

    public override void Paint(SKCanvas canvas, CancellationToken cancellation)
    {
        using var blur = BlurOf(shadow);
        using var paint = new SKPaint { Color = color, IsAntialias = true, MaskFilter = blur };
        canvas.Save();
        edge.Clip(canvas, shadow.Inset ? SKClipOperation.Intersect : SKClipOperation.Difference);
        if (shadow.Inset)
        {
            new RoundedRect(SKRect.Union(edge.Rect, Shape.Rect).Grown(Reach(shadow))).DrawRing(canvas, Shape, paint);
        }
        else
        {
            Shape.Draw(canvas, paint);
        }

        canvas.Restore();
    }

    /// <summary>An outer shadow does not show when all that is visible of it lies under its box.</summary>
    public override bool ComputeVisibility(VisibleRegion region) => shadow.Inset || edge.IsRounded || !edge.Rect.Contains(VisibleRect);
}
