using ActorStack.Rendering.Css;
using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Style.Properties;

namespace ActorStack.Rendering.Style;

/// <summary>
/// The custom properties that one element changes, linked to those it inherits. Values are token lists with their own references
/// already replaced; null is the invalid value.
/// </summary>
internal sealed class CustomProperties
{
    /// <summary>References can double a value at every step, so a value of more tokens than this is invalid.</summary>
    private const int MaxTokens = 20_000;

    /// <summary>The longest chain of references, and the deepest nesting that replacing them may build.</summary>
    private const int MaxDepth = 128;

    private readonly Dictionary<string, Token[]?> _own = [];
    private readonly CustomProperties? _inherited;
    private readonly IReadOnlyDictionary<string, PropertyRule> _registered;
    private Dictionary<string, Declaration>? _unresolved;

    public CustomProperties(CustomProperties? inherited, IReadOnlyDictionary<string, PropertyRule> registered)
    {
        (_inherited, _registered) = (inherited, registered);
        ForChild = this;
    }

    /// <summary>What children inherit: the same, but for properties registered as not inheriting.</summary>
    public CustomProperties ForChild { get; private set; }

    public Token[]? this[string name]
    {
        get
        {
            for (var scope = this; scope is not null; scope = scope._inherited)
            {
                if (scope._own.TryGetValue(name, out var value))
                {
                    return value;
                }
            }

            return InitialValue(name);
        }
    }

    public static bool HasReference(Token[] tokens) =>
        Array.Exists(tokens, token => token.IsFunction("var") || token.IsFunction("env") || HasReference(token.Children));

    /// <summary>Whether tokens may be the value of a custom property, or of any property that has a reference in it.</summary>
    public static bool IsWellFormed(ReadOnlySpan<Token> tokens, bool isTopLevel = true)
    {
        foreach (var token in tokens)
        {
            var isValid = token.IsFunction("var")
                ? token.Children is [{ Keyword: ['-', '-', _, ..] }] or [{ Keyword: ['-', '-', _, ..] }, { Text: "," }, ..]
                    && IsWellFormed(token.Children)
                : token.Type != TokenType.Bad && !(isTopLevel && (token.Is('!') || token.Is(';'))) && IsWellFormed(token.Children, false);
            if (!isValid)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The properties of an element with these winning declarations.</summary>
    public CustomProperties With(Dictionary<string, Declaration> declarations)
    {
        var result = new CustomProperties(this, _registered) { _unresolved = declarations };
        foreach (var name in declarations.Keys.ToArray())
        {
            result.Resolve(name, 0);
        }

        foreach (var name in result._own.Keys.Where(name => _registered.GetValueOrDefault(name) is { Inherits: false }))
        {
            result.ForChild = result.ForChild == result ? new(result, _registered) : result.ForChild;
            result.ForChild._own[name] = InitialValue(name);
        }

        // A rule on every element usually repeats what is inherited, and need not lengthen the chain.
        return result._own.All(entry => entry.Value == this[entry.Key]) ? this : result;
    }

    /// <summary>Replaces every <c>var()</c> and <c>env()</c>. Null when one has neither a value nor a fallback.</summary>
    public Token[]? Substitute(Token[] tokens, int depth = 0)
    {
        var budget = MaxTokens;
        return Replace(tokens, depth) is { } result && Fits(result, MaxDepth, ref budget) ? result : null;
    }

    private Token[]? InitialValue(string name) => _registered.GetValueOrDefault(name)?.InitialValue;

    private Token[]? Resolve(string name, int depth)
    {
        if (_unresolved is null || !_unresolved.Remove(name, out var declaration))
        {
            return this[name];
        }

        // While it is being resolved the property is invalid, which is what breaks a cycle.
        _own[name] = null;
        return _own[name] = declaration.Kind switch
        {
            DeclarationKind.Constant => declaration.Tokens,
            DeclarationKind.Pending => Substitute(declaration.Tokens, depth + 1) ?? InitialValue(name),
            DeclarationKind.Initial => InitialValue(name),
            _ => _inherited?[name],
        };
    }

    private Token[]? Replace(Token[] tokens, int depth)
    {
        var result = new List<Token>();
        foreach (var token in tokens)
        {
            var replacement = depth > MaxDepth ? null
                : token.IsFunction("var") || token.IsFunction("env") ? ValueOf(token, depth)
                : !HasReference(token.Children) ? [token]
                : Replace(token.Children, depth + 1) is { } children ? [new(token.Type, token.Text) { Children = children }] : null;
            if (replacement is null || result.Count > MaxTokens)
            {
                return null;
            }

            result.AddRange(replacement);
        }

        return [.. result];
    }

    private Token[]? ValueOf(Token reference, int depth)
    {
        var name = reference.Children is [{ Type: TokenType.Ident } first, ..] ? first.Text : "";
        var value = reference.Name == "var" ? Resolve(name, depth)
            : name.StartsWith("safe-area-inset", StringComparison.Ordinal) ? [new(TokenType.Dimension, "px")] : null;
        return value ?? (reference.Children is [_, { Text: "," }, .. var fallback] ? Replace(fallback, depth + 1) : null);
    }

    private static bool Fits(Token[] tokens, int levels, ref int budget)
    {
        foreach (var token in tokens)
        {
            if (--budget < 0 || levels == 0 || !Fits(token.Children, levels - 1, ref budget))
            {
                return false;
            }
        }

        return true;
    }
}
