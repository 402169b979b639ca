using ActorStack.Rendering.Fonts;
using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using ActorStack.Rendering.Text;

namespace ActorStack.Rendering.Layout.Inlines;

/// <summary>Splits a paragraph's items by bidi level and shapes their text.</summary>
internal static class ParagraphShaper
{
    public static InlineContent Shape(Box block, InlineContent unshaped)
    {
        var (text, items, hasBidi) = unshaped;
        items = hasBidi ? SplitByLevel(block.Style, text, items) : items;
        for (var first = 0; first < items.Count; first++)
        {
            if (items[first] is { Kind: ItemKind.Text, Run: null } item)
            {
                block.Context.Check();
                var last = LastOfRun(items, first);
                var (start, end, font) = (item.Start, items[last].End, block.Context.FontOf(item.Box.Style));
                var run = item.Level % 2 == 0 ? font.Shape(text, start, end - start) : ShapeJoining(font, text, items, first, last);
                for (var i = first; i <= last; i++)
                {
                    (items[i].Run, items[i].RunStart) = (run, item.Start);
                }
            }
        }

        BreakOpportunities.Mark(text, items);
        return new(text, items, hasBidi);
    }

    // The shaper joins letters to the characters around the range, so those are cut off where shaping must stop.
    private static TextRun ShapeJoining(FontGroup font, string text, List<InlineItem> items, int first, int last)
    {
        const int ContextLength = 8;
        var (start, end) = (items[first].Start, items[last].End);
        var from = IsInterrupted(first, -1) ? start : Math.Max(0, start - ContextLength);
        var to = IsInterrupted(last, 1) ? end : Math.Min(text.Length, end + ContextLength);
        return font.Shape(text[from..to], start - from, end - start, rightToLeft: true);

        bool IsInterrupted(int index, int step)
        {
            for (var i = index + step; i >= 0 && i < items.Count && !items[i].IsContent; i += step)
            {
                if (InterruptsShaping(items[i]))
                {
                    return true;
                }
            }

            return false;
        }
    }

    private static int LastOfRun(List<InlineItem> items, int first)
    {
        var (context, last) = (items[first].Box.Context, first);
        var font = context.FontOf(items[first].Box.Style);
        for (var i = first + 1; i < items.Count; i++)
        {
            var item = items[i];
            if (item.Kind == ItemKind.Text && item.Start == items[last].End
                && item.Level == items[first].Level && context.FontOf(item.Box.Style) == font)
            {
                last = i;
            }
            else if (item.IsContent || InterruptsShaping(item))
            {
                break;
            }
        }

        return last;
    }

    private static bool InterruptsShaping(InlineItem item) =>
        item.IsVisibleEdge || (item.IsEdge && item.Box.Style.VerticalAlign.Keyword != VerticalAlign.Baseline);

    private static List<InlineItem> SplitByLevel(ComputedStyle block, string text, List<InlineItem> items)
    {
        var (levels, bases) = (new byte[text.Length + 1], new byte[text.Length + 1]);
        int? given = block.UnicodeBidi == UnicodeBidi.Plaintext ? null : block.IsRtl ? 1 : 0;
        for (var start = 0; start <= text.Length;)
        {
            var end = text.IndexOf('\n', start) is >= 0 and var newline ? newline : text.Length;
            var level = (byte)Bidi.Resolve(text.AsSpan(start..end), given, levels.AsSpan(start..end));
            bases.AsSpan(start..(end + 1)).Fill(levels[end] = level);
            start = end + 1;
        }

        var result = new List<InlineItem>(items.Count);
        foreach (var item in items)
        {
            // The marks around an isolate keep it apart from neighbours of its own level when a line is reordered.
            for (var gap = result.Count > 0 ? result[^1].End : 0; gap < item.Start; gap++)
            {
                if (text[gap] is >= '\u2066' and <= '\u2069')
                {
                    result.Add(new(ItemKind.IsolateMark, item.Box, gap, gap + 1) { Level = levels[gap], BaseLevel = bases[gap] });
                }
            }

            var start = item.Start;
            do
            {
                var length = levels.AsSpan(start..item.End).IndexOfAnyExcept(levels[start]);
                var end = length < 0 ? item.End : start + length;
                result.Add(new(item.Kind, item.Box, start, end)
                {
                    Level = levels[start],
                    BaseLevel = bases[start],
                    BreaksAfter = item.BreaksAfter && end == item.End,
                });
                start = end;
            }
            while (start < item.End);
        }

        return result;
    }
}
