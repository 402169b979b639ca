using System.Numerics;
using System.Xml.Linq;
using ActorStack.Rendering.DisplayLists;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;
using static System.FormattableString;

namespace ActorStack.Rendering.Images;

/// <summary>Writes what a page's style sheets say of an SVG element into the element, where the SVG library finds it.</summary>
internal static class SvgStyle
{
    /// <param name="element">The copy that the library will get.</param>
    /// <param name="style">The original's computed style.</param>
    /// <param name="parent">
    /// Its parent's. Null for the root, and for a definition from elsewhere, which inherits from where it is used.
    /// </param>
    /// <param name="viewport">The nearest svg element around it, or null for the outer one, whose box is styled as any other.</param>
    public static void Apply(XElement element, ComputedStyle style, ComputedStyle? parent, XElement? viewport)
    {
        var isRoot = viewport is null;
        var own = (element.Attribute("style")?.Value ?? "")
            .Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Where(declaration => declaration.Split(':', '-')[0].Trim() is var group
                && (isRoot ? group is "fill" or "stroke" or "font" or "text" or "shape" : group != "transform"));
        var inherited = parent is null && !isRoot ? [] : InheritedDeclarations(style, parent);
        var computed = isRoot ? [] : OwnDeclarations(style, element.Attribute("transform-origin") is not null);
        element.SetAttributeValue("style", string.Join(';', own.Concat(inherited).Concat(computed)));
        if (element.Attribute("transform-origin") is { } attribute && HasAxesInWrongOrder(attribute.Value))
        {
            attribute.Remove();
        }

        if (viewport is not null && style.HasTransform)
        {
            // The library applies the origin, as it alone knows the box of every shape. So here the origin's effect is undone.
            var box = SKRect.Create(style.TransformBox == BoxArea.ViewBox ? SvgMarkup.ViewSize(viewport) : SvgMarkup.ViewSize(element));
            var origin = new Vector3(
                style.TransformOrigin.Position.X.Resolve(box.Width), style.TransformOrigin.Position.Y.Resolve(box.Height), 0);
            var m = TransformItem.Tidy(
                Matrix4x4.CreateTranslation(origin) * style.TransformFor(box) * Matrix4x4.CreateTranslation(-origin));
            element.SetAttributeValue("transform", Invariant($"matrix({m.M11} {m.M12} {m.M21} {m.M22} {m.M41} {m.M42})"));
        }
    }

    /// <summary>Only two keywords may swap places, but the library takes "top 10" too.</summary>
    private static bool HasAxesInWrongOrder(string origin) => origin.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        is ["top" or "bottom", not ("left" or "right" or "center"), ..] or [not ("top" or "bottom" or "center"), "left" or "right", ..];

    private static IEnumerable<string> InheritedDeclarations(ComputedStyle style, ComputedStyle? parent) =>
    [
        .. style.Fill == parent?.Fill ? [] : Paint("fill", style.Fill),
        .. style.Stroke == parent?.Stroke ? [] : Paint("stroke", style.Stroke),
        .. style.SvgPresentation.Except(parent?.SvgPresentation ?? []).Select(property => $"{property.Key}:{property.Value}")
        .Order(StringComparer.Ordinal),
        .. When(style.Color != parent?.Color, $"color:{Hex(style.Color)}"),
        .. When(style.FontSize != parent?.FontSize, Invariant($"font-size:{style.FontSize}px")),
        .. When(parent is not null && style.Visibility != parent.Visibility,
            style.Visibility == Visibility.Visible ? "visibility:visible" : "visibility:hidden"),
    ];

    private static IEnumerable<string> OwnDeclarations(ComputedStyle style, bool hasOriginAttribute) =>
    [
        .. style.StopColor is { } stop && style.Resolve(stop) is var color
            ? [$"stop-color:{Hex(color)}", .. When(color.Alpha < 255, Invariant($"stop-opacity:{color.Alpha / 255f}"))]
            : Array.Empty<string>(),
        .. When(style.Opacity < 1, Invariant($"opacity:{style.Opacity}")),
        .. When(style.TransformBox != BoxArea.ViewBox, "transform-box:fill-box"),
        .. When(style.TransformOrigin.Position != default || (style.TransformBox != BoxArea.ViewBox && !hasOriginAttribute),
            $"transform-origin:{Css(style.TransformOrigin.Position.X)} {Css(style.TransformOrigin.Position.Y)}"),
    ];

    private static string[] Paint(string property, CssColor? paint) => paint switch
    {
        null => [],
        { IsCurrent: true } => [$"{property}:currentColor"],
        { Value.Alpha: 0 } => [$"{property}:none"],
        { Value: var color } =>
            [$"{property}:{Hex(color)}", .. When(color.Alpha < 255, Invariant($"{property}-opacity:{color.Alpha / 255f}"))],
    };

    private static string[] When(bool condition, string declaration) => condition ? [declaration] : [];

    private static string Hex(SKColor color) => $"#{color.Red:x2}{color.Green:x2}{color.Blue:x2}";

    private static string Css(Length length) => length.HasPercent ? Invariant($"{length.Percent}%") : Invariant($"{length.Pixels}px");
}
