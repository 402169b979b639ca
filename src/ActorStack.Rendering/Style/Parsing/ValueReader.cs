using System.Text.Json;
using ActorStack.Rendering.Css.Syntax;

namespace ActorStack.Rendering.Style.Parsing;

internal delegate T Parser<out T>(ValueReader reader);

/// <summary>Reads property values, with the combinators of the CSS value grammar. Each kind of value adds extension methods.</summary>
internal sealed class ValueReader(Token[] tokens, ValueContext context) : TokenReader(tokens)
{
    public ValueContext Context { get; } = context;

    /// <summary>Runs a parser, and consumes nothing if it fails.</summary>
    public bool Try<T>(Parser<T> parser, out T value)
    {
        value = default!;
        if (AtEnd)
        {
            return false;
        }

        var start = Position;
        var result = parser(this);
        if (Failed || Position == start)
        {
            Rewind(start);
            return false;
        }

        value = result;
        return true;
    }

    public T Optional<T>(Parser<T> parser, T fallback) => Try(parser, out var value) ? value : fallback;

    /// <summary>Parses the whole contents of the function or block that comes next.</summary>
    public T Inside<T>(Parser<T> parser)
    {
        var inner = new ValueReader(Next().Children, Context);
        var value = parser(inner);
        Require(inner.Succeeded);
        return value;
    }

    public T[] CommaSeparated<T>(Parser<T> parser)
    {
        var values = new List<T>();
        do
        {
            values.Add(parser(this));
        }
        while (Accept(','));
        return [.. values];
    }

    public T[] OneOrMore<T>(Parser<T> parser)
    {
        var values = new List<T> { parser(this) };
        while (Try(parser, out var value))
        {
            values.Add(value);
        }

        return [.. values];
    }

    /// <summary>One to four values, spread over top, right, bottom and left.</summary>
    public T[] FourSides<T>(Parser<T> parser) => OneOrMore(parser) switch
    {
        [var all] => [all, all, all, all],
        [var vertical, var horizontal] => [vertical, horizontal, vertical, horizontal],
        [var top, var horizontal, var bottom] => [top, horizontal, bottom, horizontal],
        { Length: 4 } four => four,
        var more => Fail(more),
    };

    /// <summary>The member of an enum that is named like the next keyword.</summary>
    public T Keyword<T>()
        where T : struct, Enum => KeywordTable<T>.ByName.TryGetValue(Next().Keyword ?? "", out var value) ? value : Fail<T>();

    /// <summary>True for the first keyword and false for any of the others.</summary>
    public bool Flag(string yes, params ReadOnlySpan<string> no) => Accept(yes) || (!no.Contains(Next().Keyword ?? "") && Fail(false));

    /// <summary>An author's own identifier, in its own case.</summary>
    public string CustomName() =>
        Current.Keyword is "inherit" or "initial" or "unset" or "revert" or "default" ? Fail("") : Expect(TokenType.Ident).Text;

    private static class KeywordTable<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<string, T> ByName = Build();

        private static Dictionary<string, T> Build()
        {
            var table = new Dictionary<string, T>();
            foreach (var value in Enum.GetValues<T>())
            {
                table[JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()).Replace("webkit-", "-webkit-")] = value;
            }

            return table;
        }
    }
}
