using System.Globalization;
using ActorStack.Rendering.Fonts;
using Script = HarfBuzzSharp.Script;
using UnicodeFunctions = HarfBuzzSharp.UnicodeFunctions;

namespace ActorStack.Rendering.Text;

/// <summary>Cuts text into words of one font and one script, and fills a run from each font's cache of shaped words.</summary>
internal static class TextShaper
{
    /// <summary>HarfBuzz is slow on some very long inputs, so a word is cut at the next cluster after this many characters.</summary>
    private const int MaxWordLength = 1024;

    /// <summary>Shapes a range of a paragraph. Letters of joining scripts join to their neighbours outside the range.</summary>
    public static TextRun Shape(FontGroup group, string paragraph, int offset, int length, bool rightToLeft)
    {
        var run = new TextRun(group, paragraph.AsMemory(offset, length), rightToLeft);
        var text = run.Text;
        var simpleAscii = group.PrimaryCoversAscii && !group.SynthesizesSmallCaps;
        for (int start = 0, end; start < text.Length; start = end)
        {
            end = start + 1;
            if (IsInvisible(text[start]))
            {
                continue;
            }

            var font = group.Primary;
            if (IsSpace(text[start..]))
            {
                run.SetGlyphs(start, font, font.Space);
                continue;
            }

            var asciiLength = simpleAscii ? text[start..].IndexOfAnyExceptInRange('!', '~') : 0;
            end = asciiLength < 0 ? text.Length : start + asciiLength;
            var isLowered = false;
            if (end == start || (end < text.Length && text[end] > '~'))
            {
                end = FindWordEnd(group, text, start, out font, out isLowered);
            }

            if (isLowered)
            {
                font = group.SmallCapsOf(font);
                run.SetGlyphs(start, font, font.Shape(text[start..end].ToString().ToUpperInvariant(), rightToLeft));
            }
            else if (MayJoin(paragraph, offset + start) || MayJoin(paragraph, offset + end))
            {
                run.SetGlyphs(start, font, font.ShapeInContext(paragraph, offset + start, end - start, rightToLeft));
            }
            else
            {
                run.SetGlyphs(start, font, font.Shape(text[start..end], rightToLeft));
            }
        }

        return run;
    }

    /// <summary>A no-break space is set exactly as a plain one is, unless it may carry a mark.</summary>
    private static bool IsSpace(ReadOnlySpan<char> rest) => rest is [' ', ..] or ['\u00A0'] or ['\u00A0', < '\u0300', ..];

    /// <summary>Characters that only steer layout. They get no glyph, whatever the font has for them.</summary>
    private static bool IsInvisible(char character) => character is < ' ' or (>= '\u007F' and <= '\u009F') or '\u00AD' or '\u061C'
        or '\u200B' or '\u200E' or '\u200F' or (>= '\u2028' and <= '\u202E') or (>= '\u2060' and <= '\u2069') or '\uFEFF' or '\uFFFC';

    /// <summary>Whether Arabic, Syriac or N'Ko letters meet at a position, perhaps across a soft hyphen.</summary>
    private static bool MayJoin(string text, int index) => index > 0 && index < text.Length
        && (text[index - 1], text[index]) is ((>= '\u0620' and <= '\u08FF') or '\u00AD', (>= '\u0620' and <= '\u08FF') or '\u00AD');

    private static int FindWordEnd(FontGroup group, ReadOnlySpan<char> text, int start, out Font font, out bool isLowered)
    {
        (font, isLowered) = (group.Primary, false);
        var script = Script.Common;
        var end = start;
        while (end < text.Length && !IsSpace(text[end..]) && !IsInvisible(text[end]) && end - start < MaxWordLength)
        {
            var rest = text[end..];
            var cluster = rest[..StringInfo.GetNextTextElementLength(rest)];
            var ownFont = group.FontFor(cluster);
            var ownLowered = group.SynthesizesSmallCaps && char.ToUpperInvariant(cluster[0]) != cluster[0];
            var ownScript = ScriptOf(UnicodeProperties.CodePointAt(cluster, 0, out _));
            var changesScript = ownScript != Script.Common && script != Script.Common && ownScript != script;
            if (end > start && (ownFont != font || ownLowered != isLowered || changesScript))
            {
                break;
            }

            (font, isLowered, script) = (ownFont, ownLowered, ownScript == Script.Common ? script : ownScript);
            end += cluster.Length;
        }

        return end;
    }

    private static Script ScriptOf(int codePoint)
    {
        var script = codePoint is >= 0xD800 and <= 0xDFFF ? Script.Common : UnicodeFunctions.Default.GetScript(codePoint);
        return script == Script.Inherited ? Script.Common : script == Script.Katakana ? Script.Hiragana : script;
    }
}
