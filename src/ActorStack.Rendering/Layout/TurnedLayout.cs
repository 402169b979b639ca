using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Layout.Sizing;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout;

/// <summary>
/// Lays out a box whose writing mode is not its parent's. The result is in the parent's frame, and its children in their own.
/// </summary>
internal static class TurnedLayout
{
    /// <summary>When it measures content, the box's own size along the parent's lines is disregarded.</summary>
    public static BoxFragment Run(Box outer, in Space space, bool measuresContent)
    {
        var inner = outer.Children[0];
        var frame = outer.IsAbsolute ? WritingMode.HorizontalTb : outer.Parent?.Style.WritingMode ?? WritingMode.HorizontalTb;
        var isOrthogonal = inner.Style.IsVertical != (frame != WritingMode.HorizontalTb);
        var viewport = inner.Style.IsVertical ? outer.Context.Viewport.Height : outer.Context.Viewport.Width;
        var across = new Space(space.PercentHeight ?? viewport, space.PercentHeight, space.PercentWidth)
        {
            FixedWidth = space.FixedHeight,
            FixedHeight = space.FixedWidth,
            IgnoresHeight = measuresContent,
            EdgeBasis = space.EdgeBasis ?? space.PercentWidth ?? 0,
        };
        var fragment = inner.LayOut(isOrthogonal ? across : space);
        if (isOrthogonal)
        {
            (fragment.Width, fragment.Height) = (fragment.Height, fragment.Width);
            fragment.ContentHeight = fragment.Height - fragment.Border.Horizontal - fragment.Padding.Horizontal;
        }

        (fragment.Margin, fragment.Border, fragment.Padding) = (Turn(fragment.Margin), Turn(fragment.Border), Turn(fragment.Padding));
        (fragment.TurnedBaselines, fragment.Shift) =
            ((fragment.FirstBaseline, fragment.LastBaseline), BoxSizes.RelativeShift(outer, space));
        (fragment.FirstBaseline, fragment.LastBaseline) = (null, null);
        return fragment;

        Edges Turn(Edges edges) => WritingFrames.ToLogical(WritingFrames.ToPhysical(edges, inner.Style.WritingMode), frame);
    }
}
