using ActorStack.Rendering.Css.Syntax;

namespace ActorStack.Rendering.Css;

/// <summary>
/// The <c>not</c>, <c>and</c> and <c>or</c> that media, container and feature queries share. Null means unknown or malformed.
/// </summary>
internal static class Condition
{
    public static bool? Evaluate(ReadOnlySpan<Token> tokens, Func<Token, bool?> test)
    {
        if (tokens is [{ Keyword: "not" }, var negated])
        {
            return !Operand(negated, test);
        }

        if (tokens.Length % 2 == 0)
        {
            return null;
        }

        var result = Operand(tokens[0], test);
        for (var i = 1; i < tokens.Length; i += 2)
        {
            if (tokens[i].Keyword is not ("and" or "or") || tokens[i].Name != tokens[1].Name)
            {
                return null;
            }

            var next = Operand(tokens[i + 1], test);
            result = tokens[i].Name == "and" ? result & next : result | next;
        }

        return result;
    }

    private static bool? Operand(Token token, Func<Token, bool?> test) => token switch
    {
        { Type: TokenType.Parentheses, Children: [{ Type: TokenType.Parentheses or TokenType.Function } or { Keyword: "not" }, ..] } =>
            Evaluate(token.Children, test),
        { Type: TokenType.Parentheses or TokenType.Function } => test(token),
        _ => null,
    };
}
