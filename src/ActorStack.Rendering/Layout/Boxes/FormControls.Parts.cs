using ActorStack.Rendering.Css.Selectors;
using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Parsing;
using ActorStack.Rendering.Style.Properties;
using ActorStack.Rendering.Style.Values;
using AngleSharp.Html.Dom;
using SkiaSharp;

namespace ActorStack.Rendering.Layout.Boxes;

// The insides of controls, which pages style through pseudo-elements. The user-agent sheet gives each of those a style.
internal sealed partial class FormControls
{
    private const float SliderWidth = 129, ThumbSize = 16;

    private static readonly string[] ContainerProperties = ["flex-flow", "grid", "gap", "place-content", "place-items"];

    private static bool HasGeneratedContent(StyledElement element) =>
        (element.StyleOf(PseudoElement.Before) ?? element.StyleOf(PseudoElement.After)) is not null;

    private ComputedStyle PlaceholderText(ComputedStyle placeholder)
    {
        var style = assembler.AnonymousStyle(placeholder, Display.Inline).Clone();
        style.Color = style.Color.WithAlpha((byte)(style.Color.Alpha * placeholder.Opacity));
        return style;
    }

    /// <summary>The legend of a flex or grid fieldset is not an item, so the items get a container of their own.</summary>
    private Box ItemsBelowLegend(ComputedStyle fieldset, List<Box> items)
    {
        var style = assembler.AnonymousStyle(fieldset, fieldset.Display <= Display.InlineFlex ? Display.Flex : Display.Grid).Clone();
        Array.ForEach(ContainerProperties, name => PropertyTable.Instance.Find(name)!.Copy(fieldset, style));
        return assembler.Create(style, null, items, isAnonymous: true);
    }

    private Box FilePicker(StyledElement element, ComputedStyle style)
    {
        var button = Part(element, PseudoElement.FileButton, Display.InlineBlock, own => [Line("Choose File", own)]);
        button.ForEach(box => box.Widget = box.Style is { HasAppearance: true, HasAuthorChrome: false } ? Widget.Button : Widget.None);
        var line = Line("No file chosen", style);
        line.Children.InsertRange(0, button);
        return Field(element, style, Widget.None, [line], new(Units.Snap(19 * style.FontSize), null, null));
    }

    private Box ColorWell(StyledElement element, ComputedStyle style, string value)
    {
        var color = new ValueReader(Tokenizer.Read(value), new()).Optional(ColorValues.Color, new CssColor(SKColors.Black));
        var swatch = Part(element, PseudoElement.ColorSwatch, Display.Block, adjust: own => own.BackgroundColor = color);
        var box = Control(element, style, Widget.Button, Part(element, PseudoElement.ColorWrapper, Display.Block, _ => swatch));
        box.Natural = new(44, 23, null);
        return box;
    }

    private Box Progress(StyledElement element, ComputedStyle style, IHtmlProgressElement progress)
    {
        if (style is { HasAppearance: true, HasAuthorChrome: false })
        {
            return Shape(element, style, Widget.Progress, 0, 0);
        }

        var width = Length.Percentage(100 * ControlValues.FractionOf(progress));
        var value = Part(element, PseudoElement.ProgressValue, Display.Block, adjust: own => own.Width = width);
        var box = Control(element, style, Widget.None, Part(element, PseudoElement.ProgressBar, Display.Block, _ => value));
        (box.Natural, box.CentersContent) = (new(0, 0, null), false);
        return box;
    }

    private Box Slider(StyledElement element, ComputedStyle style, IHtmlInputElement input)
    {
        var percent = (style.IsRtl ? -100 : 100) * ControlValues.FractionOf(input);
        var thumb = Part(element, PseudoElement.SliderThumb, Display.Block, adjust: own =>
        {
            (own.Position, own.Inset) = (Position.Relative, own.Inset with { Left = Length.Percentage(percent) });
            own.Translate = new(System.Numerics.Matrix4x4.Identity, new(Length.Percentage(-percent), default));
            if (own is { HasAppearance: true, HasAuthorChrome: false })
            {
                (own.Width, own.Height) = (Length.Px(ThumbSize), Length.Px(ThumbSize));
                own.BackgroundColor = own.AccentColor ?? new(ColorValues.Named("accentcolor")!.Value);
                own.TopLeftRadius = own.TopRightRadius = own.BottomRightRadius = own.BottomLeftRadius = LengthPair.Center;
            }
        });

        var track = Part(element, PseudoElement.SliderTrack, Display.Block, _ => thumb);
        var box = Control(element, style, Widget.None, track);
        box.Natural = new(SliderWidth, null, null);
        return box;
    }

    /// <summary>The box of a part, or none if the page hides it.</summary>
    private List<Box> Part(
        StyledElement element, PseudoElement part, Display display, Func<ComputedStyle, List<Box>>? children = null,
        Action<ComputedStyle>? adjust = null)
    {
        if (element.StyleOf(part) is not { Display: not Display.None } shared)
        {
            return [];
        }

        var style = shared.Clone();
        style.Display = style.IsAbsolute || style.IsFloating ? Display.Block : display;
        adjust?.Invoke(style);
        return [assembler.Create(style, null, children?.Invoke(style) ?? [])];
    }
}
