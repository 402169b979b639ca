using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;

namespace ActorStack.Rendering.Layout.Blocks;

/// <summary>Cuts laid-out blocks horizontally. Lines, and boxes that are not plain blocks, are never cut.</summary>
internal static class ColumnSlicer
{
    /// <summary>The stretches that a cut must not cross, in order and without overlaps.</summary>
    public static List<(float Top, float Bottom)> Unbreakable(BoxFragment strip)
    {
        var found = new List<(float Top, float Bottom)>();
        Collect(strip, 0);
        found.Sort();
        var merged = new List<(float Top, float Bottom)>();
        foreach (var (top, bottom) in found)
        {
            if (merged.Count > 0 && top < merged[^1].Bottom)
            {
                merged[^1] = (merged[^1].Top, Math.Max(bottom, merged[^1].Bottom));
            }
            else
            {
                merged.Add((top, bottom));
            }
        }

        return merged;

        void Collect(BoxFragment block, float top)
        {
            block.Box!.Context.Check();
            found.AddRange(block.Lines?.Select(line => (top + line.Top, top + line.Bottom)) ?? []);
            foreach (var child in block.Children.OfType<BoxFragment>()
                .Where(child => block.Lines is null && child.Kind == FragmentKind.Block))
            {
                if (IsBreakable(child))
                {
                    Collect(child, top + child.Y);
                }
                else
                {
                    found.Add((top + child.Y, top + child.Y + child.Height));
                }
            }
        }
    }

    /// <summary>
    /// The part of a block between two heights, measured from its own top. Children move into it, so parts must not overlap.
    /// </summary>
    public static BoxFragment Slice(BoxFragment block, float from, float to)
    {
        block.Box!.Context.Check();
        var (top, isFirst, isLast) = (Math.Max(0, from), from <= 0, to >= block.Height);
        var part = new BoxFragment(block.Box)
        {
            X = block.X,
            Width = block.Width,
            Height = Math.Min(to, block.Height) - top,
            Shift = block.Shift,
            Border = Trim(block.Border),
            Padding = Trim(block.Padding),
            ContentOffset = -top,
        };
        var line = -1;
        foreach (var (index, child) in block.Children.Index())
        {
            while (line + 1 < block.Lines?.Count && block.Lines[line + 1].FirstChild <= index)
            {
                line++;
            }

            var anchor = Math.Max(0, line >= 0 ? block.Lines![line].Top : child.Y);
            if (block.Lines is null && child is BoxFragment { Height: > 0 } inner && IsBreakable(inner))
            {
                if (inner.Y < to && inner.Y + inner.Height > from)
                {
                    part.Children.Add(Slice(inner, from - inner.Y, to - inner.Y));
                    part.Children[^1].Y = Math.Max(inner.Y, from);
                }
            }
            else if (anchor >= from && anchor < to)
            {
                part.Children.Add(child);
            }
        }

        return part;

        Edges Trim(Edges edges) => edges with { Top = isFirst ? edges.Top : 0, Bottom = isLast ? edges.Bottom : 0 };
    }

    private static bool IsBreakable(BoxFragment fragment) =>
        fragment is { StaticAlignment: null, Kind: FragmentKind.Block, ContentOffset: 0 }
        && fragment.Box is { Kind: BoxKind.Block, IsScrollContainer: false, ShrinksToFit: false, Style.AvoidsBreakInside: false } box
        && box.Style.WritingMode == box.Parent?.Style.WritingMode;
}
