using System.Globalization;
using ActorStack.Core.Text;
using ActorStack.Pages.Scripts;
using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using AngleSharp.Dom;
using SkiaSharp;

namespace ActorStack.Pages.Dom;

/// <summary>The values that <c>getComputedStyle</c> gives.</summary>
internal static class ComputedValues
{
    private static readonly string[] SideNames = ["top", "right", "bottom", "left"];

    /// <summary>Null for a property that is not worked out here, whose inline value is then the best answer.</summary>
    public static string? Of(ScriptWindow window, IElement element, string name)
    {
        if (window.Layout.StyleOf(element) is not { } style)
        {
            // Nothing inside a hidden element is styled.
            return name == "display" && Tree.IsConnected(element) && JsStyle.InlineValue(element, name) is ""
                ? element.LocalName is "span" or "a" or "img" or "b" or "i" or "label" ? "inline" : "block"
                : null;
        }

        var words = name.Split('-');
        var side = Array.FindIndex(SideNames, words.Contains);
        return name switch
        {
            ['-', '-', ..] => style.Variables?[name] is { } tokens ? Write(tokens) : "",
            "width" or "height" => window.Layout.BoxOf(element) is { } box && style.Display != Display.Inline
                && (style.BoxSizing == BoxSizing.BorderBox ? box.Rect : box.ContentBox) is var rect
                    ? Pixels(name == "width" ? rect.Width : rect.Height)
                    : Write(name == "width" ? style.Width : style.Height),
            "margin" or "padding" => Shorten([.. SideNames.Select(each => Of(window, element, $"{name}-{each}"))]),
            "border-width" or "border-style" or "border-color" =>
                Shorten([.. SideNames.Select(each => Of(window, element, $"border-{each}-{words[1]}"))]),
            _ when side >= 0 => words switch
            {
                [_] => Write(At(style.Inset, side)),
                ["margin", _] => At(style.Margin, side) is { IsFixed: true } margin ? Write(margin) : "0px",
                ["padding", _] => Write(At(style.Padding, side)),
                ["border", _, "width"] => Pixels(At(style.BorderWidth, side)),
                ["border", _, "style"] => Codes.Of(At(style.BorderStyle, side)),
                ["border", _, "color"] => Write(style.Resolve(At(style.BorderColor, side))),
                _ => null,
            },
            _ => Keyword(style, name) ?? Measure(style, name),
        };
    }

    private static string? Keyword(ComputedStyle style, string name) => name switch
    {
        "display" => Codes.Of(style.Display),
        "position" => Codes.Of(style.Position),
        "float" => Codes.Of(style.Float),
        "visibility" => Codes.Of(style.Visibility),
        "overflow" or "overflow-x" => Codes.Of(style.OverflowX),
        "overflow-y" => Codes.Of(style.OverflowY),
        "box-sizing" => Codes.Of(style.BoxSizing),
        "direction" => Codes.Of(style.Direction),
        "text-align" => Codes.Of(style.TextAlign),
        "text-transform" => Codes.Of(style.TextTransform),
        "font-style" => Codes.Of(style.FontSlant),
        "flex-direction" => Codes.Of(style.FlexDirection),
        "pointer-events" => style.IgnoresPointer ? "none" : "auto",
        "white-space" => style.CollapsesSpaces ? style.Wraps ? "normal" : "nowrap" : style.Wraps ? "pre-wrap" : "pre",
        "font-family" => string.Join(", ",
            style.FontFamilies.Select(family => family.Name.Contains(' ', StringComparison.Ordinal) ? $"\"{family.Name}\"" : family.Name)),
        "background-image" => style.Background.Images is [UrlImage image, ..] ? $"url(\"{image.Url}\")" : "none",

        // Nothing is ever animated, so a script that waits for as long as these say does not wait.
        "transition-duration" or "transition-delay" or "animation-duration" or "animation-delay" => "0s",
        "animation-name" => "none",
        "transition-property" => "all",
        "transform" or "filter" or "perspective" when !style.HasTransform => "none",
        _ => null,
    };

    private static string? Measure(ComputedStyle style, string name) => name switch
    {
        "color" => Write(style.Color),
        "background-color" => Write(style.Resolve(style.BackgroundColor)),
        "opacity" => Number(style.Opacity),
        "z-index" => style.ZIndex is { } index ? Number(index) : "auto",
        "font-size" => Pixels(style.FontSize),
        "font-weight" => Number(style.FontWeight),
        "line-height" => style.LineHeight is { } line ? Pixels(line.IsFactor ? line.Value * style.FontSize : line.Value) : "normal",
        "min-width" => Write(style.MinWidth),
        "min-height" => Write(style.MinHeight),
        "max-width" => Write(style.MaxWidth),
        "max-height" => Write(style.MaxHeight),
        _ => null,
    };

    /// <summary>Four sides in as few values as say the same.</summary>
    private static string Shorten(string?[] sides) =>
        string.Join(' ', sides[..(sides[3] != sides[1] ? 4 : sides[2] != sides[0] ? 3 : sides[1] != sides[0] ? 2 : 1)]);

    private static T At<T>(Sides<T> sides, int side) =>
        side switch { 0 => sides.Top, 1 => sides.Right, 2 => sides.Bottom, _ => sides.Left };

    private static string Number(float value) => value.ToString("0.###", CultureInfo.InvariantCulture);

    private static string Pixels(float value) => $"{Number(value)}px";

    private static string Write(Length length) =>
        length.IsFixed ? Pixels(length.Pixels) : length.HasPercent ? $"{Number(length.Percent)}%" : Codes.Of(length.Kind);

    private static string Write(SKColor color) => color.Alpha == 255
        ? $"rgb({color.Red}, {color.Green}, {color.Blue})"
        : $"rgba({color.Red}, {color.Green}, {color.Blue}, {Number(MathF.Round(color.Alpha / 255f, 2))})";

    private static string Write(Token[] tokens) => string.Concat(tokens.Select(token => (token.AfterSpace ? " " : "") + token.Type switch
    {
        TokenType.Function or TokenType.Parentheses => $"{token.Text}({Write(token.Children)})",
        TokenType.Hash => $"#{token.Text}",
        TokenType.String => $"\"{token.Text}\"",
        TokenType.Url => $"url({token.Text})",
        TokenType.Number => Number(token.Number),
        TokenType.Percentage => $"{Number(token.Number)}%",
        TokenType.Dimension => Number(token.Number) + token.Text,
        _ => token.Text,
    })).TrimStart();
}
