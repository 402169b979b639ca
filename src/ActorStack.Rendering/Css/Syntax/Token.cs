using System.Text;

namespace ActorStack.Rendering.Css.Syntax;

internal enum TokenType : byte
{
    End, Ident, Function, AtKeyword, Hash, String, Url, Number, Percentage, Dimension, Delimiter, Parentheses, Brackets, Braces, Bad,
}

/// <summary>A component value: a token, or a function or block with its contents. White space survives only as a flag.</summary>
internal sealed class Token(TokenType type, string text = "")
{
    public static readonly Token End = new(TokenType.End);

    public TokenType Type { get; } = type;

    /// <summary>The name, string or URL with escapes undone, a dimension's unit, or the delimiter.</summary>
    public string Text { get; } = text;

    /// <summary>The text of a name or unit in lower case.</summary>
    public string Name { get; } = type is TokenType.String or TokenType.Url ? text : ToLower(text);

    public float Number { get; init; }

    /// <summary>A number written without a point or an exponent; for a hash, that it is a valid identifier.</summary>
    public bool IsInteger { get; init; }

    /// <summary>A number as it was written.</summary>
    public string Digits { get; init; } = "";

    public Token[] Children { get; init; } = [];

    public bool AfterSpace { get; set; }

    /// <summary>The name if this is an identifier, for matching keywords.</summary>
    public string? Keyword => Type == TokenType.Ident ? Name : null;

    public bool Is(char delimiter) => Type == TokenType.Delimiter && Text[0] == delimiter;

    public bool IsFunction(string name) => Type == TokenType.Function && Name == name;

    public static List<Token[]> Split(ReadOnlySpan<Token> tokens, char delimiter = ',')
    {
        var parts = new List<Token[]>();
        var start = 0;
        for (var i = 0; i <= tokens.Length; i++)
        {
            if (i == tokens.Length || tokens[i].Is(delimiter))
            {
                parts.Add(tokens[start..i].ToArray());
                start = i + 1;
            }
        }

        return parts;
    }

    private static string ToLower(string text) => Ascii.IsValid(text) ? text.ToLowerInvariant() : text;
}
