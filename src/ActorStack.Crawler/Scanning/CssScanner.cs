using System.Buffers;
using System.Text;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Scanning;

/// <summary>
/// Finds <c>url()</c>, <c>@import</c> and <c>image-set()</c> with as much of https://drafts.csswg.org/css-syntax/ as that takes.
/// </summary>
internal ref struct CssScanner
{
    private const string Whitespace = "\t\n\f\r ";

    private static readonly SearchValues<char> NameCharacters =
        SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_");

    private readonly WebUrl _baseUrl;
    private readonly LinkList _links;
    private readonly string? _nonce;
    private ReadOnlySpan<char> _rest;

    // The at-rule whose prelude is being read. Only the first URL of an @import is loaded from a prelude.
    private string? _atRule;
    private bool _isInFontFace;

    // For each open bracket, whether a string directly inside it is a URL.
    private Stack<bool>? _brackets;

    private CssScanner(ReadOnlySpan<char> css, WebUrl baseUrl, LinkList links, string? nonce)
    {
        _rest = css;
        (_baseUrl, _links, _nonce) = (baseUrl, links, nonce);
    }

    public static void Scan(ReadOnlySpan<char> css, WebUrl baseUrl, LinkList links, string? nonce = null)
    {
        var scanner = new CssScanner(css, baseUrl, links, nonce);
        while (!scanner._rest.IsEmpty)
        {
            scanner.ReadToken();
        }
    }

    private static bool StartsName(ReadOnlySpan<char> text) =>
        text is ['\\', not ('\n' or '\r' or '\f'), ..] or [> '\x7F', ..] || (text is [var c, ..] && NameCharacters.Contains(c));

    private static bool Is(ReadOnlySpan<char> name, string expected) => Ascii.EqualsIgnoreCase(name, expected);

    private void ReadToken()
    {
        if (StartsName(_rest))
        {
            var name = ReadName();
            if (_rest.StartsWith('('))
            {
                _rest = _rest[1..].TrimStart(Whitespace);
                OpenFunction(name);
            }

            return;
        }

        var c = _rest[0];
        _rest = _rest[1..];
        switch (c)
        {
            case '/' when _rest.StartsWith('*'):
                _rest = _rest[1..].IndexOf("*/") is >= 0 and var end ? _rest[(end + 3)..] : [];
                break;
            case '"' or '\'':
                var text = ReadString(c);
                Found(_atRule == "import" || (_brackets is { Count: > 0 } && _brackets.Peek()) ? text : null);
                break;
            case '@' when StartsName(_rest):
                _atRule = ReadName().ToString().ToLowerInvariant();
                break;
            case '(':
                (_brackets ??= []).Push(false);
                break;
            case ')':
                _brackets?.TryPop(out _);
                break;
            case ';' or '{' or '}':
                _isInFontFace = c == ';' ? _isInFontFace : c == '{' && _atRule == "font-face";
                _atRule = null;
                _brackets?.Clear();
                break;
        }
    }

    private void OpenFunction(ReadOnlySpan<char> name)
    {
        if (Is(name, "url") && _rest is not ['"' or '\'', ..])
        {
            Found(ReadBareUrl());
        }
        else
        {
            (_brackets ??= []).Push(Is(name, "url") || Is(name, "src") || Is(name, "image-set") || Is(name, "-webkit-image-set"));
        }
    }

    private void Found(string? reference)
    {
        if (reference is null || _atRule is not (null or "import"))
        {
            return;
        }

        var kind = _atRule is not null ? LinkKind.StyleSheet : _isInFontFace ? LinkKind.Font : LinkKind.Image;
        _links.Add(reference, _baseUrl, null, kind, nonce: kind == LinkKind.StyleSheet ? _nonce : null);
        _atRule = _atRule is null ? null : "";
    }

    private ReadOnlySpan<char> ReadName()
    {
        var plain = Take(_rest.IndexOfAnyExcept(NameCharacters));
        if (!StartsName(_rest))
        {
            return plain;
        }

        var name = new StringBuilder().Append(plain);
        while (StartsName(_rest))
        {
            AppendNext(name);
        }

        return name.ToString();
    }

    /// <summary>The string's value; null when a line break cuts it off.</summary>
    private string? ReadString(char quote)
    {
        var value = new StringBuilder();
        while (true)
        {
            value.Append(Take(_rest.IndexOfAny([quote, '\\', '\n', '\r', '\f'])));
            if (_rest is ['\\', '\n' or '\r' or '\f', ..] or ['\\'])
            {
                _rest = _rest[1..];
                SkipOneSpace();
            }
            else if (_rest.StartsWith('\\'))
            {
                AppendNext(value);
            }
            else
            {
                return _rest.IsEmpty || Take(1)[0] == quote ? value.ToString() : null;
            }
        }
    }

    /// <summary>The value of an unquoted <c>url(</c>; null when it holds a quote, a bracket or a space.</summary>
    private string? ReadBareUrl()
    {
        var (value, isBad) = (new StringBuilder(), false);
        while (true)
        {
            var plain = Take(_rest.IndexOfAny(')', '\\'));
            plain = _rest.StartsWith('\\') ? plain : plain.TrimEnd(Whitespace);
            isBad |= plain.ContainsAny("\"'(\x7F") || plain.ContainsAnyInRange('\0', ' ');
            value.Append(plain);
            if (!_rest.StartsWith('\\'))
            {
                Take(Math.Min(_rest.Length, 1));
                return isBad ? null : value.ToString();
            }

            isBad |= !StartsName(_rest);
            AppendNext(value);
        }
    }

    /// <summary>Appends one character, or the one that an escape stands for.</summary>
    private void AppendNext(StringBuilder value)
    {
        var c = Take(1)[0];
        var (number, digits) = (0, 0);
        for (; c == '\\' && digits < 6 && !_rest.IsEmpty && char.IsAsciiHexDigit(_rest[0]); digits++)
        {
            number = (number << 4) | PercentEncoding.HexValue(Take(1)[0]);
        }

        if (digits == 0)
        {
            value.Append(c == '\\' && !_rest.IsEmpty ? Take(1)[0] : c);
            return;
        }

        value.Append(number != 0 && Rune.IsValid(number) ? char.ConvertFromUtf32(number) : "\uFFFD");
        SkipOneSpace();
    }

    private void SkipOneSpace() => Take(_rest.StartsWith("\r\n") ? 2 : _rest is [var c, ..] && Whitespace.Contains(c) ? 1 : 0);

    /// <summary>Takes that many characters, or all for -1.</summary>
    private ReadOnlySpan<char> Take(int length)
    {
        var taken = length < 0 ? _rest : _rest[..length];
        _rest = _rest[taken.Length..];
        return taken;
    }
}
