using System.Buffers;
using System.Text;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Robots;

/// <summary>The value of an Allow or Disallow line: literal pieces between stars, and perhaps a closing dollar sign.</summary>
internal sealed class PathPattern
{
    // Escapes what a URL would, and the two special characters, which a rule can then name as %2A and %24.
    private static readonly SearchValues<char> Literal = PercentEncoding.AllBut(" \"<>^`{}|'*$");

    private readonly string[] _pieces;
    private readonly bool _isAnchored;

    public PathPattern(ReadOnlySpan<byte> value, bool unescapeLetters)
    {
        _isAnchored = value.EndsWith((byte)'$');
        value = _isAnchored ? value[..^1] : value;
        var pieces = new List<string>();
        foreach (var range in value.Split((byte)'*'))
        {
            pieces.Add(Normalize(value[range], unescapeLetters));
        }

        _pieces = [.. pieces];
        Length = pieces.Sum(piece => piece.Length + 1) - (_isAnchored ? 0 : 1);
    }

    /// <summary>Of two matching rules, the longer decides.</summary>
    public int Length { get; }

    /// <summary>One spelling for paths and rules: upper-case escapes for what needs them, and none for <c>-._~</c>.</summary>
    public static string Normalize(ReadOnlySpan<byte> text, bool unescapeLetters)
    {
        var output = new StringBuilder(text.Length);
        for (var i = 0; i < text.Length; i++)
        {
            var escaped = PercentEncoding.EscapeAt(text, i);
            if (escaped < 0 || escaped is '-' or '.' or '_' or '~' || (unescapeLetters && char.IsAsciiLetterOrDigit((char)escaped)))
            {
                PercentEncoding.Append(output, escaped < 0 ? text[i] : (byte)escaped, Literal);
            }
            else
            {
                output.Append('%').Append(Convert.ToHexString([(byte)escaped]));
            }

            i += escaped < 0 ? 0 : 2;
        }

        return output.ToString();
    }

    public static bool IsNormalized(ReadOnlySpan<char> path) => !path.Contains('%') && !path.ContainsAnyExcept(Literal);

    /// <summary>Takes each piece at its first place. That is always the best choice, so nothing is tried twice.</summary>
    public bool Matches(ReadOnlySpan<char> path)
    {
        if (!path.StartsWith(_pieces[0]))
        {
            return false;
        }

        path = path[_pieces[0].Length..];
        for (var i = 1; i < _pieces.Length; i++)
        {
            var at = _isAnchored && i == _pieces.Length - 1 ? path.LastIndexOf(_pieces[i]) : path.IndexOf(_pieces[i]);
            if (at < 0)
            {
                return false;
            }

            path = path[(at + _pieces[i].Length)..];
        }

        return !_isAnchored || path.IsEmpty;
    }
}
