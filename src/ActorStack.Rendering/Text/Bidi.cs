using static ActorStack.Rendering.Text.BidiClass;

namespace ActorStack.Rendering.Text;

/// <summary>The Unicode bidirectional algorithm: https://www.unicode.org/reports/tr9/</summary>
internal static class Bidi
{
    /// <summary>False when every level of a left-to-right paragraph would be zero.</summary>
    public static bool HasRightToLeft(ReadOnlySpan<char> text)
    {
        var first = text.IndexOfAnyExceptInRange('\0', '\u058F');
        for (int i = first, length; i >= 0 && i < text.Length; i += length)
        {
            if (UnicodeProperties.BidiClassOf(UnicodeProperties.CodePointAt(text, i, out length)) is R or AL or AN or RLE or RLO or RLI)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Gives each UTF-16 unit its embedding level. Formatting characters take the level of the character before them.</summary>
    /// <param name="text">One or more paragraphs.</param>
    /// <param name="paragraphLevel">0 or 1, or null to let each paragraph's first strong character decide.</param>
    /// <param name="levels">As long as the text.</param>
    /// <returns>The level of the first paragraph.</returns>
    public static int Resolve(ReadOnlySpan<char> text, int? paragraphLevel, Span<byte> levels)
    {
        var classes = new BidiClass[text.Length];
        for (int i = 0, length; i < text.Length; i += length)
        {
            classes[i] = UnicodeProperties.BidiClassOf(UnicodeProperties.CodePointAt(text, i, out length));
            if (length == 2)
            {
                // The algorithm skips this class, so the second half of a pair simply follows the first.
                classes[i + 1] = BN;
            }
        }

        int? firstLevel = null;
        for (int start = 0, length; start < text.Length; start += length)
        {
            length = Array.IndexOf(classes, B, start) is >= 0 and var end ? end + 1 - start : text.Length - start;
            var level = new BidiParagraph(text.Slice(start, length), classes.AsSpan(start, length), levels.Slice(start, length))
                .Resolve(paragraphLevel);
            firstLevel ??= level;
        }

        return firstLevel ?? paragraphLevel ?? 0;
    }

    /// <summary>Rule L2: for each place on a line, from the left, the index of the item that stands there.</summary>
    public static void Reorder(ReadOnlySpan<byte> levels, Span<int> visualToLogical)
    {
        int highest = 0, lowestOdd = int.MaxValue;
        for (var i = 0; i < levels.Length; i++)
        {
            visualToLogical[i] = i;
            highest = Math.Max(highest, levels[i]);
            lowestOdd = Math.Min(lowestOdd, levels[i] | 1);
        }

        for (var level = highest; level >= lowestOdd; level--)
        {
            for (var i = 0; i < levels.Length; i++)
            {
                var start = i;
                while (i < levels.Length && levels[i] >= level)
                {
                    i++;
                }

                visualToLogical[start..i].Reverse();
            }
        }
    }
}
