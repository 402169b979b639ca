using ActorStack.Rendering.DisplayLists;
using ActorStack.Rendering.Images;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Painting;

/// <summary>Cuts a border image into corners, edges and middle: https://www.w3.org/TR/css-backgrounds-3/#border-image-process</summary>
internal static class NineSlices
{
    public static IEnumerable<DisplayItem> Items(PageImage image, ComputedStyle style, BoxShape shape, ItemSource source)
    {
        var (rules, box) = (style.BorderImage, shape.Outer.Rect);
        float[] border = [shape.Border.Top, shape.Border.Right, shape.Border.Bottom, shape.Border.Left];
        var outset = EachSide(side => rules.Outsets[side].Resolve(border[side], 0));
        var area = new SKRect(box.Left - outset[3], box.Top - outset[0], box.Right + outset[1], box.Bottom + outset[2]).Snapped();
        var size = Tiling.Concrete(null, null, image.Size, area.Size);
        var slice = EachSide(side => Math.Min(rules.Slice.Sides[side].Resolve(Across(size, side)), Across(size, side)));
        var width = EachSide(side =>
            rules.Widths[side].Size.IsAuto ? slice[side] : rules.Widths[side].Resolve(border[side], Across(area.Size, side)));

        // Opposite sides that would overlap make all four narrower.
        var fit = Math.Min(Fit(area.Width, width[1] + width[3]), Fit(area.Height, width[0] + width[2]));
        width = Array.ConvertAll(width, side => Geometry.Snap(side * fit));
        float[] fromX = [0, slice[3], size.Width - slice[1], size.Width], fromY = [0, slice[0], size.Height - slice[2], size.Height];
        float[] toX = [area.Left, area.Left + width[3], area.Right - width[1], area.Right];
        float[] toY = [area.Top, area.Top + width[0], area.Bottom - width[2], area.Bottom];
        for (var part = 0; part < 9; part++)
        {
            var (row, column) = Math.DivRem(part, 3);
            var from = new SKRect(fromX[column], fromY[row], fromX[column + 1], fromY[row + 1]);
            var to = new SKRect(toX[column], toY[row], toX[column + 1], toY[row + 1]);
            if (from.HasArea() && to.HasArea() && (part != 4 || rules.Slice.Fills))
            {
                // An edge's tile keeps its proportions, and the middle's is scaled as the top and left edges' are.
                var tile = new SKSize(from.Width * Scale(row == 2 ? 2 : 0), from.Height * Scale(column == 2 ? 1 : 3));
                var x = Along(to.Left, to.Width, tile.Width, column == 1 ? rules.Repeat.X : BorderImageRepeat.Stretch);
                var y = Along(to.Top, to.Height, tile.Height, row == 1 ? rules.Repeat.Y : BorderImageRepeat.Stretch);
                var tiling = new Tiling(SKRect.Create(x.Start, y.Start, x.Size, y.Size), x.Step, y.Step);
                yield return new TiledImageItem(source, new ImagePart(image, size, from), tiling, new(to), style.ImageRendering);
            }
        }

        float Scale(int side) => ((float[])[width[side] / slice[side], width[side ^ 2] / slice[side ^ 2], 1]).First(float.IsNormal);
    }

    private static float Fit(float room, float wanted) => wanted > room ? room / wanted : 1;

    private static float[] EachSide(Func<int, float> value) => [value(0), value(1), value(2), value(3)];

    private static float Across(SKSize size, int side) => side % 2 == 0 ? size.Height : size.Width;

    private static (float Start, float Size, float Step) Along(float start, float room, float tile, BorderImageRepeat repeat)
    {
        tile = Math.Max(1, tile);
        var (rounded, whole) = (room / Math.Max(1, MathF.Round(room / tile)), MathF.Floor(room / tile));
        var gap = (room - (whole * tile)) / (whole + 1);
        return repeat switch
        {
            BorderImageRepeat.Repeat => (start + ((room - tile) / 2), tile, tile),
            BorderImageRepeat.Round => (start, rounded, rounded),
            BorderImageRepeat.Space => (start + gap, whole > 0 ? tile : 0, tile + gap),
            _ => (start, room, 0),
        };
    }
}
