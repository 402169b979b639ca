using AngleSharp.Dom;
using SkiaSharp;
using static ActorStack.Rendering.Images.SvgShapes;

namespace ActorStack.Rendering.Images;

/// <summary>
/// The boxes of the shapes inside inline SVG, which layout does not see. They go by attributes alone, leave out strokes as browsers do,
/// and know nothing of text.
/// </summary>
internal sealed class SvgBoxes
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

    private static SKRect? BoundsOfShape(IElement shape, SKSize view)
    {
        using var outline = OutlineOf(shape, view);
        return outline?.TightBounds;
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
}
