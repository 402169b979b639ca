using System.Numerics;
using System.Xml.Linq;
using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.DisplayLists;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Parsing;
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
        var inherited = parent is null && !isRoot ? [] : InheritedDeclarations(style, parent, element.Attribute("font-family") is not null);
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

    /// <summary>Rewrites the colours in attributes that need the page's custom properties, or are in newer notations.</summary>
    public static void ResolveColors(XElement element, ComputedStyle context)
    {
        foreach (var attribute in element.Attributes().Where(attribute => attribute.Value.Contains('(')))
        {
            attribute.Value = attribute.Name != "style"
                ? Resolve(attribute.Name.LocalName, attribute.Value)
                : string.Join(';', attribute.Value.Split(';').Select(declaration =>
                    declaration.Split(':', 2) is [var name, var value] ? $"{name}:{Resolve(name.Trim(), value)}" : declaration));
        }

        string Resolve(string property, string value)
        {
            if (property is not ("fill" or "stroke" or "color" or "stop-color" or "flood-color"))
            {
                return value;
            }

            var tokens = context.Variables?.Substitute(Tokenizer.Read(value)) ?? [];
            var reader = new ValueReader(tokens, new() { Basis = context, IsDark = context.IsDark });
            var resolved = reader.Accept("none") ? "none" : Css(reader.Color());
            return reader.Succeeded ? resolved : value;
        }
    }

    /// <summary>Only two keywords may swap places, but the library takes "top 10" too.</summary>
    private static bool HasAxesInWrongOrder(string origin) => origin.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        is ["top" or "bottom", not ("left" or "right" or "center"), ..] or [not ("top" or "bottom" or "center"), "left" or "right", ..];

    private static IEnumerable<string> InheritedDeclarations(ComputedStyle style, ComputedStyle? parent, bool hasFamily) =>
    [
        .. style.Fill == parent?.Fill ? [] : Paint("fill", style.Fill),
        .. style.Stroke == parent?.Stroke ? [] : Paint("stroke", style.Stroke),
        .. style.SvgPresentation.Except(parent?.SvgPresentation ?? []).Select(property => $"{property.Key}:{property.Value}")
        .Order(StringComparer.Ordinal),
        .. When(style.Color != parent?.Color, $"color:{Css(new CssColor(style.Color))}"),
        .. When(style.FontWeight != (parent?.FontWeight ?? 400), Invariant($"font-weight:{(int)(style.FontWeight / 100) * 100}")),
        .. When(style.FontFamilies.Length > 0 && style.FontFamilies != parent?.FontFamilies && !hasFamily,
            $"font-family:{string.Join(',', style.FontFamilies.Select(family => $"'{family.Name}'"))}"),
        .. When(style.FontSize != parent?.FontSize, Invariant($"font-size:{style.FontSize}px")),
        .. When(parent is not null && style.Visibility != parent.Visibility,
            style.Visibility == Visibility.Visible ? "visibility:visible" : "visibility:hidden"),
    ];

    private static IEnumerable<string> OwnDeclarations(ComputedStyle style, bool hasOriginAttribute) =>
    [
        .. When(style.StopColor is not null, $"stop-color:{Css(style.StopColor ?? default)}"),
        .. When(style.Opacity < 1, Invariant($"opacity:{style.Opacity}")),
        .. When(style.TransformBox != BoxArea.ViewBox, "transform-box:fill-box"),
        .. When(style.TransformOrigin.Position != default || (style.TransformBox != BoxArea.ViewBox && !hasOriginAttribute),
            $"transform-origin:{Css(style.TransformOrigin.Position.X)} {Css(style.TransformOrigin.Position.Y)}"),
    ];

    private static string[] Paint(string property, SvgPaint? paint) => paint switch
    {
        null => [],
        { Id: { } id } => [$"{property}:url(#{id})"],
        { Color: { IsCurrent: false, Value.Alpha: 0 } } => [$"{property}:none"],
        { Color: var color } => [$"{property}:{Css(color)}"],
    };

    private static string[] When(bool condition, string declaration) => condition ? [declaration] : [];

    private static string Css(CssColor color) => color is { IsCurrent: false, Value: var own }
        ? $"#{own.Red:x2}{own.Green:x2}{own.Blue:x2}{(own.Alpha < 255 ? $"{own.Alpha:x2}" : "")}"
        : "currentColor";

    private static string Css(Length length) => length.HasPercent ? Invariant($"{length.Percent}%") : Invariant($"{length.Pixels}px");
}
