namespace ActorStack.Rendering.Css.Syntax;

/// <summary>A rule before its meaning is known. The name is null for a qualified rule, and the block for a statement.</summary>
internal readonly record struct RawRule(string? AtName, Token[] Prelude, Token[]? Block);

internal readonly record struct RawDeclaration(string Name, Token[] Value, bool Important)
{
    public bool IsCustom => Name.StartsWith("--", StringComparison.Ordinal);
}

/// <summary>Splits a sheet or a block into rules and declarations, and recovers from errors as CSS Syntax says.</summary>
internal ref struct RuleReader(Token[] tokens, bool allowsDeclarations)
{
    private int _at;

    /// <summary>The item just read, unless it is a <see cref="Rule"/>.</summary>
    public RawDeclaration? Declaration { get; private set; }

    public RawRule Rule { get; private set; }

    public static List<RawDeclaration> Declarations(Token[] block)
    {
        var declarations = new List<RawDeclaration>();
        for (var reader = new RuleReader(block, allowsDeclarations: true); reader.MoveNext();)
        {
            if (reader.Declaration is { } declaration)
            {
                declarations.Add(declaration);
            }
        }

        return declarations;
    }

    public bool MoveNext()
    {
        Declaration = null;
        while (_at < tokens.Length)
        {
            if (SkipHtmlCommentMark())
            {
                continue;
            }

            if ((allowsDeclarations && TryReadDeclaration()) || TryReadRule())
            {
                return true;
            }
        }

        return false;
    }

    private bool SkipHtmlCommentMark()
    {
        var length = allowsDeclarations ? 0 : tokens.AsSpan(_at) switch
        {
            [{ Text: "<" }, { Text: "!" }, { Keyword: "--" }, ..] => 3,
            [{ Keyword: "--" }, { Text: ">" }, ..] => 2,
            _ => 0,
        };
        _at += length;
        return length > 0;
    }

    private bool TryReadDeclaration()
    {
        if (tokens.AsSpan(_at) is not [{ Type: TokenType.Ident } name, var colon, ..] || !colon.Is(':'))
        {
            return false;
        }

        var isCustom = name.Text.StartsWith("--", StringComparison.Ordinal);
        var end = _at + 2;
        for (; end < tokens.Length && !tokens[end].Is(';'); end++)
        {
            if (tokens[end].Type == TokenType.Braces && !isCustom)
            {
                return false;
            }
        }

        var value = tokens.AsSpan((_at + 2)..end);
        var important = value is [.., var bang, { Keyword: "important" }] && bang.Is('!');
        Declaration = new(isCustom ? name.Text : name.Name, value[..^(important ? 2 : 0)].ToArray(), important);
        _at = end + 1;
        return true;
    }

    private bool TryReadRule()
    {
        var name = tokens[_at].Type == TokenType.AtKeyword ? tokens[_at++].Name : null;
        var start = _at;
        var endsAtSemicolon = name is not null || allowsDeclarations;
        while (_at < tokens.Length && tokens[_at].Type != TokenType.Braces && !(endsAtSemicolon && tokens[_at].Is(';')))
        {
            _at++;
        }

        var block = _at < tokens.Length && tokens[_at].Type == TokenType.Braces ? tokens[_at].Children : null;
        Rule = new(name, tokens[start.._at++], block);
        return name is not null || block is not null;
    }
}
