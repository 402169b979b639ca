using ActorStack.Rendering.Css.Selectors;
using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Style.Properties;

namespace ActorStack.Rendering.Css;

/// <summary>Answers <c>@supports</c> by asking the real parsers.</summary>
internal static class SupportsCondition
{
    public static bool Holds(Token[] condition) => Condition.Evaluate(condition, token => Supports(token)) == true;

    private static bool Supports(Token token) => token.Type == TokenType.Function
        ? token.Name == "selector" && new SelectorParser([], null).ParseRule(token.Children) is [_]
        : RuleReader.Declarations(token.Children) is [var declaration] && Declaration.Parse(declaration, SheetContext.None) is not null;
}
