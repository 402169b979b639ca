namespace ActorStack.Rendering.Css.Syntax;

/// <summary>
/// A cursor over component values. A parser that meets something it does not accept calls <see cref="Fail{T}"/> and carries on;
/// the reader then looks exhausted, and the caller checks once at the end.
/// </summary>
internal class TokenReader(Token[] tokens)
{
    public Token[] Tokens { get; } = tokens;

    public int Position { get; private set; }

    public bool Failed { get; private set; }

    public bool AtEnd => Failed || Position >= Tokens.Length;

    /// <summary>Everything was read and accepted.</summary>
    public bool Succeeded => !Failed && Position >= Tokens.Length;

    public Token Current => Peek(0);

    public Token Peek(int ahead) => !Failed && Position + ahead < Tokens.Length ? Tokens[Position + ahead] : Token.End;

    public Token Next()
    {
        var token = Current;
        Position++;
        return token;
    }

    public bool Accept(string keyword) => Advance(Current.Keyword == keyword);

    public bool Accept(char delimiter) => Advance(Current.Is(delimiter));

    public Token Expect(TokenType type) => Current.Type == type ? Next() : Fail(Token.End);

    public void Require(bool condition) => Failed |= !condition;

    public T Fail<T>(T placeholder = default!)
    {
        Failed = true;
        return placeholder;
    }

    public Token[] Rest()
    {
        var rest = AtEnd ? [] : Tokens[Position..];
        Position = Tokens.Length;
        return rest;
    }

    /// <summary>Goes back to an earlier position and forgets any failure.</summary>
    public void Rewind(int position) => (Position, Failed) = (position, false);

    private bool Advance(bool matches)
    {
        Position += matches ? 1 : 0;
        return matches;
    }
}
