using ActorStack.Rendering.Css;
using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Style.Parsing;

/// <summary>Shadows, filters and clipping shapes.</summary>
internal static class EffectValues
{
    public static Shadow[] Shadows(this ValueReader reader) => reader.Accept("none") ? [] : reader.CommaSeparated(Shadow);

    public static Filter[] Filters(this ValueReader reader) => reader.Accept("none") ? [] : reader.OneOrMore(Filter);

    public static Sides<Length>? ClipRect(this ValueReader reader)
    {
        if (reader.Accept("auto"))
        {
            return null;
        }

        reader.Require(reader.Current.IsFunction("rect"));
        return reader.Inside(r => new Sides<Length>(Edge(r), Edge(r), Edge(r), Edge(r)));

        static Length Edge(ValueReader r)
        {
            var edge = r.Accept("auto") ? Length.Auto : Length.Px(r.Pixels());
            r.Accept(',');
            return edge;
        }
    }

    public static ClipShape? ClipPath(this ValueReader reader)
    {
        if (reader.Accept("none"))
        {
            return null;
        }

        if (StyleSheetParser.UrlIn(reader.Current) is { } url && reader.Next().Type != TokenType.String)
        {
            return url is ['#', .. var id] ? new ElementShape(id) : null;
        }

        var area = reader.Optional(r => r.Keyword<BoxArea>(), BoxArea.BorderBox);
        var shape = reader.AtEnd ? new BoxAreaShape() : BasicShape(reader);
        return shape is null ? null : shape with { Area = reader.Optional(r => r.Keyword<BoxArea>(), area) };
    }

    private static ClipShape? BasicShape(ValueReader reader)
    {
        var name = reader.Current.Type == TokenType.Function ? reader.Current.Name : "";
        return reader.Inside<ClipShape>(r => name switch
        {
            "inset" when r.FourSides(NumericValues.LengthOrPercent) is var sides => new InsetShape(
                new(sides[0], sides[1], sides[2], sides[3]),
                r.Accept("round") ? r.OneOrMore(NumericValues.NonNegativeLength)[0] : default),
            "circle" or "ellipse" when r.Optional(Radius, Length.Auto) is var x => new EllipseShape(
                name == "circle", new(x, r.Optional(Radius, x)), r.Accept("at") ? r.Point() : LengthPair.Center),
            "polygon" when IsEvenOdd(r) is var evenOdd =>
                new PolygonShape(r.CommaSeparated(point => new LengthPair(point.LengthOrPercent(), point.LengthOrPercent())), evenOdd),
            "path" when IsEvenOdd(r) is var evenOdd => new PathShape(r.Expect(TokenType.String).Text, evenOdd),
            _ => r.Fail<ClipShape>(),
        });

        static Length Radius(ValueReader r) => r.Accept("closest-side") ? Length.Auto : r.NonNegativeLength();
    }

    private static bool IsEvenOdd(ValueReader reader)
    {
        reader.Require(!reader.Try(r => r.Flag("evenodd", "nonzero"), out var evenOdd) || reader.Accept(','));
        return evenOdd;
    }

    private static Shadow Shadow(ValueReader reader)
    {
        var inset = reader.Accept("inset");
        var color = reader.Optional(ColorValues.Color, CssColor.Current);
        inset |= reader.Accept("inset");
        var (x, y) = (reader.Pixels(), reader.Pixels());
        var spread = reader.Try(NumericValues.NonNegativePixels, out var blur) ? reader.Optional(NumericValues.Pixels, 0) : 0;
        inset |= reader.Accept("inset");
        return new(x, y, blur, spread, reader.Optional(ColorValues.Color, color), inset | reader.Accept("inset"));
    }

    private static Filter Filter(ValueReader reader)
    {
        var name = new ValueReader([new(TokenType.Ident, reader.Current.Name)], reader.Context);
        var kind = name.Keyword<FilterKind>();
        reader.Require(name.Succeeded && reader.Current.Type == TokenType.Function);
        return reader.Inside<Filter>(r => kind switch
        {
            FilterKind.DropShadow => new(kind, 0, Shadow(r)),
            FilterKind.Blur => new(kind, r.Optional(NumericValues.NonNegativePixels, 0)),
            FilterKind.HueRotate => new(kind, r.Optional(NumericValues.Angle, 0)),
            _ => new(kind, r.Optional(amount => amount.NumberOrPercent(), 1)),
        });
    }
}
