using ActorStack.Rendering.Css.Syntax;
using SkiaSharp;

namespace ActorStack.Rendering.Css;

/// <summary>A media query list, answered for a light-themed desktop screen at one device pixel per CSS pixel.</summary>
internal sealed class MediaQuery(Token[] tokens)
{
    private readonly List<Token[]> _queries = Token.Split(tokens);

    public static bool Matches(string query, SKSize viewport, bool scripting = false) =>
        new MediaQuery(Tokenizer.Read(query)).Matches(viewport, scripting);

    public bool Matches(SKSize viewport, bool scripting) =>
        _queries is [[]] || _queries.Exists(query => Evaluate(query, new MediaFeatures(viewport, scripting)) == true);

    private static bool? Evaluate(ReadOnlySpan<Token> query, MediaFeatures features)
    {
        var typeAt = query is [{ Keyword: "not" or "only" }, { Type: TokenType.Ident }, ..] ? 1 : 0;
        if (query.IsEmpty || query[typeAt].Keyword is null or "not")
        {
            return Condition.Evaluate(query, features.Test);
        }

        bool? result = query[typeAt].Name is "all" or "screen";
        if (query.Length > typeAt + 1)
        {
            result = query[typeAt + 1].Keyword == "and" ? result & Condition.Evaluate(query[(typeAt + 2)..], features.Test) : null;
        }

        return query[0].Keyword == "not" ? !result : result;
    }
}

/// <summary>The prelude of <c>@container</c>: an optional name and a condition on the container's size.</summary>
internal sealed class ContainerQuery(Token[] tokens)
{
    public string? Name { get; } = tokens is [{ Keyword: not (null or "not") } name, ..] ? name.Text : null;

    public bool Matches(SKSize container) =>
        Condition.Evaluate(tokens.AsSpan(Name is null ? 0 : 1), new MediaFeatures(container, scripting: false).Test) == true;
}
