using System.Globalization;
using System.Text;
using static ActorStack.Rendering.Text.BreakClass;

namespace ActorStack.Rendering.Text;

/// <summary>Which letters may be parted: CSS <c>word-break</c>, and <c>line-break: anywhere</c>.</summary>
internal enum WordBreaking : byte
{
    Normal,
    BreakAll,
    KeepAll,
    Anywhere,
}

/// <summary>
/// Line-break opportunities as browsers find them: UAX 14, except that a space always allows a break after it and that ASCII
/// punctuation keeps paths and code together.
/// </summary>
internal static class LineBreaker
{
    /// <summary>
    /// Marks each character before which a line may break. Soft hyphens are left to <see cref="BreakRequest.Hyphenate"/>.
    /// </summary>
    public static void FindBreaks(ReadOnlySpan<char> text, Span<bool> breakBefore, WordBreaking mode = WordBreaking.Normal)
    {
        breakBefore[..text.Length].Clear();
        if (mode == WordBreaking.Anywhere)
        {
            for (var i = 0; i < text.Length; i += StringInfo.GetNextTextElementLength(text[i..]))
            {
                breakBefore[i] = i > 0;
            }

            return;
        }

        if (mode == WordBreaking.BreakAll || !Ascii.IsValid(text))
        {
            UnicodeLineBreaks.Find(text, breakBefore, mode switch
            {
                WordBreaking.BreakAll => static type => type is AL or HL or NU or CJ ? ID : type,
                WordBreaking.KeepAll => static type => type is ID or CJ or H2 or H3 or JL or JV or JT ? AL : type,
                _ => static type => type == CJ ? ID : type,
            });
        }

        for (var i = 1; i < text.Length; i++)
        {
            breakBefore[i] = (text[i - 1], text[i]) switch
            {
                ('\n', _) => true,
                (_, ' ' or '\t' or '\n') or ('\u00AD', _) => false,
                (' ' or '\t', _) => true,
                ( < '\u0080', < '\u0080') => (mode == WordBreaking.BreakAll && breakBefore[i]) || AllowsAsciiBreak(text, i),

                // CSS lets a line break beside an atomic inline even where a no-break space touches it.
                ('\u00A0', '\uFFFC') or ('\uFFFC', '\u00A0') => true,
                var (before, after) => breakBefore[i] || StartsThaiSyllable(before, after),
            };
        }
    }

    private static bool AllowsAsciiBreak(ReadOnlySpan<char> text, int index) => (text[index - 1], text[index]) switch
    {
        ('-', >= '0' and <= '9') => index > 1 && char.IsAsciiLetterOrDigit(text[index - 2]),
        ('-', var next) => !"!$),./:;?]}".Contains(next, StringComparison.Ordinal),
        ('?', var next) => !"!\"'),./:;?]}".Contains(next, StringComparison.Ordinal),
        (var previous, '(' or '<' or '[' or '{') => "!\"#%&)*+,.:;=>\\]|}~".Contains(previous, StringComparison.Ordinal),
        _ => false,
    };

    /// <summary>Thai words need a dictionary. Without one, a vowel that opens or closes a syllable is a place to wrap.</summary>
    private static bool StartsThaiSyllable(char before, char after) =>
        (before, after) is ( >= '\u0E01' and <= '\u0E4E' and not (>= '\u0E40' and <= '\u0E44'), >= '\u0E40' and <= '\u0E44')
            or ('\u0E30' or '\u0E33' or '\u0E46', >= '\u0E01' and <= '\u0E2E');
}
