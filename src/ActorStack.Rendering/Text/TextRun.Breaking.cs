namespace ActorStack.Rendering.Text;

internal sealed partial class TextRun
{
    private const int RecoverableEms = 8;

    /// <summary>
    /// Finds the longest prefix that fits and ends at a break, at a hyphen break with room for the hyphen, or at the end of the range.
    /// If none fits, it is the shortest such prefix.
    /// </summary>
    public BreakResult BreakAndMeasure(in BreakRequest request)
    {
        var start = request.Start;
        var characters = text.Span;
        var end = start + Math.Min(request.MaxLength, Length - start);
        var room = (double)request.Width * CompressedGlyph.UnitsPerPixel;
        var priority = request.Priority;
        long width = 0, trimmable = 0;
        BreakResult? fitting = null, shortest = null;

        // Negative spacing or kerning can bring a longer prefix back within the width, so a little overflow does not end the search.
        var canShrink = request.Spacing.Letter < 0 || request.Spacing.Word < 0;
        var hopeless = room + (canShrink ? RecoverableEms * group.Style.Size * CompressedGlyph.UnitsPerPixel : 0);
        for (var i = start; i < end; i++)
        {
            if (i > start || !request.SuppressInitialBreak)
            {
                var isBreak = _glyphs[i].CanBreakBefore;
                var isHyphen = !isBreak && request.Hyphenate && i > start && characters[i - 1] == '\u00AD';
                var isWordWrap = request.CanWordWrap && priority <= BreakPriority.WordWrap && _glyphs[i].IsClusterStart
                    && !(request.TrimWhitespace && IsTrimmable(characters[i]));
                if (isBreak || isHyphen || isWordWrap)
                {
                    var kind = isBreak || isHyphen ? BreakPriority.Normal : BreakPriority.WordWrap;
                    var candidate = Result(i - start, width, trimmable, isHyphen, -1, kind);
                    shortest ??= candidate;
                    if (width - trimmable + (isHyphen ? HyphenWidth * CompressedGlyph.UnitsPerPixel : 0) <= room)
                    {
                        (fitting, priority) = (candidate, kind);
                    }
                }
            }

            var advance = AdvanceOf(i) + (request.Spacing.IsNone ? 0 : SpacingAfter(i, request.Spacing));
            width += advance;
            trimmable = request.TrimWhitespace && IsTrimmable(characters[i]) ? trimmable + advance : 0;
            if (width - trimmable > hopeless && shortest is not null)
            {
                break;
            }
        }

        return width - trimmable > room && (fitting ?? shortest) is { } broken
            ? broken
            : Result(end - start, width, trimmable, usedHyphen: false, fitting?.Length ?? -1, priority);
    }

    private static bool IsTrimmable(char character) => character is ' ' or '\u3000';

    private static BreakResult Result(int length, long width, long trimmed, bool usedHyphen, int lastBreak, BreakPriority priority) =>
        new(length, (width - trimmed) * PixelsPerUnit, trimmed * PixelsPerUnit, usedHyphen, lastBreak, priority);
}
