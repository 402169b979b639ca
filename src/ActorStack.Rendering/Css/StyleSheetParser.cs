using ActorStack.Rendering.Css.Selectors;
using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Fonts;
using ActorStack.Rendering.Style.Properties;

namespace ActorStack.Rendering.Css;

/// <summary>Gives rules their meaning and flattens nested and conditional rules into lists.</summary>
internal sealed class StyleSheetParser(SheetContext context)
{
    private static int _anonymousLayers;

    private readonly List<ImportRule> _imports = [];
    private readonly List<StyleRule> _rules = [];
    private readonly List<RuleScope> _layers = [];
    private readonly List<(FontFaceRule, RuleScope)> _fontFaces = [];
    private readonly List<PropertyRule> _properties = [];
    private readonly List<KeyframesRule> _keyframes = [];
    private readonly Dictionary<string, string> _namespaces = [];
    private bool _pastImports;

    public StyleSheet Parse(string text)
    {
        ReadContents(Tokenizer.Read(text.TrimStart('\uFEFF')), RuleScope.TopLevel, parent: null);
        return new(_imports, _rules, _layers, _fontFaces, _properties, _keyframes);
    }

    private void ReadContents(Token[] tokens, RuleScope scope, Selector[]? parent)
    {
        List<RawDeclaration>? declarations = null;
        for (var reader = new RuleReader(tokens, allowsDeclarations: parent is not null); reader.MoveNext();)
        {
            if (reader.Declaration is { } declaration)
            {
                if (declarations is null)
                {
                    _rules.Add(new(parent!, new DeclarationBlock(declarations = [], context), scope));
                }

                declarations.Add(declaration);
                continue;
            }

            // Declarations after a nested rule come after it in the cascade too.
            declarations = null;
            if (reader.Rule is { AtName: null, Block: { } block })
            {
                ReadStyleRule(reader.Rule.Prelude, block, scope, parent);
            }
            else if (reader.Rule.Block is null)
            {
                ReadStatement(reader.Rule, scope);
            }
            else
            {
                _pastImports = true;
                ReadAtRule(reader.Rule, reader.Rule.Block, scope, parent);
            }
        }
    }

    private void ReadStyleRule(Token[] prelude, Token[] block, RuleScope scope, Selector[]? parent)
    {
        if (new SelectorParser(_namespaces, parent).ParseRule(prelude) is { } selectors)
        {
            _pastImports = true;
            ReadContents(block, scope, selectors);
        }
    }

    private void ReadStatement(RawRule rule, RuleScope scope)
    {
        switch (rule.AtName)
        {
            case "import" when !_pastImports:
                ReadImport(new TokenReader(rule.Prelude));
                break;
            case "layer":
                Token.Split(rule.Prelude).ForEach(name => EnterLayer(scope, name));
                break;
            case "namespace" when rule.Prelude is [.., var last] && UrlIn(last) is { } uri:
                _namespaces[rule.Prelude.Length > 1 ? rule.Prelude[0].Text : ""] = uri;
                break;
        }
    }

    private void ReadAtRule(RawRule rule, Token[] block, RuleScope scope, Selector[]? parent)
    {
        switch (rule.AtName)
        {
            case "media":
                ReadContents(block, scope with { Media = [.. scope.Media, new(rule.Prelude)] }, parent);
                break;
            case "container":
                ReadContents(block, scope with { Containers = [.. scope.Containers, new(rule.Prelude)] }, parent);
                break;
            case "supports" when SupportsCondition.Holds(rule.Prelude):
                ReadContents(block, scope, parent);
                break;
            case "layer":
                ReadContents(block, EnterLayer(scope, rule.Prelude), parent);
                break;
            case "scope" when rule.Prelude is [{ Type: TokenType.Parentheses } root, ..]:
                var where = new Token(TokenType.Function, "where") { Children = root.Children };
                ReadStyleRule([new(TokenType.Delimiter, ":"), where], block, scope, parent);
                break;
            case "font-face" when FontFaceParser.Parse(block, context) is { } face:
                _fontFaces.Add((face, scope));
                break;
            case "keyframes" or "-webkit-keyframes" when rule.Prelude is [var animation]:
                _keyframes.Add(new(animation.Text, LastFrame(block), scope));
                break;
            case "property" when rule.Prelude is [{ Type: TokenType.Ident } name]:
                var descriptors = RuleReader.Declarations(block);
                var inherits = descriptors.FindLast(descriptor => descriptor.Name == "inherits").Value is [{ Keyword: "true" }];
                _properties.Add(new(name.Text, inherits, descriptors.FindLast(descriptor => descriptor.Name == "initial-value").Value));
                break;
        }
    }

    private DeclarationBlock LastFrame(Token[] frames)
    {
        var declarations = new List<RawDeclaration>();
        for (var reader = new RuleReader(frames, allowsDeclarations: false); reader.MoveNext();)
        {
            if (reader.Rule.Prelude.Any(offset => offset is { Keyword: "to" } or { Type: TokenType.Percentage, Number: 100 }))
            {
                declarations.AddRange(RuleReader.Declarations(reader.Rule.Block ?? []).Where(declaration => !declaration.Important));
            }
        }

        return new(declarations, context);
    }

    private void ReadImport(TokenReader reader)
    {
        if (UrlIn(reader.Next()) is not { } reference || context.Resolve(reference) is not { } url)
        {
            return;
        }

        var layer = reader.Current.Name == "layer" ? reader.Next() : null;
        if (reader.Current.IsFunction("supports")
            && !SupportsCondition.Holds([new(TokenType.Parentheses) { Children = reader.Next().Children }]))
        {
            return;
        }

        var scope = RuleScope.TopLevel with { Media = [new(reader.Rest())] };
        _imports.Add(new(url, layer is null ? scope : EnterLayer(scope, layer.Children), _layers.Count));
    }

    private RuleScope EnterLayer(RuleScope scope, Token[] name)
    {
        var text = name.Length > 0 ? string.Concat(name.Select(part => part.Text)) : $" {Interlocked.Increment(ref _anonymousLayers)}";
        _layers.Add(scope with { Layer = $"{scope.Layer}.{text}" });
        return _layers[^1];
    }

    /// <summary>The reference in <c>url()</c> or in a bare string.</summary>
    public static string? UrlIn(Token token) => token switch
    {
        { Type: TokenType.Url or TokenType.String } => token.Text,
        { Type: TokenType.Function, Name: "url", Children: [{ Type: TokenType.String } text, ..] } => text.Text,
        _ => null,
    };
}
