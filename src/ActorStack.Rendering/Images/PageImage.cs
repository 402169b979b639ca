using ActorStack.Rendering.Layout;
using SkiaSharp;

namespace ActorStack.Rendering.Images;

/// <summary>Something that can fill a rectangle: a bitmap, an SVG drawing or a gradient. Pages and renderers share it.</summary>
internal abstract class PageImage
{
    private const int MaxBitmapSide = 2048;

    public abstract NaturalSize Size { get; }

    public virtual bool IsOpaque => false;

    /// <summary>
    /// Reads a PNG, JPEG, GIF, WebP, BMP, ICO or SVG file far enough to know its size. Pixels are made when it is first drawn.
    /// </summary>
    /// <exception cref="InvalidDataException">It is none of those, or it is past a limit.</exception>
    public static PageImage Read(byte[] bytes, bool isSvg, long maxPixels) =>
        isSvg ? new SvgImage(SvgMarkup.Parse(bytes), maxPixels, isInline: false) : RasterImage.Read(bytes, maxPixels);

    public abstract void Draw(SKCanvas canvas, SKRect destination, bool smooth);

    /// <summary>Draws the image at a size, and gives an area of the result as a bitmap, which is coarser if the area is large.</summary>
    public SKImage ToBitmap(SKSize size, SKRect area, bool smooth)
    {
        var (width, height) = (Side(area.Width), Side(area.Height));
        using var surface = SKSurface.Create(new SKImageInfo(width, height));
        surface.Canvas.Scale(width / area.Width, height / area.Height);
        Draw(surface.Canvas, SKRect.Create(-area.Left, -area.Top, size.Width, size.Height), smooth);
        return surface.Snapshot();

        static int Side(float length) => Math.Clamp((int)MathF.Ceiling(length), 1, MaxBitmapSide);
    }
}
