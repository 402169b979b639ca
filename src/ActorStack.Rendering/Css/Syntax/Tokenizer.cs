using System.Globalization;
using System.Text;

namespace ActorStack.Rendering.Css.Syntax;

/// <summary>Turns CSS text into a tree of component values: https://drafts.csswg.org/css-syntax/#tokenization.</summary>
internal sealed class Tokenizer
{
    /// <summary>Blocks nested deeper than this are bad tokens. It bounds the recursion of everything that reads the tree.</summary>
    public const int MaxNesting = 64;

    private static readonly string[] Delimiters = [.. Enumerable.Range(0, 128).Select(code => ((char)code).ToString())];

    private readonly string _text;
    private readonly List<Token> _pending = [];
    private int _at;
    private int _depth;

    private Tokenizer(string text) => _text = text.Replace("\r\n", "\n").Replace('\r', '\n').Replace('\f', '\n').Replace('\0', '\uFFFD');

    public static Token[] Read(string text) => new Tokenizer(text).ReadUntil('\0');

    private char Peek(int ahead = 0) => _at + ahead < _text.Length ? _text[_at + ahead] : '\0';

    private Token[] ReadUntil(char closer)
    {
        var first = _pending.Count;
        while (true)
        {
            var afterSpace = SkipSpaceAndComments();
            if (Peek() == closer || Peek() == '\0')
            {
                _at++;
                break;
            }

            var token = ReadToken();
            token.AfterSpace = afterSpace;
            _pending.Add(token);
        }

        var tokens = new Token[_pending.Count - first];
        _pending.CopyTo(first, tokens, 0, tokens.Length);
        _pending.RemoveRange(first, tokens.Length);
        return tokens;
    }

    private bool SkipSpaceAndComments()
    {
        var sawSpace = SkipSpace();
        while (Peek() == '/' && Peek(1) == '*')
        {
            var end = _text.IndexOf("*/", _at + 2, StringComparison.Ordinal);
            _at = end < 0 ? _text.Length : end + 2;
            sawSpace |= SkipSpace();
        }

        return sawSpace;
    }

    private bool SkipSpace()
    {
        var start = _at;
        while (Peek() is ' ' or '\t' or '\n')
        {
            _at++;
        }

        return _at > start;
    }

    private Token ReadToken()
    {
        if (StartsNumber())
        {
            return ReadNumeric();
        }

        if (StartsName(0))
        {
            return ReadNameLike();
        }

        var next = _text[_at++];
        return next switch
        {
            '"' or '\'' => ReadString(next),
            '(' => ReadBlock(TokenType.Parentheses, "", ')'),
            '[' => ReadBlock(TokenType.Brackets, "", ']'),
            '{' => ReadBlock(TokenType.Braces, "", '}'),
            ')' or ']' or '}' => new(TokenType.Bad),
            '#' when IsNameCharacter(Peek()) || StartsEscape(0) => ReadHash(),
            '@' when StartsName(0) => new(TokenType.AtKeyword, ReadName()),
            _ => new(TokenType.Delimiter, Delimiters[next]),
        };
    }

    private Token ReadHash()
    {
        var isName = StartsName(0);
        return new(TokenType.Hash, ReadName()) { IsInteger = isName };
    }

    private Token ReadBlock(TokenType type, string name, char closer)
    {
        if (_depth == MaxNesting)
        {
            for (var open = 1; open > 0 && Peek() != '\0'; _at++)
            {
                open += Peek() is '(' or '[' or '{' ? 1 : Peek() is ')' or ']' or '}' ? -1 : 0;
            }

            return new(TokenType.Bad);
        }

        _depth++;
        var children = ReadUntil(closer);
        _depth--;
        return new(type, name) { Children = children };
    }

    private bool StartsNumber()
    {
        var sign = Peek() is '+' or '-' ? 1 : 0;
        return char.IsAsciiDigit(Peek(sign)) || (Peek(sign) == '.' && char.IsAsciiDigit(Peek(sign + 1)));
    }

    private bool StartsEscape(int ahead) => Peek(ahead) == '\\' && Peek(ahead + 1) != '\n';

    private bool StartsName(int ahead) => Peek(ahead) == '-'
        ? Peek(ahead + 1) == '-' || IsNameStart(Peek(ahead + 1)) || StartsEscape(ahead + 1)
        : IsNameStart(Peek(ahead)) || StartsEscape(ahead);

    private static bool IsNameStart(char c) => char.IsAsciiLetter(c) || c == '_' || c >= 0x80;

    private static bool IsNameCharacter(char c) => IsNameStart(c) || char.IsAsciiDigit(c) || c == '-';

    private Token ReadNumeric()
    {
        var start = _at;
        SkipDigits(Peek() is '+' or '-' ? 1 : 0);
        var integerEnd = _at;
        if (Peek() == '.' && char.IsAsciiDigit(Peek(1)))
        {
            SkipDigits(1);
        }

        if (Peek() is 'e' or 'E' && char.IsAsciiDigit(Peek(Peek(1) is '+' or '-' ? 2 : 1)))
        {
            SkipDigits(2);
        }

        var digits = _text[start.._at];
        var isInteger = _at == integerEnd;
        var number = Math.Clamp(float.Parse(digits, CultureInfo.InvariantCulture), float.MinValue, float.MaxValue);
        var type = StartsName(0) ? TokenType.Dimension : Peek() == '%' ? TokenType.Percentage : TokenType.Number;
        _at += type == TokenType.Percentage ? 1 : 0;
        return new(type, type == TokenType.Dimension ? ReadName() : "") { Number = number, IsInteger = isInteger, Digits = digits };
    }

    private void SkipDigits(int lead)
    {
        _at += lead;
        while (char.IsAsciiDigit(Peek()))
        {
            _at++;
        }
    }

    private Token ReadNameLike()
    {
        var name = ReadName();
        if (Peek() != '(')
        {
            return new(TokenType.Ident, name);
        }

        _at++;
        SkipSpace();
        var isBareUrl = name.Equals("url", StringComparison.OrdinalIgnoreCase) && Peek() is not ('"' or '\'');
        return isBareUrl ? ReadUrl() : ReadBlock(TokenType.Function, name, ')');
    }

    private string ReadName()
    {
        var start = _at;
        while (IsNameCharacter(Peek()))
        {
            _at++;
        }

        if (!StartsEscape(0))
        {
            return _text[start.._at];
        }

        var name = new StringBuilder().Append(_text, start, _at - start);
        while (IsNameCharacter(Peek()) || StartsEscape(0))
        {
            AppendCharacter(name);
        }

        return name.ToString();
    }

    private Token ReadString(char quote)
    {
        var text = new StringBuilder();
        while (Peek() != quote && Peek() != '\0')
        {
            if (Peek() == '\n')
            {
                return new(TokenType.Bad);
            }

            if (Peek() == '\\' && Peek(1) is '\n' or '\0')
            {
                _at += 2;
            }
            else
            {
                AppendCharacter(text);
            }
        }

        _at++;
        return new(TokenType.String, text.ToString());
    }

    private Token ReadUrl()
    {
        var url = new StringBuilder();
        var isBad = false;
        while (Peek() is not (')' or '\0'))
        {
            if (SkipSpace())
            {
                isBad |= Peek() is not (')' or '\0');
            }
            else
            {
                isBad |= Peek() is '"' or '\'' or '(' or < ' ';
                AppendCharacter(url);
            }
        }

        _at++;
        return isBad ? new(TokenType.Bad) : new(TokenType.Url, url.ToString());
    }

    private void AppendCharacter(StringBuilder text)
    {
        var next = _text[_at++];
        if (next != '\\')
        {
            text.Append(next);
            return;
        }

        var start = _at;
        while (_at - start < 6 && char.IsAsciiHexDigit(Peek()))
        {
            _at++;
        }

        if (_at == start)
        {
            text.Append(Peek() == '\0' ? '\uFFFD' : _text[_at++]);
            return;
        }

        var code = int.Parse(_text.AsSpan(start, _at - start), NumberStyles.HexNumber, CultureInfo.InvariantCulture);
        text.Append(code != 0 && Rune.IsValid(code) ? char.ConvertFromUtf32(code) : "\uFFFD");
        _at += Peek() is ' ' or '\t' or '\n' ? 1 : 0;
    }
}
