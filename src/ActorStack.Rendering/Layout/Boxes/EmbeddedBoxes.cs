using System.Globalization;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Defaults;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Boxes;

/// <summary>The boxes of images, drawings, media and frames, and what stands in for an image that did not load.</summary>
internal sealed class EmbeddedBoxes(BoxAssembler assembler, INaturalSizes images)
{
    private static readonly NaturalSize BrokenImageIcon = new(16, 16, null);

    /// <summary>Null for any other element, and for one that shows its fallback content.</summary>
    public Box? Create(StyledElement element, ComputedStyle style)
    {
        if (style.Content is [ImageContent { Image: UrlImage image }] && images.Of(image.Url) is { } replacement)
        {
            return Replaced(element, style, replacement, image);
        }

        if (!StyledDocument.IsReplaced(element) && element.Tag != "audio")
        {
            return null;
        }

        return element.Tag switch
        {
            "svg" => Replaced(element, style, SvgSize(element)),
            "canvas" when !assembler.Context.ScriptsEnabled && HasFallback(element) => null,
            "canvas" => Replaced(element, style, CanvasSize(element)),
            "iframe" or "frame" or "audio" => Replaced(element, style, default),
            _ when images.Of(element.Element) is { } size => Replaced(element, style, size),
            "img" or "input" => Broken(element, style),
            "object" when HasFallback(element) => null,
            _ => Replaced(element, style, default),
        };
    }

    private Box Replaced(StyledElement? element, ComputedStyle style, NaturalSize size, CssImage? image = null)
    {
        style = style.Display is >= Display.TableRowGroup and <= Display.TableCaption
            ? BoxAssembler.WithDisplay(style, Display.Inline)
            : style;
        size = style.Contain.HasFlag(Containment.BlockSize)
            ? new(style.ContainedWidth, style.ContainedHeight, element?.Tag == "canvas" ? size.Ratio : null)
            : size.Scaled(style.Zoom);
        return new(BoxKind.Replaced, style, assembler.Context) { Source = element, Natural = size, Image = image };
    }

    // An image with a text alternative becomes that text beside an icon, and outside quirks mode an inline one gives up its size.
    private Box Broken(StyledElement element, ComputedStyle style)
    {
        var alt = element["alt"];
        if (string.IsNullOrEmpty(alt))
        {
            return Replaced(element, style, alt is null && element.Has("src") ? BrokenImageIcon : new(0, 0, null));
        }

        var (own, icon) = (style.Clone(), assembler.AnonymousStyle(style, Display.Block).Clone());
        own.Display = style.IsInlineLevel ? Display.InlineBlock : Display.FlowRoot;
        icon.Float = style.IsRtl ? FloatSide.Right : FloatSide.Left;
        if (style.Display == Display.Inline && assembler.Context.Mode != DocumentMode.Quirks)
        {
            (own.Width, own.Height, own.AspectRatio) = (Length.Auto, Length.Auto, default);
        }

        return assembler.Create(own, element, [Replaced(null, icon, BrokenImageIcon), assembler.Text(alt, style)]);
    }

    private static bool HasFallback(StyledElement element) =>
        element.Children.Exists(child => child.Element is { Tag: not "param" } || !string.IsNullOrWhiteSpace(child.Text));

    private static NaturalSize CanvasSize(StyledElement canvas)
    {
        float width = LegacyValues.Integer(canvas["width"]) is >= 0 and var across ? across : 300;
        float height = LegacyValues.Integer(canvas["height"]) is >= 0 and var down ? down : 150;
        return new(width, height, Ratio(width, height));
    }

    // The width and height attributes also reach layout as presentational hints.
    private static NaturalSize SvgSize(StyledElement svg)
    {
        var (width, height) = (Number(svg["width"]?.Replace("px", "")), Number(svg["height"]?.Replace("px", "")));
        var view = StyledElement.SplitWords(svg["viewBox"]?.Replace(',', ' ') ?? "");
        return new(width, height, Ratio(width, height) ?? (view.Length == 4 ? Ratio(Number(view[2]), Number(view[3])) : null));

        static float? Number(string? text) =>
            float.TryParse(text, CultureInfo.InvariantCulture, out var value) && value is >= 0 and < 1e8f ? value : null;
    }

    private static float? Ratio(float? width, float? height) => width / height is { } ratio && float.IsNormal(ratio) ? ratio : null;
}
