using ActorStack.Rendering.DisplayLists;
using ActorStack.Rendering.Images;
using SkiaSharp;

namespace ActorStack.Rendering.Painting;

/// <summary>
/// Paints a display list to PNG through one reused band of pixels, so that a long page needs no more memory than a short one.
/// </summary>
internal sealed class Rasterizer : IDisposable
{
    private const int BandHeight = 1024;

    private SKBitmap? _band;

    /// <summary>If it is cancelled, the picture has what was painted until then.</summary>
    public byte[] ToPng(DisplayList list, SKSizeI size, CancellationToken cancellation)
    {
        if (_band?.Width != size.Width)
        {
            _band?.Dispose();
            _band = new SKBitmap(size.Width, BandHeight, SKColorType.Bgra8888, SKAlphaType.Premul);
        }

        using var png = new PngWriter(size.Width, size.Height);
        for (var top = 0; top < size.Height; top += BandHeight)
        {
            var height = Math.Min(BandHeight, size.Height - top);
            using var canvas = new SKCanvas(_band);
            canvas.ClipRect(SKRect.Create(size.Width, height));
            canvas.Clear(SKColors.White);
            canvas.Translate(0, -top);
            list.Paint(canvas, cancellation);
            png.WriteRows(_band.GetPixelSpan()[..(height * _band.RowBytes)]);
        }

        return png.Finish();
    }

    public void Dispose() => _band?.Dispose();
}
