using System.Text;
using System.Text.RegularExpressions;

namespace ActorStack.Archives.Zip;

/// <summary>The patterns of <see cref="ZipReader.FindEntries"/>, turned into regular expressions that match in linear time.</summary>
internal sealed class EntryPattern
{
    // '?' and a negated class each take a whole character, also one outside the basic plane.
    private const string RestOfPair = @"[\uDC00-\uDFFF]?", NoHalfPair = @"\uDC00-\uDFFF";

    private readonly string _pattern;
    private readonly Regex _include;
    private readonly Regex? _exclude;
    private int _at;

    public EntryPattern(string pattern)
    {
        _pattern = pattern;
        _include = Translate();
        _exclude = _at++ < pattern.Length ? Translate() : null;
        if (_at < pattern.Length)
        {
            throw Invalid("it has more than one '~'");
        }
    }

    public bool Matches(string name) => _include.IsMatch(name) && _exclude?.IsMatch(name) != true;

    private static string Literal(char c) => $@"\u{(int)c:X4}";

    /// <summary>Translates up to a '~' or the end.</summary>
    private Regex Translate()
    {
        var regex = new StringBuilder();
        var depth = 0;
        while (_at < _pattern.Length && _pattern[_at] != '~')
        {
            var c = _pattern[_at++];
            depth += c == '(' ? 1 : c == ')' ? -1 : 0;
            regex.Append(c switch
            {
                _ when depth < 0 || c == ']' => throw Invalid($"'{c}' closes nothing"),
                '*' => ".*",
                '?' => $"[^{NoHalfPair}]{RestOfPair}",
                '$' => @"\z",
                '[' => TranslateClass(),
                '(' => "(?:",
                ')' => ")",
                '|' when depth > 0 => "|",
                _ => Literal(c == '\\' ? Next() : c),
            });
        }

        try
        {
            return depth == 0
                ? new Regex($@"\A{regex}\z", RegexOptions.NonBacktracking | RegexOptions.Singleline)
                : throw Invalid(_at < _pattern.Length ? "'~' stands inside parentheses" : "a '(' is not closed");
        }
        catch (NotSupportedException)
        {
            throw Invalid("it is too long");
        }
    }

    private string TranslateClass()
    {
        var isNegated = _pattern.AsSpan(_at).StartsWith('^');
        _at += isNegated ? 1 : 0;
        var members = new StringBuilder();
        for (var c = Next(); c != ']'; c = Next())
        {
            members.Append(Literal(c == '\\' ? Next() : c));
            if (_pattern.AsSpan(_at) is ['-', not ']' and var last, ..])
            {
                var isAlike = (char.IsAsciiLetter(c) && char.IsAsciiLetter(last)) || (char.IsAsciiDigit(c) && char.IsAsciiDigit(last));
                members.Append('-')
                    .Append(isAlike && c <= last ? Literal(last) : throw Invalid($"{c}-{last} is no rising range of letters or digits"));
                _at += 2;
            }
        }

        return members.Length == 0 ? throw Invalid("[] is empty") : isNegated ? $"[^{members}{NoHalfPair}]{RestOfPair}" : $"[{members}]";
    }

    private char Next() => _at < _pattern.Length ? _pattern[_at++] : throw Invalid("it ends inside brackets or after a backslash");

    private ZipException Invalid(string why) => new(ZipError.InvalidArgument, $"'{_pattern}' is not a pattern: {why}.");
}
