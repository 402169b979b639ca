using ActorStack.Rendering.DisplayLists;
using ActorStack.Rendering.Images;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Painting;

/// <summary>An image or gradient, once or repeated, within a clip: a background layer, or replaced content.</summary>
internal sealed class TiledImageItem(ItemSource source, PageImage image, Tiling tiling, RoundedRect clip, ImageRendering rendering)
    : DisplayItem(source)
{
    /// <summary>More tiles than this are drawn once, into a bitmap that is then repeated.</summary>
    private const int MaxSeparateTiles = 4;

    public override SKRect Bounds => tiling.Tile.HasArea() ? clip.Rect.Within(tiling.Extent) : SKRect.Empty;

    public override bool IsOpaque => image.IsOpaque && !clip.IsRounded && !tiling.HasGaps;

    private bool IsSmooth => rendering is ImageRendering.Auto or ImageRendering.Smooth;

    public override string Describe() => image is GradientImage ? "Gradient" : "Image";

    public override void Paint(SKCanvas canvas, CancellationToken cancellation)
    {
        var saved = canvas.Save();
        if (clip.IsRounded || !clip.Rect.Contains(tiling.Extent))
        {
            clip.Clip(canvas);
        }

        var (tile, area) = (tiling.Tile, VisibleRect);
        var (firstX, columns) = Span(tile.Left, tiling.StepX, area.Left, area.Right);
        var (firstY, rows) = Span(tile.Top, tiling.StepY, area.Top, area.Bottom);
        if (columns * rows > MaxSeparateTiles)
        {
            DrawPattern(canvas, new SKPoint(firstX, firstY));
        }
        else
        {
            for (var i = 0; i < columns * rows; i++)
            {
                var corner = new SKPoint(firstX + (i % columns * tiling.StepX), firstY + (MathF.Floor(i / columns) * tiling.StepY));
                image.Draw(canvas, SKRect.Create(corner, tile.Size).Snapped(), IsSmooth);
            }
        }

        canvas.RestoreToCount(saved);
    }

    /// <summary>Where the first tile that reaches into a range starts, and how many do.</summary>
    private static (float First, float Count) Span(float start, float step, float from, float to)
    {
        var first = step > 0 ? start + (MathF.Floor((from - start) / step) * step) : start;
        return (first, step > 0 ? MathF.Ceiling((to - first) / step) : 1);
    }

    private void DrawPattern(SKCanvas canvas, SKPoint origin)
    {
        var cell = new SKSize(Math.Max(tiling.StepX, tiling.Tile.Width), Math.Max(tiling.StepY, tiling.Tile.Height));
        using var bitmap = image.ToBitmap(tiling.Tile.Size, SKRect.Create(cell), IsSmooth);
        var placement = SKMatrix.CreateScaleTranslation(cell.Width / bitmap.Width, cell.Height / bitmap.Height, origin.X, origin.Y);
        var sampling = new SKSamplingOptions(IsSmooth ? SKFilterMode.Linear : SKFilterMode.Nearest);
        using var shader = bitmap.ToShader(SKShaderTileMode.Repeat, SKShaderTileMode.Repeat, sampling, placement);
        using var paint = new SKPaint { Shader = shader, IsAntialias = true };
        canvas.DrawRect(tiling.Extent.Within(clip.Rect.Grown(1)), paint);
    }
}
