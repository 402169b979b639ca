using System.Globalization;
using System.Text;
using ActorStack.Web.Data;
using ActorStack.Web.Encodings;
using ActorStack.Web.Urls;

namespace ActorStack.Web.Markup;

/// <summary>https://html.spec.whatwg.org/#character-reference-state</summary>
internal static class CharacterReferences
{
    private const int LongestName = 32;

    private static readonly Lazy<Dictionary<string, string>.AlternateLookup<ReadOnlySpan<char>>> Named = new(ReadNames);

    /// <summary>Replaces the references. In an attribute, <c>?a=1&amp;copy=2</c> holds none.</summary>
    public static string Decode(ReadOnlySpan<char> text, bool isAttribute)
    {
        var output = new StringBuilder(text.Length);
        while (text.IndexOf('&') is >= 0 and var ampersand)
        {
            output.Append(text[..ampersand]);
            text = text[(ampersand + 1)..];
            var (value, length) = text.StartsWith("amp;")
                ? ("&", 4)
                : text.StartsWith('#') ? ReadNumber(text)
                : ReadName(text, isAttribute);
            output.Append(value);
            text = text[length..];
        }

        return output.Append(text).ToString();
    }

    /// <summary>The text that XML content stands for: CDATA sections as they are, and references decoded around them.</summary>
    public static string DecodeXmlText(ReadOnlySpan<char> text)
    {
        var output = new StringBuilder();
        while (text.IndexOf("<![CDATA[") is >= 0 and var open)
        {
            var rest = text[(open + "<![CDATA[".Length)..];
            var close = rest.IndexOf("]]>");
            output.Append(Decode(text[..open], isAttribute: true)).Append(close < 0 ? rest : rest[..close]);
            text = close < 0 ? [] : rest[(close + 3)..];
        }

        return output.Append(Decode(text, isAttribute: true)).ToString();
    }

    private static (string Value, int Length) ReadNumber(ReadOnlySpan<char> text)
    {
        var (radix, start) = text is [_, 'x' or 'X', ..] ? (16, 2) : (10, 1);
        var (number, end) = (0, start);
        for (; end < text.Length && PercentEncoding.HexValue(text[end]) is >= 0 and var digit && digit < radix; end++)
        {
            number = Math.Min((number * radix) + digit, 0x110000);
        }

        var value = number is >= 0x80 and <= 0x9F ? WebEncoding.Windows1252.Decode([(byte)number])
            : number != 0 && Rune.IsValid(number) ? char.ConvertFromUtf32(number)
            : "\uFFFD";
        return end == start ? ("&", 0) : (value, text[end..].StartsWith(';') ? end + 1 : end);
    }

    private static (string Value, int Length) ReadName(ReadOnlySpan<char> text, bool isAttribute)
    {
        var length = 0;
        while (length < Math.Min(text.Length, LongestName) && char.IsAsciiLetterOrDigit(text[length]))
        {
            length++;
        }

        for (length += text[length..].StartsWith(';') ? 1 : 0; length > 1; length--)
        {
            var runsOn = text[length - 1] != ';' && length < text.Length
                && (text[length] == '=' || char.IsAsciiLetterOrDigit(text[length]));
            if (!(isAttribute && runsOn) && Named.Value.TryGetValue(text[..length], out var value))
            {
                return (value, length);
            }
        }

        return ("&", 0);
    }

    private static Dictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> ReadNames() =>
        Encoding.ASCII.GetString(EmbeddedData.ReadBytes("entities.txt")).TrimEnd().Split('\n')
            .Select(line => line.Split(' '))
            .ToDictionary(words => words[0], words => string.Concat(words.Skip(1).Select(FromHex)))
            .GetAlternateLookup<ReadOnlySpan<char>>();

    private static string FromHex(string digits) =>
        char.ConvertFromUtf32(int.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture));
}
