using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Fonts;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Style.Parsing;

/// <summary>The values of the font properties.</summary>
internal static class FontValues
{
    public const float MaxSize = 10_000;

    private static readonly string[] SizeKeywords =
        ["xx-small", "x-small", "small", "medium", "large", "x-large", "xx-large", "xxx-large"];

    public static FontFamily FontFamily(this ValueReader reader)
    {
        if (reader.Current.Type == TokenType.String)
        {
            return new(reader.Next().Text);
        }

        var first = reader.Current.Name;
        var words = reader.OneOrMore(r => r.CustomName());
        var isGeneric = words.Length == 1
            && first is "serif" or "sans-serif" or "monospace" or "cursive" or "fantasy" or "system-ui" or "math";
        return new(isGeneric ? first : string.Join(' ', words), isGeneric);
    }

    public static FontSizeValue FontSize(this ValueReader reader)
    {
        if (Array.IndexOf(SizeKeywords, reader.Current.Keyword) is >= 0 and var index)
        {
            reader.Next();
            return new(0, index + 1, IsAbsolute: false);
        }

        var isRelative = reader.Current is { Type: TokenType.Percentage } or { Name: "em" or "ex" or "ch" or "smaller" or "larger" };
        var size = reader.Accept("smaller")
            ? Length.Percentage(100 / 1.2f)
            : reader.Accept("larger") ? Length.Percentage(120) : reader.NonNegativeLength();
        var pixels = size.IsFixed ? size.Pixels : size.Resolve(reader.Context.Basis.SpecifiedFontSize.Pixels);
        return new(Math.Min(pixels, MaxSize), 0, !isRelative || reader.Context.Basis.SpecifiedFontSize.IsAbsolute);
    }

    public static float FontWeight(this ValueReader reader) => reader.Current.Type != TokenType.Ident
        ? reader.Number() is >= 1 and <= 1000 and var weight ? weight : reader.Fail(0f)
        : reader.Next().Name switch
        {
            "normal" => 400,
            "bold" => 700,
            "bolder" => reader.Context.Basis.FontWeight switch { < 350 => 400, < 550 => 700, var heavy => Math.Max(900, heavy) },
            "lighter" => reader.Context.Basis.FontWeight switch { >= 750 => 700, >= 550 => 400, var light => Math.Min(100, light) },
            _ => reader.Fail(0f),
        };

    public static FontSlant FontSlant(this ValueReader reader)
    {
        var slant = reader.Keyword<FontSlant>();
        return slant == Values.FontSlant.Oblique && reader.Try(NumericValues.Angle, out var angle) && angle == 0 ? default : slant;
    }

    public static float FontStretch(this ValueReader reader) => reader.Current.Type == TokenType.Percentage
        ? reader.Next().Number
        : reader.Next().Keyword switch
        {
            "ultra-condensed" => 50,
            "extra-condensed" => 62.5f,
            "condensed" => 75,
            "semi-condensed" => 87.5f,
            "normal" => 100,
            "semi-expanded" => 112.5f,
            "expanded" => 125,
            "extra-expanded" => 150,
            "ultra-expanded" => 200,
            _ => reader.Fail(0f),
        };

    /// <summary>Tags with values, in the form of <see cref="FontSettings"/>.</summary>
    public static string TaggedValues(this ValueReader reader) => reader.Accept("normal") ? "" : string.Join(',', reader.CommaSeparated(r =>
    {
        var tag = r.Expect(TokenType.String).Text;
        r.Require(tag.Length == 4 && tag.All(char.IsAsciiLetterOrDigit));
        var value = r.Accept("off") ? 0 : r.Accept("on") ? 1 : r.Optional(NumericValues.Number, 1);
        return FormattableString.Invariant($"{tag}={value}");
    }));

    public static LineHeight? LineHeight(this ValueReader reader)
    {
        if (reader.Accept("normal"))
        {
            return null;
        }

        return reader.Try(NumericValues.NonNegativeNumber, out var factor)
            ? new(factor, IsFactor: true)
            : new(reader.NonNegativeLength().Resolve(reader.Context.Basis.FontSize), IsFactor: false);
    }

    /// <summary>The <c>font</c> shorthand.</summary>
    public static FontShorthand Font(this ValueReader reader)
    {
        var font = new FontShorthand();
        if (reader.Current.Keyword is "caption" or "icon" or "menu" or "message-box" or "small-caption" or "status-bar")
        {
            reader.Next();
            return font with { Families = [new("system-ui", IsGeneric: true)] };
        }

        for (var i = 0; i < 4; i++)
        {
            font = reader.Accept("normal") ? font
                : reader.Accept("small-caps") ? font with { SmallCaps = true }
                : reader.Try(FontSlant, out var slant) ? font with { Slant = slant }
                : reader.Try(FontWeight, out var weight) ? font with { Weight = weight }
                : reader.Current.Type == TokenType.Ident && reader.Try(FontStretch, out var stretch) ? font with { Stretch = stretch }
                : font;
        }

        return font with
        {
            Size = reader.FontSize(),
            LineHeight = reader.Accept('/') ? reader.LineHeight() : null,
            Families = reader.CommaSeparated(FontFamily),
        };
    }
}

internal sealed record FontShorthand(FontSlant Slant = default, bool SmallCaps = false, float Weight = 400, float Stretch = 100)
{
    public FontSizeValue Size { get; init; } = FontSizeValue.Medium;

    public LineHeight? LineHeight { get; init; }

    public FontFamily[] Families { get; init; } = [];
}
