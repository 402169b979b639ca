using System.Globalization;
using System.Text.RegularExpressions;
using AngleSharp.Dom;
using SkiaSharp;

namespace ActorStack.Rendering.Images;

/// <summary>The geometry that the attributes of SVG elements in a page give.</summary>
internal static partial class SvgShapes
{
    public static float[] Numbers(string? text) =>
        [.. Number().Matches(text ?? "").Select(match => float.Parse(match.ValueSpan, CultureInfo.InvariantCulture))];

    private static float Length(IElement element, string name, float whole, float otherwise = 0) =>
        element.GetAttribute(name) is [.., '%'] part && Numbers(part) is [var percent]
            ? whole * percent / 100
            : SvgMarkup.Pixels(element.GetAttribute(name)) ?? otherwise;

    public static SKRect RectOf(IElement element, SKSize view, SKSize otherwise = default) => SKRect.Create(
        Length(element, "x", view.Width), Length(element, "y", view.Height),
        Length(element, "width", view.Width, otherwise.Width), Length(element, "height", view.Height, otherwise.Height));

    public static SKMatrix TransformOf(IElement element) => Step().Matches(element.GetAttribute("transform") ?? "").Aggregate(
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

    /// <summary>Null for an element that is not a shape, and for broken path data. Percentages refer to the view.</summary>
    public static SKPath? OutlineOf(IElement shape, SKSize view)
    {
        var (x, y) = (Length(shape, "cx", view.Width), Length(shape, "cy", view.Height));
        var (rx, ry) = shape.LocalName == "circle"
            ? (Length(shape, "r", view.Width), Length(shape, "r", view.Width))
            : (Length(shape, "rx", view.Width), Length(shape, "ry", view.Height, Length(shape, "rx", view.Width)));
        using var builder = new SKPathBuilder();
        switch (shape.LocalName)
        {
            case "rect" or "image" or "foreignObject":
                builder.AddRoundRect(RectOf(shape, view), rx, ry);
                return builder.Detach();
            case "circle" or "ellipse":
                builder.AddOval(new SKRect(x - rx, y - ry, x + rx, y + ry));
                return builder.Detach();
            case "line":
                builder.MoveTo(Length(shape, "x1", view.Width), Length(shape, "y1", view.Height));
                builder.LineTo(Length(shape, "x2", view.Width), Length(shape, "y2", view.Height));
                return builder.Detach();
            case "path" or "polygon" or "polyline":
                return SKPath.ParseSvgPathData(shape.GetAttribute("d") ?? $"M{shape.GetAttribute("points")}");
            default:
                return null;
        }
    }

    [GeneratedRegex(@"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex(@"([A-Za-z]{5,9})\s*\(([^()]*)\)")]
    private static partial Regex Step();
}
