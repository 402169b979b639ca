using ActorStack.Rendering.Css;
using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Style.Parsing;

/// <summary>Images and gradients.</summary>
internal static class ImageValues
{
    /// <summary>Null for <c>none</c>, and for a URL that cannot be loaded.</summary>
    public static CssImage? Image(this ValueReader reader)
    {
        var token = reader.Current;
        if (token.Type == TokenType.Url || token.IsFunction("url"))
        {
            return FromUrl(reader);
        }

        if (token.Type != TokenType.Function)
        {
            return reader.Accept("none") ? null : reader.Fail<CssImage>();
        }

        var (isPrefixed, repeating) = (token.Name.StartsWith("-webkit-", StringComparison.Ordinal), token.Name.Contains("repeating-"));
        return reader.Inside(inner => token.Name.Replace("-webkit-", "").Replace("repeating-", "") switch
        {
            "linear-gradient" => WithMixing(inner, r => Linear(r, repeating, isPrefixed)),
            "radial-gradient" => WithMixing(inner, r => Radial(r, repeating)),
            "conic-gradient" => WithMixing(inner, r => Conic(r, repeating)),
            "image-set" => inner.CommaSeparated(Candidate).MinBy(candidate => Math.Abs(candidate.Density - 1)).Image,
            _ => inner.Fail<CssImage>(),
        });
    }

    // A bare fragment names an element of the page, such as an SVG mask, and not the page as an image.
    private static UrlImage? FromUrl(ValueReader reader) =>
        StyleSheetParser.UrlIn(reader.Next()) is [not '#', ..] reference && reader.Context.Sheet.Resolve(reference) is { } url
        ? new(url)
        : null;

    private static (CssImage? Image, float Density) Candidate(ValueReader reader)
    {
        var image = reader.Current.Type == TokenType.String ? FromUrl(reader) : reader.Image();
        var density = 1f;
        while (!reader.AtEnd && !reader.Current.Is(','))
        {
            density = reader.Next() is { Type: TokenType.Dimension } resolution ? resolution.Number : density;
        }

        return (image, density);
    }

    private static LinearGradient Linear(ValueReader reader, bool repeating, bool isPrefixed)
    {
        var (angle, x, y) = (180f, 0, 0);
        if (reader.Try(NumericValues.Angle, out var given))
        {
            angle = isPrefixed ? 90 - given : given;
        }
        else if (isPrefixed || reader.Accept("to"))
        {
            // The prefixed form names the side where the gradient begins.
            var sign = isPrefixed ? -1 : 1;
            for (var i = 0; i < 2; i++)
            {
                x = reader.Accept("left") ? -sign : reader.Accept("right") ? sign : x;
                y = reader.Accept("top") ? -sign : reader.Accept("bottom") ? sign : y;
            }

            angle = x != 0 ? 180 - (x * 90) : y < 0 ? 0 : 180;
        }

        var isCorner = x != 0 && y != 0;
        return new(Stops(reader, NumericValues.LengthOrPercent), repeating, angle, isCorner ? x : 0, isCorner ? y : 0);
    }

    private static RadialGradient Radial(ValueReader reader, bool repeating)
    {
        var isCircle = reader.Optional<bool?>(Shape, null);
        var radii = reader.Optional(r => r.OneOrMore(NumericValues.NonNegativeLength), []);
        var extent = radii.Length > 0 ? RadialExtent.Explicit : reader.Optional(r => r.Keyword<RadialExtent>(), default);
        isCircle = reader.Optional(Shape, isCircle);
        var center = reader.Accept("at") ? reader.Point() : LengthPair.Center;
        var size = radii.Length > 0 ? new LengthPair(radii[0], radii[^1]) : default;
        return new(Stops(reader, NumericValues.LengthOrPercent), repeating, isCircle ?? radii.Length == 1, extent, size, center);

        static bool? Shape(ValueReader reader) => reader.Flag("circle", "ellipse");
    }

    private static ConicGradient Conic(ValueReader reader, bool repeating)
    {
        var from = reader.Accept("from") ? reader.Angle() : 0;
        var center = reader.Accept("at") ? reader.Point() : LengthPair.Center;
        var stops =
            Stops(reader, r => Length.Percentage(r.Try(NumericValues.Angle, out var angle) ? angle / 3.6f : r.NumberOrPercent(100)));
        return new(stops, repeating, from, center);
    }

    // The colour space stands before or after the gradient's shape, so it is taken out before the rest is read.
    private static Gradient WithMixing(ValueReader reader, Parser<Gradient> parser)
    {
        var start = Array.FindIndex(reader.Tokens, token => token.Keyword == "in");
        if (start < 0)
        {
            return parser(reader);
        }

        reader.Rewind(start);
        var mixing = reader.Mixing();
        reader.Require(start > 0 || reader.Accept(',') || !reader.AtEnd);
        var rest = new ValueReader([.. reader.Tokens[..start], .. reader.Rest()], reader.Context);
        var gradient = parser(rest);
        reader.Require(rest.Succeeded);
        return gradient with { Mixing = mixing };
    }

    private static GradientStop[] Stops(ValueReader reader, Parser<Length> position)
    {
        reader.Require(reader.Position == 0 || reader.Accept(','));
        GradientStop[] stops = [.. reader.CommaSeparated(Stop).SelectMany(stop => stop)];
        reader.Require(stops[0].Color is not null && stops[^1].Color is not null);
        return stops.Length == 1 ? [stops[0], stops[0]] : stops;

        GradientStop[] Stop(ValueReader r) => r.Try(ColorValues.Color, out var color)
            ? Array.ConvertAll(r.Optional(inner => inner.OneOrMore(position), [Length.Auto]), at => new GradientStop(color, at))
            : [new(null, position(r))];
    }
}
