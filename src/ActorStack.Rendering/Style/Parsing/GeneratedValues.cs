using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Style.Parsing;

/// <summary>The values of <c>content</c>, counters, quotes and list styles.</summary>
internal static class GeneratedValues
{
    public static ContentItem[]? Content(this ValueReader reader)
    {
        if (reader.Try(r => r.Flag("none", "normal"), out var isNone))
        {
            return isNone ? [] : null;
        }

        var items = reader.OneOrMore(Item);
        if (reader.Accept('/'))
        {
            // Alternative text is for speech.
            reader.Rest();
        }

        return items;
    }

    public static CounterChange[] Counters(this ValueReader reader, int implied) =>
        reader.Accept("none") ? [] : reader.OneOrMore(r => new CounterChange(r.CustomName(), r.Optional(NumericValues.Integer, implied)));

    public static string[]? Quotes(this ValueReader reader) => reader.Accept("auto") ? null : reader.Accept("none") ? []
        : reader.OneOrMore(String) is var marks && marks.Length % 2 == 0 ? marks : reader.Fail(marks);

    public static ListStyleType ListStyleType(this ValueReader reader) =>
        reader.Current.Type == TokenType.String ? new(String(reader), IsLiteral: true) : new(reader.CustomName().ToLowerInvariant());

    private static string String(ValueReader reader) => reader.Expect(TokenType.String).Text;

    private static ContentItem Item(ValueReader reader) => reader.Current switch
    {
        { Type: TokenType.String } => new TextContent(String(reader)),
        { Keyword: "open-quote" or "close-quote" or "no-open-quote" or "no-close-quote" } when reader.Next().Name is var name =>
            new QuoteContent(name.Contains("open"), IsSilent: name[0] == 'n'),
        { Type: TokenType.Function, Name: "attr" } => reader.Inside(r => new AttributeContent(r.Expect(TokenType.Ident).Name)),
        { Type: TokenType.Function, Name: "counter" or "counters" } function => reader.Inside(r => new CounterContent(
            r.CustomName(),
            function.Name == "counter" ? null : r.Accept(',') ? String(r) : r.Fail(""),
            r.Accept(',') ? r.ListStyleType().Name : "decimal")),
        { Keyword: null } => reader.Image() is { } image ? new ImageContent(image) : new TextContent(""),
        _ => reader.Fail<ContentItem>(),
    };
}
