using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Layout.Sizing;

namespace ActorStack.Rendering.Layout.Blocks;

/// <summary>
/// Places a block-level box with its own formatting context, which may not overlap floats and so goes beside or below them.
/// </summary>
internal static class FloatAvoidance
{
    public static BoxFragment LayOut(Box box, Flow flow, FlowBox parent, in Space space)
    {
        var margin = new BoxModel(box, space).Margin;
        var block = new FlowBox(new BoxFragment(box), parent);
        flow.Open(block, margin.Top, box.Style.Clear);
        var undo = flow.HasWaitingFloats ? flow.Save() : null;
        flow.Commit();
        var (fragment, top) = Fit(box, flow, parent, space, margin);
        if (undo is not null && top > flow.Y)
        {
            // Floats that push the box down are not carried along by its margin.
            undo();
            flow.Strut = block.StrutBefore;
            flow.Commit();
            (fragment, top) = Fit(box, flow, parent, space, margin);
        }

        fragment.Y = top - parent.Top!.Value;
        (flow.Y, flow.Strut) = (top + fragment.Height, flow.Strut.With(margin.Bottom));
        return fragment;
    }

    private static (BoxFragment Fragment, float Top) Fit(Box box, Flow flow, FlowBox parent, in Space space, Edges margin)
    {
        var (top, height, whole) = (flow.Y, 0f, parent.Content);
        while (true)
        {
            // A margin may lie under a float.
            var band = flow.Floats.BandAt(top, height, whole);
            var left = band.Left > whole.Left ? Math.Max(band.Left - margin.Left, whole.Left) : whole.Left;
            var right = band.Right < whole.Right ? Math.Min(band.Right + margin.Right, whole.Right) : whole.Right;
            var fragment = box.LayOut(space with { AvailableWidth = Math.Max(0, right - left) });
            var x = left + BlockLayout.AlignInline(box, margin, right - left - fragment.OuterWidth);
            var overlaps = (x < band.Left && band.Left > whole.Left) || (x + fragment.Width > band.Right && band.Right < whole.Right)
                || (band != whole && fragment.Width > band.Width + Math.Max(0, -margin.Left) + Math.Max(0, -margin.Right));
            if (overlaps && flow.Floats.NextEdgeBelow(top) is { } lower)
            {
                (top, height) = (lower, 0);
            }
            else if (fragment.Height > height && flow.Floats.BandAt(top, fragment.Height, whole) != band)
            {
                height = fragment.Height;
            }
            else
            {
                fragment.X = x - parent.Left;
                return (fragment, top);
            }
        }
    }
}
