using SkiaSharp;

namespace ActorStack.Rendering.DisplayLists;

internal sealed class SolidColorItem(ItemSource source, RoundedRect shape, SKColor color) : DisplayItem(source)
{
    public override SKRect Bounds => shape.Rect;

    public override SKColor? UniformColor => shape.IsRounded ? null : color;

    public override string Describe() => $"SolidColor #{color.Red:x2}{color.Green:x2}{color.Blue:x2}{color.Alpha:x2}";

    public override void Paint(SKCanvas canvas, CancellationToken cancellation)
    {
        using var paint = new SKPaint { Color = color, IsAntialias = true };
        shape.Draw(canvas, paint);
    }
}
