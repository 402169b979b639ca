using System.Globalization;
using System.Numerics;
using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Style.Parsing;

/// <summary>Colours in every notation of CSS Color 4, and <c>color-mix()</c>. All end as 8-bit sRGB.</summary>
internal static class ColorValues
{
    public static CssColor Color(this ValueReader reader)
    {
        if (reader.Accept("currentcolor"))
        {
            return CssColor.Current;
        }

        if (reader.Current.Type == TokenType.Function)
        {
            var function = reader.Current.Name;
            return reader.Inside(inner => function switch
            {
                "light-dark" => inner.CommaSeparated(Color) is [var light, var dark]
                    ? inner.Context.IsDark ? dark : light
                    : inner.Fail<CssColor>(),
                "color-mix" => Pack(Mix(inner)),
                _ => Pack(Function(function, inner)),
            });
        }

        var token = reader.Next();
        var color = token.Type switch
        {
            TokenType.Hash => FromHex(token.Text),
            TokenType.Ident when InDarkScheme(token.Name) is { } dark && reader.Context.IsDark => dark,
            TokenType.Ident when Named(token.Name) is { } named => named,
            TokenType.Ident when reader.Context.AllowsQuirks && token.Text.Length is 3 or 6 => FromHex(token.Text),
            TokenType.Number or TokenType.Dimension when reader.Context.AllowsQuirks && (token.Digits + token.Text).Length <= 6 =>
                FromHex((token.Digits + token.Text).PadLeft(6, '0')),
            _ => null,
        };
        return new(color ?? reader.Fail<SKColor>());
    }

    /// <summary>A colour with <c>currentcolor</c> replaced at once.</summary>
    public static SKColor ResolvedColor(this ValueReader reader) =>
        reader.Color() is { IsCurrent: false } color ? color.Value : reader.Context.Basis.Color;

    /// <summary>The <c>in</c> clause of a gradient or of <c>color-mix()</c>, if one comes next.</summary>
    public static ColorMixing? Mixing(this ValueReader reader)
    {
        if (!reader.Accept("in"))
        {
            return null;
        }

        var space = ColorSpace.Named(reader.Next().Name) ?? reader.Fail(ColorSpace.Srgb);
        var way = reader.Peek(1).Keyword == "hue" ? reader.Next().Name : null;
        reader.Accept("hue");
        return new(space, TakesLongWay: way == "longer");
    }

    public static SKColor? Named(string name) => name switch
    {
        "transparent" => 0x00000000,
        "canvas" or "field" or "window" or "highlighttext" or "accentcolortext" or "menu" or "infobackground" => 0xFFFFFFFF,
        "canvastext" or "fieldtext" or "buttontext" or "windowtext" or "marktext" or "menutext" or "infotext" or "captiontext" =>
            0xFF000000,
        "buttonface" or "threedface" or "buttonhighlight" or "buttonshadow" => 0xFFEFEFEF,
        "buttonborder" or "threedshadow" or "threeddarkshadow" or "threedhighlight" or "threedlightshadow" => 0xFF767676,
        "linktext" or "-webkit-link" => 0xFF0000EE,
        "visitedtext" => 0xFF551A8B,
        "activetext" => 0xFFFF0000,
        "graytext" => 0xFF808080,
        "highlight" or "accentcolor" => 0xFF0075FF,
        "mark" => 0xFFFFFF00,
        _ => System.Drawing.Color.FromName(name.Replace("grey", "gray")) is { IsKnownColor: true, IsSystemColor: false } known
            ? new SKColor((uint)known.ToArgb())
            : (SKColor?)null,
    };

    public static SKColor? InDarkScheme(string name) => name switch
    {
        "canvas" => 0xFF121212,
        "field" => 0xFF3B3B3B,
        "buttonface" => 0xFF6B6B6B,
        "canvastext" or "fieldtext" or "buttontext" => 0xFFFFFFFF,
        "linktext" => 0xFF9E9EFF,
        _ => (SKColor?)null,
    };

    private static SKColor? FromHex(string digits)
    {
        digits = digits.Length is 3 or 4 ? string.Concat(digits.Select(digit => new string(digit, 2))) : digits;
        return digits.Length is 6 or 8 && uint.TryParse(digits.PadRight(8, 'f'), NumberStyles.AllowHexSpecifier, null, out var rgba)
            ? new SKColor(uint.RotateRight(rgba, 8))
            : (SKColor?)null;
    }

    public static CssColor Pack(Vector4 color)
    {
        var bytes = (Vector4.Clamp(color, Vector4.Zero, Vector4.One) * 255) + new Vector4(0.5001f);
        return new(new SKColor((byte)bytes.X, (byte)bytes.Y, (byte)bytes.Z, (byte)bytes.W));
    }

    public static Vector4 Unpack(SKColor color) => new Vector4(color.Red, color.Green, color.Blue, color.Alpha) / 255;

    private static Vector4 Function(string name, ValueReader reader)
    {
        Vector4? origin = reader.Accept("from") ? Unpack(reader.ResolvedColor()) : null;
        var space = ColorSpace.Named(name == "color" ? reader.Next().Name : name.TrimEnd('a')) ?? reader.Fail(ColorSpace.Srgb);
        var channels = origin is { } from
            ? new ValueReader(Substitute(reader.Rest(), space, new(space.FromSrgb(from.AsVector3()), from.W)), reader.Context)
            : reader;
        var usesCommas = channels.Peek(1).Is(',');
        channels.Require(!usesCommas || HasLegacyTypes(channels.Tokens, space));
        var values = Vector3.Zero;
        for (var i = 0; i < 3; i++)
        {
            channels.Require(i == 0 || !usesCommas || channels.Accept(','));
            values[i] = channels.Accept("none") ? 0
                : i == space.HueIndex && channels.Try(NumericValues.Angle, out var hue) ? hue
                : channels.NumberOrPercent(space.Range[i]);
        }

        var alpha = !channels.Accept(usesCommas ? ',' : '/') ? origin?.W ?? 1 : channels.Accept("none") ? 0 : channels.NumberOrPercent();
        reader.Require(channels.Succeeded);
        return new(space.ToSrgb(values), alpha);
    }

    // With commas, red, green and blue are all numbers or all percentages, and saturation and lightness are percentages.
    private static bool HasLegacyTypes(Token[] arguments, ColorSpace space)
    {
        var literals = arguments.Take((space.HueIndex == 0 ? 2 : 0)..5).Select(token => token.Type).ToList();
        return !literals.Contains(TokenType.Number) || (space.HueIndex < 0 && !literals.Contains(TokenType.Percentage));
    }

    // In a relative colour, the channels' names stand for the origin's values.
    private static Token[] Substitute(Token[] tokens, ColorSpace space, Vector4 origin) => Array.ConvertAll(tokens, token => token switch
    {
        { Keyword: "alpha" } => new(TokenType.Number) { Number = origin.W },
        { Keyword: [var letter] } when space.Channels.Contains(letter) =>
            new(TokenType.Number) { Number = origin[space.Channels.IndexOf(letter)] },
        { Children: not [] } => new(token.Type, token.Text) { Children = Substitute(token.Children, space, origin) },
        _ => token,
    });

    private static Vector4 Mix(ValueReader reader)
    {
        var mixing = reader.Mixing() ?? reader.Fail(ColorMixing.Default);
        var (first, firstShare) = Ingredient(reader);
        var (second, secondShare) = Ingredient(reader);
        var (a, b) = (firstShare ?? 1 - secondShare ?? 0.5f, secondShare ?? 1 - firstShare ?? 0.5f);
        reader.Require(a + b > 0);
        var mixed = mixing.Mix(first, second, b / (a + b));
        return mixed with { W = mixed.W * Math.Min(1, a + b) };
    }

    private static (Vector4 Color, float? Share) Ingredient(ValueReader reader)
    {
        reader.Require(reader.Accept(','));
        var share = reader.Optional<float?>(r => r.NumberOrPercent(), null);
        return (Unpack(reader.ResolvedColor()), reader.Optional(r => r.NumberOrPercent(), share));
    }
}
