using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Style.Parsing;

/// <summary>Positions, and the parts of a background or mask layer.</summary>
internal static class BackgroundValues
{
    /// <summary>A position of one to four values.</summary>
    public static LengthPair Point(this ValueReader reader)
    {
        if (reader.Try(EdgesWithOffsets, out var offset))
        {
            return offset;
        }

        var (first, firstAxis) = Coordinate(reader);
        var (second, secondAxis) = reader.Optional(Coordinate, (Length.Percentage(50), 'c'));
        var swapped = firstAxis == 'y' || secondAxis == 'x';
        reader.Require(!swapped || (firstAxis is 'y' or 'c' && secondAxis is 'x' or 'c'));
        return swapped ? new(second, first) : new(first, second);
    }

    /// <summary>A length, or an edge with an optional distance from it.</summary>
    public static Length Offset(this ValueReader reader) => EdgeWithOffset(reader).Value;

    public static BackgroundSize BackgroundSize(this ValueReader reader)
    {
        var kind = reader.Accept("cover") ? BackgroundSizeKind.Cover : reader.Accept("contain") ? BackgroundSizeKind.Contain : default;
        return kind == default ? new(kind, Side(reader), reader.Optional(Side, Length.Auto)) : new(kind, Length.Auto, Length.Auto);

        static Length Side(ValueReader r) => r.Accept("auto") ? Length.Auto : r.NonNegativeLength();
    }

    public static (BackgroundRepeat X, BackgroundRepeat Y) Repeat(this ValueReader reader)
    {
        if (reader.Current.Keyword is "repeat-x" or "repeat-y")
        {
            return reader.Next().Name == "repeat-x" ? (default, BackgroundRepeat.NoRepeat) : (BackgroundRepeat.NoRepeat, default);
        }

        var x = reader.Keyword<BackgroundRepeat>();
        return (x, reader.Optional(r => r.Keyword<BackgroundRepeat>(), x));
    }

    /// <summary>Skia has the same names for the modes from Screen on.</summary>
    public static SKBlendMode BlendMode(this ValueReader reader) => reader.Accept("normal") ? SKBlendMode.SrcOver
        : reader.Accept("plus-lighter") ? SKBlendMode.Plus
        : reader.Keyword<SKBlendMode>() is >= SKBlendMode.Screen and var mode ? mode : reader.Fail<SKBlendMode>();

    /// <summary>The keywords of <c>mask-composite</c>, and those of its prefixed form.</summary>
    public static SKBlendMode MaskComposite(this ValueReader reader) => reader.Next().Keyword switch
    {
        "add" or "source-over" => SKBlendMode.SrcOver,
        "subtract" or "source-out" => SKBlendMode.SrcOut,
        "intersect" or "source-in" or "destination-in" => SKBlendMode.SrcIn,
        "exclude" or "xor" => SKBlendMode.Xor,
        "destination-out" => SKBlendMode.DstOut,
        _ => reader.Fail<SKBlendMode>(),
    };

    /// <summary>The <c>background</c> or <c>mask</c> shorthand.</summary>
    public static (ImageLayers Layers, CssColor Color) Layers(this ValueReader reader, BoxArea origin)
    {
        var initial = new ImageLayers(origin);
        var parsed = reader.CommaSeparated(r => Layer(r, initial[0]));
        reader.Require(parsed[..^1].All(layer => layer.Color is null));
        var layers = initial with
        {
            Images = Each(layer => layer.Image),
            PositionsX = Each(layer => layer.Position.X),
            PositionsY = Each(layer => layer.Position.Y),
            Sizes = Each(layer => layer.Size),
            Repeats = Each(layer => (layer.RepeatX, layer.RepeatY)),
            Origins = Each(layer => layer.Origin),
            Clips = Each(layer => layer.Clip),
            Attachments = Each(layer => layer.Attachment),
            Blends = Each(layer => layer.Blend),
        };
        return (layers, parsed[^1].Color ?? default);

        T[] Each<T>(Func<ImageLayer, T> part) => Array.ConvertAll(parsed, entry => part(entry.Layer));
    }

    private static (ImageLayer Layer, CssColor? Color) Layer(ValueReader reader, ImageLayer layer)
    {
        CssColor? color = null;
        var (seen, isMask) = (new HashSet<string>(), layer.Origin == BoxArea.BorderBox);
        do
        {
            if (Once("image", ImageValues.Image, out var image))
            {
                layer = layer with { Image = image };
            }
            else if (Once("position", Point, out var position))
            {
                layer = layer with { Position = position, Size = reader.Accept('/') ? reader.BackgroundSize() : layer.Size };
            }
            else if (Once("repeat", Repeat, out var repeat))
            {
                layer = layer with { RepeatX = repeat.X, RepeatY = repeat.Y };
            }
            else if (Once("attachment", r => r.Keyword<BackgroundAttachment>(), out var attachment))
            {
                layer = layer with { Attachment = attachment };
            }
            else if (isMask && Once("composite", MaskComposite, out var blend))
            {
                layer = layer with { Blend = blend };
            }
            else if (reader.Try(r => r.Keyword<BoxArea>(), out var area))
            {
                layer = layer with { Origin = area != BoxArea.Text && seen.Add("origin") ? area : layer.Origin, Clip = area };
            }
            else
            {
                color = color is null ? reader.Color() : reader.Fail(color);
            }
        }
        while (!reader.AtEnd && !reader.Current.Is(','));
        return (layer, color);

        bool Once<T>(string part, Parser<T> parser, out T value) =>
            reader.Try(parser, out value) && (seen.Add(part) || reader.Fail(false));
    }

    // The axis is x or y for an edge, c for the centre, and a space for a length.
    private static (Length Value, char Axis) Coordinate(ValueReader reader) =>
        reader.Accept("left") ? (Length.Percentage(0), 'x')
        : reader.Accept("right") ? (Length.Percentage(100), 'x')
        : reader.Accept("top") ? (Length.Percentage(0), 'y')
        : reader.Accept("bottom") ? (Length.Percentage(100), 'y')
        : reader.Accept("center") ? (Length.Percentage(50), 'c')
        : (reader.LengthOrPercent(), ' ');

    private static (Length Value, char Axis) EdgeWithOffset(ValueReader reader)
    {
        var (edge, axis) = Coordinate(reader);
        if (axis is not ('x' or 'y') || !reader.Try(NumericValues.LengthOrPercent, out var offset))
        {
            return (edge, axis);
        }

        return (edge.Percent == 0 ? offset : new(LengthKind.Percentage, Formula: basis => basis - offset.Resolve(basis)), axis);
    }

    private static LengthPair EdgesWithOffsets(ValueReader reader)
    {
        var start = reader.Position;
        var (first, second) = (EdgeWithOffset(reader), EdgeWithOffset(reader));
        reader.Require(reader.Position - start > 2 && first.Axis != ' ' && second.Axis != ' ' && first.Axis != second.Axis);
        return first.Axis == 'y' || second.Axis == 'x' ? new(second.Value, first.Value) : new(first.Value, second.Value);
    }
}
