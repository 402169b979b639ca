using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Style.Parsing;

/// <summary>The values of the box model's properties, and of alignment.</summary>
internal static class BoxValues
{
    public static Display Display(this ValueReader reader) =>
        reader.OneOrMore(r => r.Expect(TokenType.Ident).Name).Order().ToArray() switch
        {
            ["-webkit-flex"] or ["block", "flex"] => Values.Display.Flex,
            ["-webkit-inline-flex"] or ["flex", "inline"] => Values.Display.InlineFlex,
            ["flow"] or ["block", "flow"] => Values.Display.Block,
            ["ruby" or "ruby-text"] or ["flow", "inline"] => Values.Display.Inline,
            ["block", "flow-root"] => Values.Display.FlowRoot,
            ["flow-root", "inline"] => Values.Display.InlineBlock,
            ["block", "grid"] => Values.Display.Grid,
            ["grid", "inline"] => Values.Display.InlineGrid,
            ["block", "table"] => Values.Display.Table,
            ["inline", "table"] => Values.Display.InlineTable,
            ["block" or "flow", .., "list-item"] => Values.Display.ListItem,
            [_] => Again(reader).Keyword<Display>(),
            _ => reader.Fail<Display>(),
        };

    /// <summary>A preferred or minimum size.</summary>
    public static Length Size(this ValueReader reader) => reader.Accept("auto") ? Length.Auto : SizeOrKeyword(reader);

    public static Length MaxSize(this ValueReader reader) => reader.Accept("none") ? Length.None : SizeOrKeyword(reader);

    /// <summary>Whole pixels, and never rounded down to nothing.</summary>
    public static float LineWidth(this ValueReader reader) =>
        reader.Accept("thin") ? 1 : reader.Accept("medium") ? 3 : reader.Accept("thick") ? 5
        : reader.NonNegativePixels() is > 0 and var width ? Math.Max(1, MathF.Floor(width + 0.001f)) : 0;

    public static BorderStyle LineStyle(this ValueReader reader) =>
        reader.Keyword<BorderStyle>() is not BorderStyle.Auto and var style ? style : reader.Fail<BorderStyle>();

    public static AspectRatio AspectRatio(this ValueReader reader)
    {
        var isAuto = reader.Accept("auto");
        var ratio = isAuto && reader.AtEnd ? 0 : reader.NonNegativeNumber() / (reader.Accept('/') ? reader.NonNegativeNumber() : 1);
        isAuto |= reader.Accept("auto");
        return float.IsNormal(ratio) ? new(ratio, isAuto) : new(null, PrefersNatural: true);
    }

    public static float Zoom(this ValueReader reader)
    {
        var zoom = reader.Accept("normal") ? 1 : reader.NumberOrPercent();
        reader.Require(zoom >= 0);
        return zoom > 0 ? zoom : 1;
    }

    /// <summary>No box has been laid out before, so <c>auto</c> has no size to remember.</summary>
    public static float ContainedSize(this ValueReader reader)
    {
        reader.Accept("auto");
        return reader.Accept("none") ? 0 : reader.NonNegativePixels();
    }

    public static Containment Containment(this ValueReader reader) => reader.OneOrMore(r => r.Next().Keyword switch
    {
        "none" or "style" => Values.Containment.None,
        "layout" => Values.Containment.Layout,
        "paint" => Values.Containment.Paint,
        "inline-size" => Values.Containment.InlineSize,
        "size" => Values.Containment.InlineSize | Values.Containment.BlockSize,
        "content" => Values.Containment.Layout | Values.Containment.Paint,
        "strict" => Values.Containment.Layout | Values.Containment.Paint | Values.Containment.InlineSize | Values.Containment.BlockSize,
        _ => r.Fail<Containment>(),
    }).Aggregate((a, b) => a | b);

    public static Alignment ContentAlignment(this ValueReader reader) =>
        Alignment(reader) is { Keyword: not (AlignKeyword.Auto or AlignKeyword.SelfStart or AlignKeyword.SelfEnd) } alignment
            ? alignment
            : reader.Fail<Alignment>();

    public static Alignment SelfAlignment(this ValueReader reader) =>
        Alignment(reader) is { Keyword: < AlignKeyword.SpaceBetween } alignment ? alignment : reader.Fail<Alignment>();

    private static Alignment Alignment(ValueReader reader)
    {
        if (reader.Try(r => r.Flag("last", "first"), out var isLast))
        {
            reader.Require(reader.Accept("baseline"));
            return new(isLast ? AlignKeyword.LastBaseline : AlignKeyword.Baseline);
        }

        reader.Try(r => r.Flag("safe", "unsafe", "legacy"), out var isSafe);
        return new(reader.Keyword<AlignKeyword>(), isSafe);
    }

    private static Length SizeOrKeyword(ValueReader reader) => reader.Current.Type != TokenType.Ident
        ? reader.NonNegativeLength()
        : new(reader.Next().Name.Replace("-webkit-", "") switch
        {
            "min-content" => LengthKind.MinContent,
            "max-content" => LengthKind.MaxContent,
            "fit-content" => LengthKind.FitContent,
            "stretch" or "fill-available" => LengthKind.Stretch,
            _ => reader.Fail<LengthKind>(),
        });

    private static ValueReader Again(ValueReader reader)
    {
        reader.Rewind(0);
        return reader;
    }
}
