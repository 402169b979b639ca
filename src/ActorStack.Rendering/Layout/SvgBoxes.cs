using System.Globalization;
using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using AngleSharp.Dom;
using SkiaSharp;

namespace ActorStack.Rendering.Layout;

/// <summary>The bounding boxes of the shapes and groups inside an inline <c>svg</c>, which have no CSS boxes. Text is not measured.</summary>
internal sealed class SvgBoxes(Action<IElement, SKRect> report)
{
    /// <summary><c>use</c> elements can multiply one another, so a drawing is followed for only this many steps.</summary>
    private const int MaxSteps = 20_000;
    private const int MaxDepth = 64;

    private Dictionary<string, StyledElement>? _byId;
    private SKSize _port;
    private int _steps;

    public void Measure(BoxFragment svg)
    {
        var (element, port) = (svg.Box!.Source!, svg.ContentBox);
        (_steps, _port) = (0, port.Size);
        BoundsOfChildren(element, ViewTransform(element, port), isInstance: false, depth: 0);
    }

    private static float[] Numbers(string? text) =>
        [.. Tokenizer.Read(text ?? "").Where(token => token.Digits.Length > 0).Select(token => token.Number)];

    private static float Number(StyledElement element, string name) =>
        float.TryParse(element[name]?.Replace("px", ""), CultureInfo.InvariantCulture, out var value) ? value : 0;

    private static SKMatrix ViewTransform(StyledElement element, SKRect port)
    {
        if (Numbers(element["viewBox"]) is not [var x, var y, > 0 and var width, > 0 and var height])
        {
            return SKMatrix.CreateTranslation(port.Left, port.Top);
        }

        var (scaleX, scaleY, fit) = (port.Width / width, port.Height / height, element["preserveAspectRatio"] ?? "");
        if (!fit.Contains("none"))
        {
            scaleX = scaleY = fit.Contains("slice") ? Math.Max(scaleX, scaleY) : Math.Min(scaleX, scaleY);
        }

        return SKMatrix.CreateScaleTranslation(scaleX, scaleY,
            port.Left + ((port.Width - (width * scaleX)) * Fraction("x")) - (x * scaleX),
            port.Top + ((port.Height - (height * scaleY)) * Fraction("Y")) - (y * scaleY));

        float Fraction(string axis) => fit.Contains($"{axis}Min") ? 0 : fit.Contains($"{axis}Max") ? 1 : 0.5f;
    }

    private static SKMatrix OwnTransform(StyledElement element) => Tokenizer.Read(element["transform"] ?? "").Aggregate(SKMatrix.Identity, (matrix, step) =>
        matrix.PreConcat((step.Name, step.Children.Where(token => token.Digits.Length > 0).Select(token => token.Number).ToArray()) switch
        {
            ("translate", [var x, .. var rest]) => SKMatrix.CreateTranslation(x, rest.FirstOrDefault()),
            ("scale", [var x, .. var rest]) => SKMatrix.CreateScale(x, rest.FirstOrDefault(x)),
            ("rotate", [var angle, .. var pivot]) => SKMatrix.CreateRotationDegrees(angle, pivot.FirstOrDefault(), pivot.LastOrDefault()),
            ("matrix", [var a, var b, var c, var d, var e, var f]) => new(a, c, e, b, d, f, 0, 0, 1),
            _ => SKMatrix.Identity,
        }));

    private static SKRect? Geometry(StyledElement element)
    {
        switch (element.Tag)
        {
            case "path" or "polygon" or "polyline":
                using (var path = SKPath.ParseSvgPathData(element.Tag == "path" ? element["d"] ?? "" : $"M{element["points"]}"))
                {
                    return path?.TightBounds;
                }

            case "circle" or "ellipse":
                var (rx, ry) = element.Tag == "circle" ? (Of("r"), Of("r")) : (Of("rx"), Of("ry"));
                return SKRect.Create(Of("cx") - rx, Of("cy") - ry, 2 * rx, 2 * ry);
            case "line":
                return new SKRect(Of("x1"), Of("y1"), Of("x2"), Of("y2")).Standardized;
            default:
                return element.Tag is "rect" or "image" or "foreignobject" ? SKRect.Create(Of("x"), Of("y"), Of("width"), Of("height")) : null;
        }

        float Of(string name) => Number(element, name);
    }

    private SKRect? BoundsOfChildren(StyledElement parent, SKMatrix matrix, bool isInstance, int depth)
    {
        SKRect? union = null;
        for (var child = parent.FirstChild; child is not null; child = child.Next)
        {
            if (Bounds(child, matrix, isInstance, depth + 1) is { } bounds)
            {
                union = union is { } others ? SKRect.Union(others, bounds) : bounds;
            }
        }

        return union;
    }

    private SKRect? Bounds(StyledElement element, SKMatrix matrix, bool isInstance, int depth)
    {
        if (++_steps > MaxSteps || depth > MaxDepth || element.Style?.Display == Display.None)
        {
            return null;
        }

        matrix = matrix.PreConcat(OwnTransform(element));
        var bounds = element.Tag switch
        {
            "g" or "a" => BoundsOfChildren(element, matrix, isInstance, depth),
            "use" => BoundsOfUse(element, matrix.PreConcat(SKMatrix.CreateTranslation(Number(element, "x"), Number(element, "y"))), depth),
            _ => Geometry(element) is { } shape ? matrix.MapRect(shape) : null,
        };
        if (!isInstance && bounds is { } rect && float.IsFinite(rect.Width + rect.Height))
        {
            report(element.Element, rect);
        }

        return bounds;
    }

    private SKRect? BoundsOfUse(StyledElement use, SKMatrix matrix, int depth)
    {
        _byId ??= use.Closest(element => element.Parent is null)!.Descendants()
            .Where(element => element is { IsHtml: false, Id: not null }).DistinctBy(element => element.Id).ToDictionary(element => $"#{element.Id}");
        if (!_byId.TryGetValue(use["href"] ?? "", out var target))
        {
            return null;
        }

        if (target.Tag != "symbol")
        {
            return Bounds(target, matrix, isInstance: true, depth + 1);
        }

        var outer = use.Closest(element => element.Tag == "svg");
        var size = Number(use, "width") > 0 ? new SKSize(Number(use, "width"), Number(use, "height"))
            : Numbers(outer?["viewBox"]) is [_, _, var width, var height] ? new(width, height) : _port;
        return BoundsOfChildren(target, matrix.PreConcat(ViewTransform(target, SKRect.Create(size))), isInstance: true, depth);
    }
}
