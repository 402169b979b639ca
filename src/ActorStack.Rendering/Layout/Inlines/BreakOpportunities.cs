using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using ActorStack.Rendering.Text;

namespace ActorStack.Rendering.Layout.Inlines;

/// <summary>Marks where lines may break, inside text runs and between items, as each box's style allows.</summary>
internal static class BreakOpportunities
{
    public static void Mark(string text, List<InlineItem> items)
    {
        var byMode = new bool[]?[Enum.GetValues<WordBreaking>().Length];
        InlineItem? previous = null;

        // The break between two contents goes after the boxes that close and before those that open, and their common ancestor rules it.
        var (breakAt, depth, lowest) = (0, 0, 0);
        Box? common = null;
        for (var i = 0; i < items.Count; i++)
        {
            var item = items[i];
            depth += item.Kind == ItemKind.Open ? 1 : item.Kind == ItemKind.Close ? -1 : 0;
            if (item.Kind == ItemKind.Close || (item.Kind is ItemKind.Float or ItemKind.Absolute && breakAt == i))
            {
                breakAt = i + 1;
                (lowest, common) = depth < lowest ? (depth, item.Box.Parent) : (lowest, common);
            }

            if (!item.IsContent)
            {
                continue;
            }

            var style = item.Box.Style;
            if (item.Kind == ItemKind.Text && BreakTailoring.Applies(style))
            {
                var range = (previous?.End - 1 ?? item.Start)..item.End;
                BreakTailoring.Apply(text.AsSpan(range), BreaksFor(style).AsSpan(range), style.LineBreak, item.Box.Language);
            }

            if (previous is not null && item.Kind != ItemKind.ForcedBreak)
            {
                var last = text[previous.End - 1];
                var ruling = last is ' ' or '\t' or '\u200B' ? previous.Box.Style : common!.Style;
                var breaks = BreaksFor(item.Kind == ItemKind.Text && style.LineBreak != LineBreak.Anywhere ? style : ruling);
                items[breakAt].CanBreakBefore = (ruling.Wraps || previous.BreaksAfter || previous.Box.Parent?.Source?.Tag == "wbr")
                    && (breaks[item.Start] || breaks[previous.End] || BreaksAfterSpace(ruling, last)
                        || (last == '\u00AD' && ruling.Hyphens != Hyphens.None) || IsBesideAtomic(previous, item, text));
            }

            if (item.Kind == ItemKind.Text && style.Wraps)
            {
                var breaks = BreaksFor(style).AsSpan(item.Start..item.End);
                breaks = style.WhiteSpace == WhiteSpaceCollapse.BreakSpaces ? WithBreaksAfterSpaces(breaks.ToArray(), item) : breaks;
                item.Run!.SetPotentialLineBreaks(item.Start - item.RunStart, breaks);
            }

            (previous, breakAt, lowest, common) = (item, i + 1, depth, item.Box.Parent);
        }

        bool[] BreaksFor(ComputedStyle style)
        {
            var mode = style.LineBreak == LineBreak.Anywhere ? WordBreaking.Anywhere
                : style.WordBreak switch
                {
                    WordBreak.BreakAll => WordBreaking.BreakAll,
                    WordBreak.KeepAll => WordBreaking.KeepAll,
                    _ => default,
                };
            if (byMode[(int)mode] is not { } breaks)
            {
                LineBreaker.FindBreaks(text, byMode[(int)mode] = breaks = new bool[text.Length], mode);
            }

            return breaks;
        }

        bool[] WithBreaksAfterSpaces(bool[] breaks, InlineItem item)
        {
            for (var i = 1; i < breaks.Length; i++)
            {
                breaks[i] |= BreaksAfterSpace(item.Box.Style, text[item.Start + i - 1]);
            }

            return breaks;
        }
    }

    private static bool BreaksAfterSpace(ComputedStyle style, char character) =>
        style.WhiteSpace == WhiteSpaceCollapse.BreakSpaces && (character is ' ' or '\t' || LineEnding.IsOtherSpace(character));

    // Browsers break on both sides of an atomic box whatever punctuation touches it, short of a character that forbids it outright.
    private static bool IsBesideAtomic(InlineItem before, InlineItem after, string text) =>
        (before.Kind == ItemKind.Atomic || after.Kind == ItemKind.Atomic) && before.Box.Symbol is null
        && text[after.Start] is not (' ' or '\t') && !IsGlue(text[after.Start]) && !IsGlue(text[before.End - 1]);

    private static bool IsGlue(char character) =>
        character is '\u2060' or '\uFEFF' or '\u200D' or '\u202F' or '\u180E'
            or '\u034F' or '\u2007' or '\u2011' or '\u0F08' or '\u0F0C' or '\u0F12';
}
