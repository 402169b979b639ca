using System.Globalization;
using System.Text;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Inlines;

/// <summary><c>text-transform</c>.</summary>
internal static class TextTransforms
{
    /// <summary>The character that came before decides whether the text begins a word.</summary>
    public static string Apply(string text, TextTransform transform, char previous, string? language)
    {
        var isTurkic = transform != TextTransform.None && language?.Split('-')[0] is "tr" or "az";
        return transform switch
        {
            TextTransform.Uppercase => Upper(isTurkic ? text.Replace('i', 'İ') : text),
            TextTransform.Lowercase => Lower(isTurkic ? text.Replace('I', 'ı').Replace('İ', 'i') : text),
            TextTransform.Capitalize => Capitalize(text, previous),
            TextTransform.FullWidth => string.Concat(text.Select(c => c is > ' ' and <= '~' ? (char)(c + 0xFEE0) : c)),
            _ => text,
        };
    }

    // .NET maps one character to one, which leaves out the letters that become several.
    private static string Upper(string text) => Ascii.IsValid(text) ? text.ToUpperInvariant()
        : text.Replace("ß", "SS").Replace("ﬀ", "FF").Replace("ﬁ", "FI").Replace("ﬂ", "FL").Replace('ı', 'I').Replace('ſ', 'S').ToUpperInvariant();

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
            inWord = Rune.IsLetterOrDigit(rune) || rune.Value == '_'
                || (inWord && (rune.Value is '\'' or '’' or '\u00AD' || Rune.GetUnicodeCategory(rune) == UnicodeCategory.NonSpacingMark));
        }

        return result.ToString();
    }

    // The Latin digraphs have a title case of their own.
    private static Rune TitleCase(Rune rune) => rune.Value switch
    {
        >= 0x1C4 and <= 0x1CC => new(0x1C5 + ((rune.Value - 0x1C4) / 3 * 3)),
        >= 0x1F1 and <= 0x1F3 => new(0x1F2),
        _ => Rune.ToUpperInvariant(rune),
    };
}
