using ActorStack.Rendering.Css.Selectors;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Defaults;
using ActorStack.Rendering.Style.Values;
using AngleSharp.Html.Dom;

namespace ActorStack.Rendering.Layout.Boxes;

/// <summary>Form controls as they look before anyone touches them, at Chromium's sizes.</summary>
internal sealed partial class FormControls(BoxAssembler assembler)
{
    private const float ScrollbarWidth = 15;

    /// <summary>The box of a control that makes its own contents, or null for any other element.</summary>
    public Box? Create(StyledElement element, ComputedStyle style) => !element.IsHtml ? null : element.Element switch
    {
        IHtmlInputElement input => Input(element, style, input),
        IHtmlTextAreaElement area => TextArea(element, style, area.Value),
        IHtmlSelectElement => Select(element, style),
        IHtmlProgressElement progress => Progress(element, style, progress),
        IHtmlMeterElement => Shape(element, style, Widget.Meter, 0, 0),
        _ => null,
    };

    /// <summary>A button, a fieldset, or a checkbox that the page draws itself, around the boxes of its children.</summary>
    public Box Container(StyledElement element, ComputedStyle style, List<Box> children)
    {
        if (element.Tag != "fieldset")
        {
            var control = Control(element, style, Widget.Button, children, keepsDisplay: style.BlockifiesChildren);
            control.CentersContent &= element.Tag == "button";
            return control;
        }

        var legend = children.Find(child => child is { Source.Tag: "legend", IsBlockInFlow: true, Style.WasFloating: false });
        if (legend is null)
        {
            return assembler.Create(style.BlockifiesChildren ? style : AsContainer(style), element, children);
        }

        children.Remove(legend);
        var box = assembler.Create(AsContainer(style), element, style.BlockifiesChildren ? [ItemsBelowLegend(style, children)] : children);
        (box.Legend, legend.ShrinksToFit) = (legend, true);
        return box;
    }

    private Box? Input(StyledElement element, ComputedStyle style, IHtmlInputElement input) => element["type"]?.ToLowerInvariant() switch
    {
        "checkbox" or "radio" when !style.HasAppearance && HasGeneratedContent(element) => null,
        "checkbox" => Shape(element, style, Widget.Checkbox, 13, 13),
        "radio" => Shape(element, style, Widget.Radio, 13, 13),
        "range" => style.HasAppearance ? Shape(element, style, Widget.Range, SliderWidth, ThumbSize) : Slider(element, style, input),
        "color" => ColorWell(element, style, input.Value),
        "submit" => Button(element, style, "Submit"),
        "reset" => Button(element, style, "Reset"),
        "button" => Button(element, style, ""),
        "file" => FilePicker(element, style),
        "date" => Picker(element, style, input.Value, "mm/dd/yyyy"),
        "month" => Picker(element, style, input.Value, "--------- ----"),
        "week" => Picker(element, style, input.Value, "Week --, ----"),
        "time" => Picker(element, style, input.Value, "--:-- --"),
        "datetime-local" => Picker(element, style, input.Value, "mm/dd/yyyy, --:-- --"),
        "password" => TextField(element, style, new string('\u2022', input.Value.Length)),
        _ => TextField(element, style, input.Value),
    };

    private Box Button(StyledElement element, ComputedStyle style, string label) =>
        Control(element, style, Widget.Button, [Line(element["value"] ?? label, style)]);

    private Box TextField(StyledElement element, ComputedStyle style, string value)
    {
        var (average, widest) = CharacterWidths(style);
        var width = MathF.Ceiling((average * Count(element["size"], 20)) + Math.Max(0, widest - average));
        var (text, textStyle) = ValueOrPlaceholder(element, style, value);
        return Field(element, style, Widget.TextField, [Line(text.ReplaceLineEndings(""), textStyle)], new(width, null, null));
    }

    // Wide enough for its pattern and the picker's button.
    private Box Picker(StyledElement element, ComputedStyle style, string value, string pattern)
    {
        var width = assembler.Context.FontOf(style).Shape(pattern).GetAdvanceWidth(0, pattern.Length) + (2.8f * style.FontSize);
        return Field(
            element, style, Widget.TextField, [Line(value.Length > 0 ? value : pattern, style)], new(Units.Snap(width), null, null));
    }

    private Box TextArea(StyledElement element, ComputedStyle style, string value)
    {
        var width = MathF.Ceiling(CharacterWidths(style).Average * Count(element["cols"], 20)) + ScrollbarWidth;
        var (text, textStyle) = ValueOrPlaceholder(element, style, value);
        var size = new NaturalSize(width, assembler.Context.LineHeightOf(style) * Count(element["rows"], 2), null);
        var box = Field(element, style, Widget.TextField, [assembler.Text(text, textStyle)], size);
        box.CentersContent = false;
        return box;
    }

    private Box Select(StyledElement element, ComputedStyle style)
    {
        var font = assembler.Context.FontOf(style);
        var options = element.Descendants().Where(child => child.Tag == "option").ToList();
        var labels =
            options.ConvertAll(option => option["label"] ?? string.Join(' ', StyledElement.SplitWords(option.Element.TextContent)));
        var widest = MathF.Ceiling(options.Zip(labels, WidthOf).DefaultIfEmpty().Max());
        var rows = Count(element["size"], element.Has("multiple") ? 4 : 1);
        if (rows > 1)
        {
            var lines =
                options.Zip(labels, (option, label) => assembler.Create(option.Style ?? style, option, [assembler.Text(label, style)]));
            var size = new NaturalSize(widest + 4, rows * (MathF.Ceiling(style.FontSize * 1.2f) + 1), null);
            var list = Field(element, style, Widget.TextField, [.. lines], size);
            list.CentersContent = false;
            return list;
        }

        var shown = Math.Max(0, options.FindLastIndex(option => option.Element is IHtmlOptionElement { IsSelected: true }));
        var line = Line(labels.ElementAtOrDefault(shown) ?? "", style);
        line.Style.LineHeight = style.HasAppearance ? null : style.LineHeight;
        line.Style.Padding = style.HasAppearance ? new(Length.Px(1), Length.Px(16), Length.Px(1), Length.Px(4)) : default;
        var box = Field(element, style, Widget.Select, [line], new(widest + (style.HasAppearance ? 20 : 0), null, null));
        box.Widget = style is { HasAppearance: true, HasAuthorChrome: true } ? Widget.SelectArrow : box.Widget;
        return box;

        // The options of a group are indented by four spaces.
        float WidthOf(StyledElement option, string label) =>
            font.Shape(label).GetAdvanceWidth(0, label.Length) + (option.Parent!.Tag == "optgroup" ? 4 * font.Metrics.SpaceWidth : 0);
    }

    // Chromium distrusts the average width that certain families declare, installed or not, and counts in zeros for them.
    private (float Average, float Widest) CharacterWidths(ComputedStyle style)
    {
        var font = assembler.Context.FontOf(style).Metrics;
        return style.FontFamilies is [{ Name: "Helvetica" or "Lucida Grande" or "Times" or "Courier" or "Monaco" or "Geneva" }, ..]
            ? (font.ZeroWidth, 0)
            : (Math.Max(font.AverageCharWidth, MathF.Round(font.AverageCharWidth)), font.MaxCharWidth);
    }

    private static int Count(string? attribute, int fallback) => LegacyValues.Integer(attribute) is > 0 and var count ? count : fallback;

    private (string Text, ComputedStyle Style) ValueOrPlaceholder(StyledElement element, ComputedStyle style, string value) =>
        value.Length == 0 && element["placeholder"] is { } hint
            ? (hint, PlaceholderText(element.StyleOf(PseudoElement.Placeholder) ?? style))
            : (value, style);

    // The zero-width space gives an empty control its line and baseline.
    private Box Line(string text, ComputedStyle parent)
    {
        var style = assembler.AnonymousStyle(parent, Display.Block).Clone();
        (style.WhiteSpace, style.Wraps) = (WhiteSpaceCollapse.Preserve, false);
        return assembler.Create(style, null, [assembler.Text(text.Length > 0 ? text : "\u200B", style)], isAnonymous: true);
    }

    private Box Field(StyledElement element, ComputedStyle style, Widget widget, List<Box> children, NaturalSize size)
    {
        if (style.OverflowX == Overflow.Visible)
        {
            style = style.Clone();
            style.OverflowX = style.OverflowY = Overflow.Clip;
        }

        var box = Control(element, style, widget, children);
        box.Natural = size;
        return box;
    }

    private Box Shape(StyledElement element, ComputedStyle style, Widget widget, float width, float height)
    {
        if (style.HasAppearance && widget is Widget.Checkbox or Widget.Radio)
        {
            style = style.Clone();
            (style.Padding, style.BorderWidth) = (default, default);
        }

        var box = Control(element, style, widget, []);
        box.Natural = style.HasAppearance ? new NaturalSize(width, height, null).Scaled(style.Zoom) : new(0, 0, null);
        box.Widget = style.HasAppearance ? widget : Widget.None;
        return box;
    }

    private Box Control(StyledElement element, ComputedStyle style, Widget widget, List<Box> children, bool keepsDisplay = false)
    {
        var box = assembler.Create(keepsDisplay ? style : AsContainer(style), element, children);
        (box.ShrinksToFit, box.CentersContent) = (true, !keepsDisplay);
        box.Widget = style.HasAppearance && !style.HasAuthorChrome ? widget : Widget.None;
        return box;
    }

    private static ComputedStyle AsContainer(ComputedStyle style) =>
        style.Display == Display.Block
            ? style
            : BoxAssembler.WithDisplay(style, style.IsInlineLevel ? Display.InlineBlock : Display.Block);
}
