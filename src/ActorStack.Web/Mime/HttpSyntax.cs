using System.Buffers;
using System.Text;

namespace ActorStack.Web.Mime;

/// <summary>Tokens, quoted strings and lists in header values, as https://fetch.spec.whatwg.org/#http reads them.</summary>
internal static class HttpSyntax
{
    public const string Whitespace = "\t\n\r ";

    private static readonly SearchValues<char> TokenCharacters =
        SearchValues.Create("!#$%&'*+-.^_`|~0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");

    public static bool IsToken(ReadOnlySpan<char> text) => !text.IsEmpty && !text.ContainsAnyExcept(TokenCharacters);

    /// <summary>Takes the text before the first of <paramref name="stops"/>, or all of it.</summary>
    public static ReadOnlySpan<char> TakeUntil(scoped ref ReadOnlySpan<char> text, string stops)
    {
        var taken = text.IndexOfAny(stops) is >= 0 and var end ? text[..end] : text;
        text = text[taken.Length..];
        return taken;
    }

    /// <summary>Takes the quoted string that <paramref name="text"/> starts with, and returns its value.</summary>
    public static string TakeQuoted(ref ReadOnlySpan<char> text)
    {
        var value = new StringBuilder();
        var at = 1;
        for (; at < text.Length && text[at] != '"'; at++)
        {
            at += text[at] == '\\' && at + 1 < text.Length ? 1 : 0;
            value.Append(text[at]);
        }

        text = text[Math.Min(at + 1, text.Length)..];
        return value.ToString();
    }

    /// <summary>Splits at the commas that are outside quoted strings.</summary>
    public static List<string> SplitList(ReadOnlySpan<char> text)
    {
        var items = new List<string>();
        for (var rest = text; ; text = rest = rest[1..])
        {
            for (TakeUntil(ref rest, "\","); rest.StartsWith('"'); TakeUntil(ref rest, "\","))
            {
                TakeQuoted(ref rest);
            }

            items.Add(text[..^rest.Length].Trim("\t ").ToString());
            if (rest.IsEmpty)
            {
                return items;
            }
        }
    }
}
