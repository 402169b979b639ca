using ActorStack.Rendering.Layout;
using SkiaSharp;

namespace ActorStack.Rendering.Images;

/// <summary>
/// A bitmap, or the first frame of an animation. Skia decodes it when it is drawn, and keeps the pixels in one cache of bounded size.
/// </summary>
internal sealed class RasterImage(SKImage image) : PageImage
{
    private readonly Lock _encoded = new();

    public override NaturalSize Size { get; } = new(image.Width, image.Height, (float)image.Width / image.Height);

    public static RasterImage Read(byte[] bytes, long maxPixels)
    {
        // All empty data is one native object, whose one wrapper must not be disposed.
        using var data = bytes.Length > 0 ? SKData.CreateCopy(bytes) : throw new InvalidDataException("it is empty");
        using var codec = SKCodec.Create(data);
        if (codec?.EncodedFormat is not (SKEncodedImageFormat.Png or SKEncodedImageFormat.Jpeg or SKEncodedImageFormat.Gif
            or SKEncodedImageFormat.Webp or SKEncodedImageFormat.Bmp or SKEncodedImageFormat.Ico))
        {
            throw new InvalidDataException("it is not a PNG, JPEG, GIF, WebP, BMP, ICO or SVG image");
        }

        return (long)codec.Info.Width * codec.Info.Height > maxPixels
            ? throw new InvalidDataException($"its {codec.Info.Width}x{codec.Info.Height} pixels are more than render.max-image-pixels")
            : new RasterImage(SKImage.FromEncodedData(data) ?? throw new InvalidDataException("its header is damaged"));
    }

    /// <summary>The file as a URL, for an SVG <c>image</c>. Skia goes by the bytes and not by the type.</summary>
    public string ToDataUrl()
    {
        // Every thread gets the same wrapper for the image's data, so one must not dispose it while another reads.
        lock (_encoded)
        {
            using var data = image.EncodedData;
            return $"data:image/png;base64,{Convert.ToBase64String(data.Span)}";
        }
    }

    public override void Draw(SKCanvas canvas, SKRect destination, bool smooth)
    {
        var isReduced = destination.Width * 2 <= image.Width && destination.Height * 2 <= image.Height;
        var sampling = smooth ? new SKSamplingOptions(SKFilterMode.Linear, isReduced ? SKMipmapMode.Nearest : SKMipmapMode.None) : default;
        using var paint = new SKPaint { IsAntialias = true };
        canvas.DrawImage(image, destination, sampling, paint);
    }
}
