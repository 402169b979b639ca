using System.Globalization;
using System.Text.RegularExpressions;
using AngleSharp.Dom;
using SkiaSharp;

namespace ActorStack.Rendering.Images;

/// <summary>
/// The boxes of the shapes inside inline SVG, which layout does not see. They go by attributes alone, leave out strokes as browsers do,
/// and know nothing of text.
/// </summary>
internal sealed partial class SvgBoxes
{
    private readonly Dictionary<IElement, SKRect> _boxes = [];
    private readonly Dictionary<string, IElement> _ids = [];
    private int _visits;

    /// <summary>The boxes of a document's elements, with those inside each <c>svg</c> filled in.</summary>
    public static IEnumerable<(IElement Element, SKRect Rect)> AddTo(IReadOnlyList<(IElement Element, SKRect Rect)> boxes)
    {
        var shapes = new SvgBoxes();
        foreach (var (element, _) in boxes.Where(box => box.Element.NamespaceUri == SvgMarkup.Namespace && box.Element.Id is not null))
        {
            shapes._ids.TryAdd(element.Id!, element);
        }

        foreach (var (svg, rect) in boxes.Where(box => box.Element.LocalName == "svg" && box.Rect.Width > 0))
        {
            shapes.MeasureViewport(svg, rect, SKMatrix.Identity, depth: 0, isOriginal: true);
        }

        return boxes.Select(box => (box.Element, shapes._boxes.GetValueOrDefault(box.Element, box.Rect)));
    }

    private static float[] Numbers(string? text) =>
        [.. Number().Matches(text ?? "").Select(match => float.Parse(match.ValueSpan, CultureInfo.InvariantCulture))];

    private static float Length(IElement element, string name, float whole, float otherwise = 0) =>
        element.GetAttribute(name) is [.., '%'] part && Numbers(part) is [var percent]
            ? whole * percent / 100
            : SvgMarkup.Pixels(element.GetAttribute(name)) ?? otherwise;

    private static SKRect RectOf(IElement element, SKSize view, SKSize otherwise = default) => SKRect.Create(
        Length(element, "x", view.Width), Length(element, "y", view.Height),
        Length(element, "width", view.Width, otherwise.Width), Length(element, "height", view.Height, otherwise.Height));

    private static SKMatrix TransformOf(IElement element) => Step().Matches(element.GetAttribute("transform") ?? "").Aggregate(
        SKMatrix.Identity, (all, step) => all.PreConcat((step.Groups[1].Value, Numbers(step.Groups[2].Value)) switch
        {
            ("matrix", [var a, var b, var c, var d, var e, var f]) => new SKMatrix(a, c, e, b, d, f, 0, 0, 1),
            ("translate", [var x, .. var y]) => SKMatrix.CreateTranslation(x, y.FirstOrDefault()),
            ("scale", [var x, .. var y]) => SKMatrix.CreateScale(x, y.FirstOrDefault(x)),
            ("rotate", [var angle, .. var pivot]) => SKMatrix.CreateRotationDegrees(angle, pivot.FirstOrDefault(), pivot.LastOrDefault()),
            ("skewX", [var angle]) => SKMatrix.CreateSkew(MathF.Tan(float.DegreesToRadians(angle)), 0),
            ("skewY", [var angle]) => SKMatrix.CreateSkew(0, MathF.Tan(float.DegreesToRadians(angle))),
            _ => SKMatrix.Identity,
        }));

    private static SKRect? BoundsOfShape(IElement shape, SKSize view)
    {
        var (x, y) = (Length(shape, "cx", view.Width), Length(shape, "cy", view.Height));
        var (rx, ry) = shape.LocalName == "circle"
            ? (Length(shape, "r", view.Width), Length(shape, "r", view.Width))
            : (Length(shape, "rx", view.Width), Length(shape, "ry", view.Height));
        using var path = shape.LocalName is "path" or "polygon" or "polyline"
            ? SKPath.ParseSvgPathData(shape.GetAttribute("d") ?? $"M{shape.GetAttribute("points")}")
            : null;
        return shape.LocalName switch
        {
            "rect" or "image" or "foreignObject" => RectOf(shape, view),
            "circle" or "ellipse" => new SKRect(x - rx, y - ry, x + rx, y + ry),
            "line" => new SKRect(Length(shape, "x1", view.Width), Length(shape, "y1", view.Height), Length(shape, "x2", view.Width),
                Length(shape, "y2", view.Height)),
            _ => path?.TightBounds,
        };
    }

    // https://www.w3.org/TR/SVG2/coords.html#ComputingAViewportsTransform
    private SKRect? MeasureViewport(IElement element, SKRect port, SKMatrix matrix, int depth, bool isOriginal)
    {
        var view = Numbers(element.GetAttribute("viewBox")) is [var x, var y, > 0 and var width, > 0 and var height]
            ? SKRect.Create(x, y, width, height)
            : SKRect.Create(port.Size);
        var (fit, scaleX, scaleY) = (element.GetAttribute("preserveAspectRatio") ?? "", port.Width / view.Width, port.Height / view.Height);
        if (!Has("none"))
        {
            scaleX = scaleY = Has("slice") ? Math.Max(scaleX, scaleY) : Math.Min(scaleX, scaleY);
        }

        var left = port.Left + ((port.Width - (view.Width * scaleX)) * (Has("xMin") ? 0 : Has("xMax") ? 1 : 0.5f)) - (view.Left * scaleX);
        var top = port.Top + ((port.Height - (view.Height * scaleY)) * (Has("YMin") ? 0 : Has("YMax") ? 1 : 0.5f)) - (view.Top * scaleY);
        return MeasureChildren(
            element, view.Size, matrix.PreConcat(SKMatrix.CreateScaleTranslation(scaleX, scaleY, left, top)), depth, isOriginal);

        bool Has(string word) => fit.Contains(word, StringComparison.Ordinal);
    }

    private SKRect? MeasureChildren(IElement parent, SKSize view, SKMatrix matrix, int depth, bool isOriginal) =>
        parent.Children.Select(child => Measure(child, view, matrix, depth + 1, isOriginal))
            .Aggregate((SKRect?)null, (all, box) => all is null || box is null ? all ?? box : SKRect.Union(all.Value, box.Value));

    /// <summary>
    /// The box of an element on the page. One that is reached through a <c>use</c> is not the original, and keeps its own box.
    /// </summary>
    private SKRect? Measure(IElement element, SKSize view, SKMatrix outer, int depth, bool isOriginal)
    {
        if (depth > SvgMarkup.MaxDepth || ++_visits > SvgMarkup.MaxElements || element.GetAttribute("display") == "none")
        {
            return null;
        }

        var (matrix, port) = (outer.PreConcat(TransformOf(element)), RectOf(element, view, view));
        var used = element.Attributes.FirstOrDefault(attribute => attribute.LocalName == "href")?.Value is ['#', .. var id]
            ? _ids.GetValueOrDefault(id)
            : null;
        var box = (element.LocalName, used?.LocalName) switch
        {
            ("g" or "a" or "switch", _) => MeasureChildren(element, view, matrix, depth, isOriginal),
            ("svg", _) => MeasureViewport(element, port, matrix, depth, isOriginal),
            ("use", "symbol" or "svg") => MeasureViewport(used!, port, matrix, depth, isOriginal: false),
            ("use", not null) =>
                Measure(used!, view, matrix.PreConcat(SKMatrix.CreateTranslation(port.Left, port.Top)), depth + 1, isOriginal: false),
            _ => BoundsOfShape(element, view) is { } bounds ? matrix.MapRect(bounds) : null,
        };
        if (isOriginal && box is not null)
        {
            _boxes[element] = box.Value;
        }

        return box;
    }

    [GeneratedRegex(@"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex(@"([A-Za-z]{5,9})\s*\(([^()]*)\)")]
    private static partial Regex Step();
}
