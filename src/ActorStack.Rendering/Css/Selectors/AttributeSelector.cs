using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Style;

namespace ActorStack.Rendering.Css.Selectors;

/// <summary>A selector in square brackets. The operator is the character before the equals sign, or a space for mere presence.</summary>
internal sealed record AttributeSelector(string Name, string? Namespace, char Operator, string Value, StringComparison Comparison)
{
    public static AttributeSelector? Parse(Token[] tokens, Dictionary<string, string> namespaces)
    {
        var reader = new TokenReader(tokens);
        string? uri = "";
        if (!reader.Accept('|') && reader.Peek(1).Is('|') && reader.Peek(2).Type == TokenType.Ident)
        {
            uri = reader.Accept('*') ? null : namespaces.GetValueOrDefault(reader.Next().Text) ?? reader.Fail("");
            reader.Next();
        }

        var name = reader.Expect(TokenType.Ident).Name;
        if (reader.Succeeded)
        {
            return new(name, uri, ' ', "", default);
        }

        var sign = reader.Expect(TokenType.Delimiter).Text;
        reader.Require(sign == "=" || (sign is "~" or "|" or "^" or "$" or "*" && reader.Accept('=')));
        var value = reader.Current.Type == TokenType.Ident ? reader.Next() : reader.Expect(TokenType.String);
        var ignoresCase = reader.Accept("i") || (!reader.Accept("s") && HasCaselessValues(name));
        return reader.Succeeded
            ? new(name, uri, sign[0], value.Text, ignoresCase ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal)
            : null;
    }

    public bool Matches(StyledElement element)
    {
        foreach (var attribute in element.Attributes)
        {
            if (attribute.LocalName.Equals(Name, StringComparison.OrdinalIgnoreCase)
                && (Namespace is null || Namespace == (attribute.NamespaceUri ?? "")) && Accepts(attribute.Value))
            {
                return true;
            }
        }

        return false;
    }

    private bool Accepts(string actual) => Operator switch
    {
        ' ' => true,
        '=' => actual.Equals(Value, Comparison),
        '|' => actual.StartsWith(Value, Comparison) && (actual.Length == Value.Length || actual[Value.Length] == '-'),
        _ when Value.Length == 0 => false,
        '^' => actual.StartsWith(Value, Comparison),
        '$' => actual.EndsWith(Value, Comparison),
        '*' => actual.Contains(Value, Comparison),
        _ => StyledElement.SplitWords(actual).Contains(Value, StringComparer.FromComparison(Comparison)),
    };

    private static bool HasCaselessValues(string name) => name
        is "align" or "bgcolor" or "clear" or "color" or "dir" or "face" or "frame" or "hreflang" or "lang" or "media"
        or "method" or "rel" or "rev" or "rules" or "scope" or "shape" or "target" or "type" or "valign";
}
