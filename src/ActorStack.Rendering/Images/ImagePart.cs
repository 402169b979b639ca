using ActorStack.Rendering.Layout;
using SkiaSharp;

namespace ActorStack.Rendering.Images;

/// <summary>A rectangle out of another image. It is copied out before it is scaled, so that its neighbours do not bleed into it.</summary>
/// <param name="whole">The other image.</param>
/// <param name="size">The size that it is taken to have.</param>
/// <param name="part">The rectangle, within that size.</param>
internal sealed class ImagePart(PageImage whole, SKSize size, SKRect part) : PageImage
{
    public override NaturalSize Size => new(part.Width, part.Height, part.Width / part.Height);

    public override void Draw(SKCanvas canvas, SKRect destination, bool smooth)
    {
        using var copy = whole.ToBitmap(size, part, smooth);
        canvas.DrawImage(copy, destination, new SKSamplingOptions(smooth ? SKFilterMode.Linear : SKFilterMode.Nearest));
    }
}
