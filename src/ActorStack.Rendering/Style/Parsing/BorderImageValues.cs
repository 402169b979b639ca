using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Style.Properties;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Style.Parsing;

/// <summary>The values of <c>border-image</c> and its parts.</summary>
internal static class BorderImageValues
{
    public static (Length[] Sides, bool Fills) Slice(ValueReader reader)
    {
        var fills = reader.Accept("fill");
        var sides = reader.FourSides(r =>
            r.Current.Type == TokenType.Percentage ? r.NonNegativeLength() : Length.Px(r.NonNegativeNumber()));
        return (sides, fills || reader.Accept("fill"));
    }

    public static BorderImageLength[] Widths(ValueReader reader) => reader.FourSides(r => r.Accept("auto") ? new(Length.Auto) : Side(r));

    public static BorderImageLength[] Outsets(ValueReader reader) =>
        reader.FourSides(r => Side(r) is { Size.IsFixed: true } outset ? outset : r.Fail<BorderImageLength>());

    public static (BorderImageRepeat X, BorderImageRepeat Y) Repeat(ValueReader reader)
    {
        var x = reader.Keyword<BorderImageRepeat>();
        return (x, reader.Optional(r => r.Keyword<BorderImageRepeat>(), x));
    }

    /// <summary>The shorthand: source, slice, widths, outsets and repeat.</summary>
    public static object?[] All(ValueReader reader)
    {
        object? source = Shorthand.Omitted, slice = source, widths = source, outsets = source, repeat = source;
        while (!reader.AtEnd)
        {
            if (source == Shorthand.Omitted && reader.Try(ImageValues.Image, out var image))
            {
                source = image;
            }
            else if (repeat == Shorthand.Omitted && reader.Try(Repeat, out var modes))
            {
                repeat = modes;
            }
            else
            {
                reader.Require(slice == Shorthand.Omitted);
                slice = Slice(reader);
                widths = reader.Accept('/') && !reader.Current.Is('/') ? Widths(reader) : widths;
                outsets = reader.Accept('/') ? Outsets(reader) : outsets;
            }
        }

        return [source, slice, widths, outsets, repeat];
    }

    private static BorderImageLength Side(ValueReader reader) =>
        reader.Try(NumericValues.NonNegativeNumber, out var factor) ? new(default, factor) : new(reader.NonNegativeLength());
}
