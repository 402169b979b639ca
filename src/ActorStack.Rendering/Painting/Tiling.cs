using ActorStack.Rendering.DisplayLists;
using ActorStack.Rendering.Layout;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Painting;

/// <summary>Where an image goes: one tile, and the distance to the next on each axis that repeats, or zero.</summary>
internal readonly record struct Tiling(SKRect Tile, float StepX = 0, float StepY = 0)
{
    /// <summary>Everything that the tiles and the gaps between them span.</summary>
    public SKRect Extent => new(
        StepX > 0 ? Geometry.Everything.Left : Tile.Left, StepY > 0 ? Geometry.Everything.Top : Tile.Top,
        StepX > 0 ? Geometry.Everything.Right : Tile.Right, StepY > 0 ? Geometry.Everything.Bottom : Tile.Bottom);

    public bool HasGaps => StepX > Tile.Width + 0.01f || StepY > Tile.Height + 0.01f;

    // https://www.w3.org/TR/css-backgrounds-3/#background-size
    public static Tiling Of(ImageLayer layer, NaturalSize natural, SKRect area)
    {
        var (width, height) = (layer.Size.Width, layer.Size.Height);
        var size = layer.Size.Kind == BackgroundSizeKind.Explicit
            ? Concrete(
                width.IsAuto ? null : width.Resolve(area.Width), height.IsAuto ? null : height.Resolve(area.Height), natural, area.Size)
            : Constrained(natural.Ratio, area.Size, cover: layer.Size.Kind == BackgroundSizeKind.Cover);
        if (!(size.Width > 0 && size.Height > 0))
        {
            return default;
        }

        var rounded = new SKSize(Rounded(size.Width, area.Width, layer.RepeatX), Rounded(size.Height, area.Height, layer.RepeatY));
        var isAuto = layer.Size.Kind == BackgroundSizeKind.Explicit;
        size = (layer.RepeatX == BackgroundRepeat.Round, layer.RepeatY == BackgroundRepeat.Round) switch
        {
            (true, false) when isAuto && height.IsAuto => rounded with { Height = size.Height * rounded.Width / size.Width },
            (false, true) when isAuto && width.IsAuto => rounded with { Width = size.Width * rounded.Height / size.Height },
            (false, false) => new SKSize(Math.Max(1, Geometry.Snap(size.Width)), Math.Max(1, Geometry.Snap(size.Height))),
            _ => rounded,
        };
        var (x, stepX) = Along(area.Left, area.Width, size.Width, layer.Position.X, layer.RepeatX);
        var (y, stepY) = Along(area.Top, area.Height, size.Height, layer.Position.Y, layer.RepeatY);
        return new Tiling(SKRect.Create(new SKPoint(x, y), size), stepX, stepY);
    }

    /// <summary>The place of replaced content, by <c>object-fit</c> and <c>object-position</c>.</summary>
    public static Tiling Fitted(ComputedStyle style, NaturalSize natural, SKRect box)
    {
        var (own, contained) = (Concrete(null, null, natural, box.Size), Constrained(natural.Ratio, box.Size, cover: false));
        var size = style.ObjectFit switch
        {
            ObjectFit.Contain => contained,
            ObjectFit.Cover => Constrained(natural.Ratio, box.Size, cover: true),
            ObjectFit.None => own,
            ObjectFit.ScaleDown => own.Width < contained.Width ? own : contained,
            _ => box.Size,
        };
        return new Tiling(
            SKRect.Create(style.ObjectPosition.PointIn(SKRect.Create(box.Location, box.Size - size)), size).Snapped());
    }

    // https://www.w3.org/TR/css-images-3/#default-sizing
    public static SKSize Concrete(float? width, float? height, NaturalSize natural, SKSize area)
    {
        if (width is null && height is null)
        {
            (width, height) = (natural.Width, natural.Height);
        }

        return width is null && height is null
            ? Constrained(natural.Ratio, area, cover: false)
            : new SKSize(width ?? height * natural.Ratio ?? natural.Width ?? area.Width,
                height ?? width / natural.Ratio ?? natural.Height ?? area.Height);
    }

    private static SKSize Constrained(float? ratio, SKSize area, bool cover) => ratio is not { } known ? area
        : (area.Width > area.Height * known) == cover
            ? area with { Height = area.Width / known }
            : area with { Width = area.Height * known };

    private static float Rounded(float size, float room, BackgroundRepeat repeat) =>
        repeat == BackgroundRepeat.Round && room > 0 ? room / Math.Max(1, MathF.Round(room / size)) : size;

    private static (float Start, float Step) Along(float start, float room, float size, Length position, BackgroundRepeat repeat) =>
        repeat == BackgroundRepeat.Space && MathF.Floor(room / size) is >= 2 and var count
            ? (start, (room - size) / (count - 1))
            : (Geometry.Snap(start + position.Resolve(room - size)),
                repeat is BackgroundRepeat.Repeat or BackgroundRepeat.Round ? size : 0);
}
