using ActorStack.Rendering.DisplayLists;
using ActorStack.Rendering.Images;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Style.Values;
using AngleSharp.Dom;
using SkiaSharp;

namespace ActorStack.Rendering.Painting;

/// <summary>Applies the <c>clip-path</c> of one document's boxes.</summary>
internal sealed class ClipPaths
{
    private Dictionary<string, IElement>? _elementsById;

    public DisplayList Apply(BoxFragment box, SKRect placed, ItemSource source, DisplayList items)
    {
        var shape = box.Style.ClipPath!;
        var rect = shape.Area switch
        {
            BoxArea.PaddingBox => box.Border.Deflate(placed),
            BoxArea.ContentBox or BoxArea.FillBox => (box.Border + box.Padding).Deflate(placed),
            BoxArea.MarginBox => box.Margin.Inflate(placed),
            _ => placed,
        };
        var toPage = SKMatrix.CreateScaleTranslation(box.Style.Zoom, box.Style.Zoom, rect.Left, rect.Top);
        return shape switch
        {
            InsetShape inset => Within(Inset(inset, rect)),
            EllipseShape ellipse => Within(Ellipse(ellipse, rect)),
            PolygonShape polygon => Along(() => Polygon(polygon, rect)),
            PathShape path => Along(() => FromData(path, toPage)),
            ElementShape { Id: var id } =>
                Find(source.Element, id) is { } element ? Along(() => FromElement(element, rect, toPage)) : items,
            _ => Within(BoxShape.Of(box, placed).Area(shape.Area) with { Rect = rect.Snapped() }),
        };

        DisplayList Within(RoundedRect clip) => new(new ClipItem(source, items, clip));

        DisplayList Along(Func<SKPath> outline)
        {
            using var path = outline();
            return new(new ClipItem(source, items, new RoundedRect(path.Bounds), outline));
        }
    }

    private static SKPath Polygon(PolygonShape shape, SKRect box)
    {
        using var builder = new SKPathBuilder { FillType = FillType(shape.EvenOdd) };
        builder.AddPoly(Array.ConvertAll(shape.Points, point => point.PointIn(box)), close: true);
        return builder.Detach();
    }

    private static SKPath FromData(PathShape shape, SKMatrix toPage)
    {
        var path = SKPath.ParseSvgPathData(shape.Data) ?? new SKPath();
        path.FillType = FillType(shape.EvenOdd);
        path.Transform(toPage);
        return path;
    }

    private static SKPath FromElement(IElement clipPath, SKRect box, SKMatrix toPage)
    {
        var isRelative = clipPath.GetAttribute("clipPathUnits") == "objectBoundingBox";
        var units = isRelative ? SKMatrix.CreateScaleTranslation(box.Width, box.Height, box.Left, box.Top) : toPage;
        var isEvenOdd = clipPath.Children.Append(clipPath).Any(element => element.GetAttribute("clip-rule") == "evenodd");
        using var builder = new SKPathBuilder { FillType = FillType(isEvenOdd) };
        foreach (var child in clipPath.Children)
        {
            using var outline = SvgShapes.OutlineOf(child, isRelative ? new SKSize(1, 1) : box.Size);
            if (outline is not null)
            {
                outline.Transform(units.PreConcat(SvgShapes.TransformOf(clipPath)).PreConcat(SvgShapes.TransformOf(child)));
                builder.AddPath(outline, 0, 0);
            }
        }

        return builder.Detach();
    }

    private static SKPathFillType FillType(bool isEvenOdd) => isEvenOdd ? SKPathFillType.EvenOdd : SKPathFillType.Winding;

    private IElement? Find(IElement? user, string id) => (_elementsById ??= user?.Owner?.All
        .Where(element => element is { LocalName: "clipPath", Id: not null })
        .DistinctBy(element => element.Id).ToDictionary(element => element.Id!))?.GetValueOrDefault(id);

    private static RoundedRect Inset(InsetShape shape, SKRect box)
    {
        var (by, radius) = (shape.Insets, new SKPoint(shape.Radius.Resolve(box.Width), shape.Radius.Resolve(box.Height)));
        var rect = new RoundedRect(box)
            .Inset(by.Top.Resolve(box.Height), by.Right.Resolve(box.Width), by.Bottom.Resolve(box.Height), by.Left.Resolve(box.Width));
        return new RoundedRect(rect.Rect.Snapped(), radius, radius, radius, radius);
    }

    private static RoundedRect Ellipse(EllipseShape shape, SKRect box)
    {
        var center = shape.Center.PointIn(box);
        var closestX = Math.Min(Math.Abs(center.X - box.Left), Math.Abs(box.Right - center.X));
        var closestY = Math.Min(Math.Abs(center.Y - box.Top), Math.Abs(box.Bottom - center.Y));
        var x = shape.Radii.X.IsAuto
            ? shape.IsCircle ? Math.Min(closestX, closestY) : closestX
            : shape.Radii.X.Resolve(shape.IsCircle ? float.Hypot(box.Width, box.Height) / MathF.Sqrt(2) : box.Width);
        var radius = new SKPoint(x, shape.IsCircle ? x : shape.Radii.Y.IsAuto ? closestY : shape.Radii.Y.Resolve(box.Height));
        return new RoundedRect(SKRect.Inflate(SKRect.Create(center, default), radius.X, radius.Y), radius, radius, radius, radius);
    }
}
