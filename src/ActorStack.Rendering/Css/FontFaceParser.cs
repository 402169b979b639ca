using System.Globalization;
using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Fonts;
using ActorStack.Rendering.Style.Parsing;

namespace ActorStack.Rendering.Css;

/// <summary>Reads the descriptors of <c>@font-face</c>.</summary>
internal static class FontFaceParser
{
    public static FontFaceRule? Parse(Token[] block, SheetContext sheet)
    {
        var face = new FontFaceRule("", []);
        foreach (var (name, value, _) in RuleReader.Declarations(block))
        {
            var reader = new ValueReader(value, new ValueContext { Sheet = sheet });
            var changed = name switch
            {
                "font-family" => face with { Family = reader.FontFamily().Name },
                "src" => face with { Sources = [.. Token.Split(reader.Rest()).SelectMany(source => Source(source, sheet))] },
                "font-weight" => face with { Weight = Range(reader, r => (int)r.FontWeight()) },
                "font-stretch" or "font-width" => face with { Stretch = Range(reader, FontValues.FontStretch) },
                "font-style" => face with { Italic = reader.Rest() is [{ Keyword: "italic" or "oblique" }, ..] },
                "unicode-range" =>
                    face with { UnicodeRanges = [.. Token.Split(reader.Rest()).Select(range => CodePoints(range, reader))] },
                _ => face,
            };
            face = reader.Succeeded ? changed : face;
        }

        return face.Family.Length > 0 && face.Sources.Count > 0 ? face : null;
    }

    private static (T, T) Range<T>(ValueReader reader, Parser<T> bound)
    {
        var first = bound(reader);
        return (first, reader.AtEnd ? first : bound(reader));
    }

    private static FontFaceSource[] Source(Token[] tokens, SheetContext sheet)
    {
        if (tokens is [{ Type: TokenType.Function, Name: "local" } local])
        {
            return [new(string.Join(' ', local.Children.Select(word => word.Text)), IsLocal: true)];
        }

        var format = tokens.FirstOrDefault(token => token.IsFunction("format"))?.Children.FirstOrDefault()?.Text;
        return tokens.Length > 0 && sheet.Resolve(StyleSheetParser.UrlIn(tokens[0]) ?? "") is { } url ? [new(url, format)] : [];
    }

    // The tokenizer sees "U+4E00-9FFF" as a name and odd numbers, so the text is put together again.
    private static (int, int) CodePoints(Token[] tokens, TokenReader reader)
    {
        var text = string.Concat(tokens.Select(token => token.Digits + token.Text));
        var bounds = text.Length > 2 ? text[2..].Split('-') : [""];
        return (Hex(bounds[0].Replace('?', '0')), Hex(bounds[^1].Replace('?', 'F')));

        int Hex(string digits) => int.TryParse(digits, NumberStyles.HexNumber, null, out var code) ? code : reader.Fail(0);
    }
}
