using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Inlines;

/// <summary><c>text-transform</c>.</summary>
internal static partial class TextTransforms
{
    private const string FullSizeKana = "あいうえおつやゆよわかけアイウエオツヤユヨワカケーｱｲｳｴｵﾔﾕﾖﾂｰクシストヌハヒフヘホムラリルレロ";

    /// <summary>Words of a letter and the several that are its capital.</summary>
    private static readonly Dictionary<char, string> LongCapitals = (
        "ßSS ﬀFF ﬁFI ﬂFL ﬃFFI ﬄFFL ﬅST ﬆST ևԵՒ ﬓՄՆ ﬔՄԵ ﬕՄԻ ﬖՎՆ ﬗՄԽ ŉ\u02BCN ǰJ\u030C ẖH\u0331 ẗT\u0308 ẘW\u030A ẙY\u030A ẚA\u02BE "
        + "\u0390Ι\u0308\u0301 \u03B0Υ\u0308\u0301").Split(' ').ToDictionary(word => word[0], word => word[1..]);

    /// <summary>The character that came before decides whether the text begins a word.</summary>
    public static string Apply(string text, TextTransform transform, char previous, string? language)
    {
        language = transform == TextTransform.None ? null : language?.Split('-')[0];
        var isTurkic = language is "tr" or "az";
        return transform switch
        {
            TextTransform.Uppercase when language == "el" => Upper(WithoutGreekAccents(text)),
            TextTransform.Capitalize when language == "nl" => Capitalize(text, previous).Replace("Ij", "IJ"),
            TextTransform.Uppercase when language == "lt" => Upper(SoftDot().Replace(text, "")),
            TextTransform.Lowercase when language == "lt" => Lower(AccentedI().Replace(
                text.Replace("Ì", "I\u0300").Replace("Í", "I\u0301").Replace("Ĩ", "I\u0303"), "$0\u0307")),
            TextTransform.FullSizeKana => Map(text, BreakTailoring.SmallKana, FullSizeKana),
            TextTransform.Uppercase => Upper(isTurkic ? text.Replace('i', 'İ') : text),
            TextTransform.Lowercase => Lower(isTurkic ? text.Replace("I\u0307", "i").Replace('I', 'ı').Replace('İ', 'i') : text),
            TextTransform.Capitalize => Capitalize(text, previous),
            TextTransform.FullWidth => string.Concat(text.Select(c => c is > ' ' and <= '~' ? (char)(c + 0xFEE0) : c)),
            _ => text,
        };
    }

    private static string Map(string text, string from, string to) =>
        string.Concat(text.Select(c => from.IndexOf(c) is >= 0 and var i ? to[i] : c));

    // Capitals drop their accent, except in the word "or".
    private static string WithoutGreekAccents(string text) =>
        string.Join(' ', text.Split(' ').Select(word => word == "ή" ? word : Map(word, "άέήίόύώΐΰΆΈΉΊΌΎΏ", "αεηιουωϊϋΑΕΗΙΟΥΩ")));

    // .NET maps one character to one, which leaves out the letters that become several. Georgian has no capitals in running text.
    private static string Upper(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text.ToUpperInvariant();
        }

        var upper = string.Concat(text.Select(c => LongCapitals.GetValueOrDefault(c) ?? c.ToString())).ToUpperInvariant();
        return string.Concat(Map(upper, "ıſ", "IS").Select(c => c is >= '\u1C90' and <= '\u1CBF' ? (char)(c - 0xBC0) : c));
    }

    private static string Lower(string text)
    {
        var lower = text.ToLowerInvariant().ToCharArray();
        for (var i = 1; i < text.Length; i++)
        {
            var endsWord = text[i] == 'Σ' && char.IsLetter(text[i - 1]) && (i + 1 == text.Length || !char.IsLetter(text[i + 1]));
            lower[i] = endsWord ? 'ς' : lower[i];
        }

        return new string(lower).Replace("İ", "i\u0307");
    }

    private static string Capitalize(string text, char previous)
    {
        var result = new StringBuilder(text.Length);
        var inWord = char.IsLetterOrDigit(previous);
        foreach (var rune in text.EnumerateRunes())
        {
            result.Append((inWord ? rune : TitleCase(rune)).ToString());
            inWord = Rune.IsLetter(rune) || Rune.IsNumber(rune) || rune.Value == '_'
                || (inWord && (rune.Value is '\'' or '’' or '\u00AD' || Rune.GetUnicodeCategory(rune) == UnicodeCategory.NonSpacingMark));
        }

        return result.ToString();
    }

    // The Latin digraphs have a title case of their own.
    private static Rune TitleCase(Rune rune) => rune.Value switch
    {
        >= 0x1C4 and <= 0x1CC => new(0x1C5 + ((rune.Value - 0x1C4) / 3 * 3)),
        >= 0x1F1 and <= 0x1F3 => new(0x1F2),
        >= 0x10D0 and <= 0x10FF => rune,
        _ => Rune.ToUpperInvariant(rune),
    };

    // Lithuanian keeps the dot of a small i under an accent.
    [GeneratedRegex(@"(?<=[ijį])\u0307")]
    private static partial Regex SoftDot();

    [GeneratedRegex(@"[IJĮ](?=[\u0300-\u0314])")]
    private static partial Regex AccentedI();
}
