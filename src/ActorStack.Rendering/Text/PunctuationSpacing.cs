using System.Buffers;
using HarfBuzzSharp;

namespace ActorStack.Rendering.Text;

/// <summary>
/// Where two full-width punctuation marks meet, one gives up its blank half. https://www.w3.org/TR/css-text-4/#fullwidth-collapsing
/// </summary>
internal static class PunctuationSpacing
{
    private static readonly SearchValues<char> Opening = SearchValues.Create("（［｛｟〈《「『【〔〖〘〚〝");
    private static readonly SearchValues<char> Closing = SearchValues.Create("）］｝｠〉》」』】〕〗〙〛〞〟、。，．");
    private static readonly SearchValues<char> Middle = SearchValues.Create("・：；\u3000");
    private static readonly Tag HalfWidth = Tag.Parse("halt");

    /// <summary>The features of a font, with the half-width form asked for at each such mark of a word.</summary>
    public static Feature[] AddTo(Feature[] features, ReadOnlySpan<char> word)
    {
        List<Feature>? extended = null;
        for (var i = 1; i < word.Length; i++)
        {
            var (before, after) = (word[i - 1], word[i]);
            var halved = Opening.Contains(after) && (Opening.Contains(before) || Closing.Contains(before) || Middle.Contains(before)) ? i
                : Closing.Contains(before) && (Closing.Contains(after) || Middle.Contains(after)) ? i - 1
                : -1;
            if (halved >= 0)
            {
                (extended ??= [.. features]).Add(new Feature(HalfWidth, 1, (uint)halved, (uint)halved + 1));
            }
        }

        return extended?.ToArray() ?? features;
    }
}
