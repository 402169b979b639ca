using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Layout.Sizing;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Layout.Blocks;

/// <summary>Multi-column layout: the contents are laid out as one tall column, which is then cut between lines and blocks.</summary>
internal static class ColumnLayout
{
    private const int MaxColumns = 1000;

    public static MinMax Widen(MinMax column, ComputedStyle style)
    {
        var (count, width) = (Math.Min(style.ColumnCount ?? 1, MaxColumns), style.ColumnWidth.Definite(null));
        var gaps = Gap(style, 0) * (count - 1);
        return new(width is null ? (column.Min * count) + gaps : Math.Min(column.Min, width.Value),
            (Math.Max(column.Max, width ?? 0) * count) + gaps);
    }

    public static float Run(Box box, in ContentKey content, BoxFragment fragment)
    {
        var (style, gap) = (box.Style, Gap(box.Style, content.Width));
        var fitting = style.ColumnWidth.IsAuto ? MaxColumns : (int)((content.Width + gap) / Math.Max(1, style.ColumnWidth.Pixels + gap));
        var count = Math.Clamp(Math.Min(style.ColumnCount ?? MaxColumns, fitting), 1, MaxColumns);
        var width = Math.Max(0, Units.Snap((content.Width - (gap * (count - 1))) / count));
        var rules = new List<BorderSegment>();
        var y = content.Top;
        foreach (var children in Sections(box))
        {
            var isSpanner = children is [{ Style.SpansColumns: true, IsBlockInFlow: true }];
            var part = new Box(BoxKind.Block, Style.Cascade.StyleAdjuster.Anonymous(style, Display.FlowRoot), box.Context)
            {
                Children = children,
                HasInlineChildren = box.HasInlineChildren,
            };
            var strip = new BoxFragment(part) { Width = isSpanner ? content.Width : width };
            strip.Height = BlockLayout.RunRoot(part, content with { Width = strip.Width, Left = 0, Top = 0 }, strip);
            var (cuts, height) = isSpanner ? ([0, strip.Height], strip.Height) : Cuts(strip, count, content, style.ColumnsFillInTurn);
            for (var i = 0; i + 1 < cuts.Count; i++)
            {
                box.Context.Check();
                var column = ColumnSlicer.Slice(strip, cuts[i], i + 2 == cuts.Count ? float.PositiveInfinity : cuts[i + 1]);
                var offset = i * (width + gap);
                (column.X, column.Y) = (content.Left + (style.IsRtl ? content.Width - offset - strip.Width : offset), y);
                fragment.Children.Add(column);
                if (i > 0 && style.ColumnRuleStyle > BorderStyle.Hidden)
                {
                    var middle = style.IsRtl ? column.X + width + (gap / 2) : column.X - (gap / 2);
                    var rule = SKRect.Create(middle - (style.ColumnRuleWidth / 2), y, style.ColumnRuleWidth, content.Height ?? height);
                    rules.Add(new(rule, Side.Left, style.ColumnRuleStyle, style.Resolve(style.ColumnRuleColor)));
                }
            }

            fragment.FirstBaseline ??= y + strip.FirstBaseline;
            y += height;
        }

        fragment.CollapsedBorders = rules;
        return y - content.Top;
    }

    private static float Gap(ComputedStyle style, float width) => style.ColumnGap.IsAuto ? style.FontSize : style.ColumnGap.Of(width);

    // A child that spans all columns is a section of its own.
    private static IEnumerable<List<Box>> Sections(Box box)
    {
        for (var start = 0; start < box.Children.Count;)
        {
            var spanner = box.Children.FindIndex(start, child => child is { Style.SpansColumns: true, IsBlockInFlow: true });
            var end = spanner < 0 ? box.Children.Count : Math.Max(spanner, start + 1);
            yield return box.Children[start..end];
            start = end;
        }
    }

    // Balancing looks for the least height at which the columns suffice.
    private static (List<float> Cuts, float Height) Cuts(BoxFragment strip, int count, in ContentKey content, bool fillsInTurn)
    {
        var solids = ColumnSlicer.Unbreakable(strip);
        var limit = Math.Max(1, content.Height ?? content.MaxHeight);
        var tallest = solids.Select(solid => solid.Bottom - solid.Top).DefaultIfEmpty().Max();
        float low = Math.Min(limit, Math.Max(tallest, Units.SnapUp(strip.Height / count))), high = Math.Min(limit, strip.Height);
        if (!fillsInTurn && CutAt(low).Count <= count + 1)
        {
            high = low;
        }

        for (var step = 0; !fillsInTurn && step < 24 && high - low > Units.Epsilon; step++)
        {
            var middle = (low + high) / 2;
            (low, high) = CutAt(middle).Count <= count + 1 ? (low, middle) : (middle, high);
        }

        return (CutAt(high), Units.SnapUp(high));

        List<float> CutAt(float height)
        {
            List<float> cuts = [0];
            for (var next = 0; cuts[^1] + height < strip.Height - Units.Epsilon && cuts.Count < MaxColumns;)
            {
                var cut = cuts[^1] + Math.Max(1, height);
                while (next < solids.Count && solids[next].Bottom <= cut + Units.Epsilon)
                {
                    next++;
                }

                // The next column starts with the next solid piece, so a margin at the break vanishes.
                cut = next == solids.Count ? cut : solids[next].Top > cuts[^1] ? solids[next].Top : solids[next].Bottom;
                if (cut >= strip.Height)
                {
                    break;
                }

                cuts.Add(cut);
            }

            return [.. cuts, strip.Height];
        }
    }
}
