using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Style;

namespace ActorStack.Rendering.Css.Selectors;

/// <summary>Parses selectors. The parent is what <c>&amp;</c> stands for in a nested rule.</summary>
internal sealed class SelectorParser(Dictionary<string, string> namespaces, Selector[]? parent)
{
    private const int TypeWeight = 1;
    private const int ClassWeight = 1 << 10;
    private const int IdWeight = 1 << 20;

    /// <summary>Matching recurses once for each compound, so longer selectors are invalid.</summary>
    private const int MaxCompounds = 64;

    /// <summary>The most tokens in one selector, not counting arguments.</summary>
    private const int MaxLength = 1024;

    private bool _insideHas;

    private bool ParentNamesHost => parent?.Any(selector => selector.NamesHost) == true;

    /// <summary>The selector list of a style rule, or null if any part of it is invalid.</summary>
    public Selector[]? ParseRule(Token[] tokens) => ParseList(tokens, forgiving: false, part =>
        parent is not null && (!MentionsParent(part) || CombinatorOf(part[0]) is not null)
            ? new Selector { Tests = [MatchesParent], Specificity = Highest(parent), NamesHost = ParentNamesHost }
            : null);

    private bool MatchesParent(StyledElement element) =>
        parent is null ? element.Parent is null : element.MatchesRemembered(parent);

    private static bool MentionsParent(Token[] tokens) =>
        Array.Exists(tokens, token => token.Is('&') || token.Keyword == "scope" || MentionsParent(token.Children));

    private static int Highest(Selector[]? selectors) => selectors is null or [] ? 0 : selectors.Max(selector => selector.Specificity);

    private static Combinator? CombinatorOf(Token token) =>
        token.Is('>') ? Combinator.Child : token.Is('+') ? Combinator.NextSibling : token.Is('~') ? Combinator.LaterSibling : null;

    private Selector[]? ParseList(Token[] tokens, bool forgiving, Func<Token[], Selector?>? leftmost = null)
    {
        var selectors = Token.Split(tokens).ConvertAll(part => ParseComplex(new TokenReader(part), leftmost?.Invoke(part)));
        return forgiving || !selectors.Contains(null) ? [.. selectors.OfType<Selector>()] : null;
    }

    private Selector? ParseComplex(TokenReader reader, Selector? left)
    {
        var count = 0;
        reader.Require(reader.Tokens.Length <= MaxLength);
        do
        {
            var combinator = CombinatorOf(reader.Current);
            if (combinator is not null)
            {
                reader.Next();
                reader.Require(left is not null);
            }

            reader.Require(left is not { PseudoElement: not PseudoElement.None } && ++count <= MaxCompounds);
            var selector = new Selector { Left = left, Combinator = combinator ?? Combinator.Descendant };
            if (left is not null)
            {
                selector.Specificity = left.Specificity;
                selector.Ancestors = selector.Combinator > Combinator.Child
                    ? left.Ancestors
                    : left.Ancestors.With(left.Tag, left.Id, left.Classes);
            }

            ParseCompound(reader, left = selector);
        }
        while (!reader.AtEnd);
        return reader.Succeeded ? left : null;
    }

    private void ParseCompound(TokenReader reader, Selector selector)
    {
        var start = reader.Position;
        ParseType(reader, selector);
        while (!reader.AtEnd && CombinatorOf(reader.Current) is null && (reader.Position == start || !reader.Current.AfterSpace))
        {
            var token = reader.Next();
            if (token is { Type: TokenType.Hash, IsInteger: true })
            {
                selector.Specificity += IdWeight;
                if ((selector.Id ??= token.Text) != token.Text)
                {
                    Add(selector, element => element.HasId(token.Text), 0);
                }
            }
            else if (token.Is('.') && !reader.Current.AfterSpace)
            {
                selector.Classes = [.. selector.Classes, reader.Expect(TokenType.Ident).Text];
                selector.Specificity += ClassWeight;
            }
            else if (token.Type == TokenType.Brackets && AttributeSelector.Parse(token.Children, namespaces) is { } attribute)
            {
                selector.Attribute = attribute.Name;
                Add(selector, attribute.Matches, ClassWeight);
            }
            else if (token.Is('&'))
            {
                selector.NamesHost |= ParentNamesHost;
                selector.Alternatives ??= parent;
                Add(selector, MatchesParent, Highest(parent));
            }
            else
            {
                reader.Require(token.Is(':') && !reader.Current.AfterSpace && ParsePseudo(reader, selector));
            }
        }

        reader.Require(reader.Position > start);
    }

    private void ParseType(TokenReader reader, Selector selector)
    {
        var uri = namespaces.GetValueOrDefault("");
        if (reader.Accept('|'))
        {
            uri = "";
        }
        else if (reader.Peek(1).Is('|'))
        {
            var prefix = reader.Next();
            reader.Next();
            uri = prefix.Is('*') ? null : namespaces.GetValueOrDefault(prefix.Text) ?? reader.Fail("");
        }

        if (uri is not null)
        {
            Add(selector, element => (element.Element.NamespaceUri ?? "") == uri, 0);
        }

        if (!reader.Accept('*') && reader.Current.Type == TokenType.Ident)
        {
            selector.Tag = reader.Next().Name;
            selector.Specificity += TypeWeight;
        }
    }

    private bool ParsePseudo(TokenReader reader, Selector selector)
    {
        if (reader.Accept(':') || reader.Current.Keyword is "before" or "after" or "first-line" or "first-letter")
        {
            if (reader.Current is { Type: TokenType.Function, Name: "slotted" or "part" } crossing)
            {
                selector.Slotted = reader.Next().Name == "slotted" ? ParseList(crossing.Children, forgiving: true) : null;
                selector.Parts = crossing.Name == "part" ? Array.ConvertAll(crossing.Children, name => name.Text) : null;
                selector.Specificity += TypeWeight + Highest(selector.Slotted);
                return true;
            }

            var pseudo = PseudoElementNamed(reader.Next().Name);
            selector.PseudoElement = selector.PseudoElement == PseudoElement.None ? pseudo : PseudoElement.Unrendered;
            selector.Specificity += TypeWeight;

            // Resets name the parts of controls on every element. Only these can have them.
            selector.Tag ??= pseudo switch
            {
                >= PseudoElement.FileButton and <= PseudoElement.ColorSwatch => "input",
                PseudoElement.ProgressBar or PseudoElement.ProgressValue => "progress",
                _ => null,
            };
            return pseudo != PseudoElement.None;
        }

        var token = reader.Next();
        selector.NamesHost |= token.Name is "host" or "host-context";
        return token.Type == TokenType.Function
            ? ParseFunction(token, selector)
            : token.Type == TokenType.Ident
                && Add(selector, token.Name == "scope" ? MatchesParent : PseudoClasses.Named(token.Name), ClassWeight);
    }

    private bool ParseFunction(Token function, Selector selector)
    {
        var (name, arguments) = (function.Name, function.Children);
        switch (name)
        {
            case "is" or "where" or "-webkit-any" or "not" when ParseList(arguments, forgiving: name != "not") is { } list:
                var wanted = name != "not";
                selector.NamesHost |= wanted && list.Any(alternative => alternative.NamesHost);
                selector.Alternatives ??= wanted ? list : null;
                ElementTest test = list.Any(alternative => alternative.Left is not null)
                    ? e => e.MatchesRemembered(list) == wanted
                    : e => Selector.AnyMatches(list, e) == wanted;
                return Add(selector, test, name == "where" ? 0 : Highest(list));
            case "host" or "host-context" when ParseList(arguments, forgiving: false) is { } hosts:
                ElementTest isHost = e => e.IsShadowRoot && (e.ScopeHost!.MatchesRemembered(hosts)
                    || (name != "host" && e.ScopeHost.Closest(outer => outer.MatchesRemembered(hosts)) is not null));
                return Add(selector, isHost, ClassWeight + Highest(hosts));
            case "has" when !_insideHas:
                _insideHas = true;
                var relative = ParseList(arguments, forgiving: false, _ => new Selector());
                _insideHas = false;
                return relative is not null && Add(selector, new HasSelector(relative).Matches, Highest(relative));
            case "nth-child" or "nth-last-child" or "nth-of-type" or "nth-last-of-type":
                var of = Array.FindIndex(arguments, token => token.Keyword == "of");
                var filter = of < 0 ? null : ParseList(arguments[(of + 1)..], forgiving: false);
                var nth = NthSelector.Parse(name, of < 0 ? arguments : arguments[..of], filter);
                return nth is not null && (of < 0 || filter is not null) && Add(selector, nth.Matches, ClassWeight + Highest(filter));
            default:
                return Add(selector, PseudoClasses.Function(name, arguments), ClassWeight);
        }
    }

    private static bool Add(Selector selector, ElementTest? test, int weight)
    {
        if (test is not null)
        {
            selector.Tests = [.. selector.Tests, test];
            selector.Specificity += weight;
        }

        return test is not null;
    }

    private static PseudoElement PseudoElementNamed(string name) => name switch
    {
        "before" => PseudoElement.Before,
        "after" => PseudoElement.After,
        "marker" => PseudoElement.Marker,
        "first-letter" => PseudoElement.FirstLetter,
        "first-line" => PseudoElement.FirstLine,
        "placeholder" or "-webkit-input-placeholder" => PseudoElement.Placeholder,
        "details-content" => PseudoElement.DetailsContent,
        "file-selector-button" or "-webkit-file-upload-button" => PseudoElement.FileButton,
        "-webkit-slider-runnable-track" => PseudoElement.SliderTrack,
        "-webkit-slider-thumb" => PseudoElement.SliderThumb,
        "-webkit-color-swatch-wrapper" => PseudoElement.ColorWrapper,
        "-webkit-color-swatch" => PseudoElement.ColorSwatch,
        "-webkit-progress-bar" => PseudoElement.ProgressBar,
        "-webkit-progress-value" => PseudoElement.ProgressValue,
        "selection" or "backdrop" or "cue" or "highlight" or "target-text" or "spelling-error" or "grammar-error"
            or "picker" or "picker-icon" or "checkmark" or "column" or "scroll-button" or "scroll-marker" or "scroll-marker-group"
            => PseudoElement.Unrendered,
        _ => name.StartsWith("-webkit-", StringComparison.Ordinal) || name.StartsWith("view-transition", StringComparison.Ordinal)
            ? PseudoElement.Unrendered
            : PseudoElement.None,
    };
}
