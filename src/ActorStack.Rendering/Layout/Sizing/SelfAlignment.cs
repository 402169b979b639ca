using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Sizing;

/// <summary>The alignment keywords as numbers: https://drafts.csswg.org/css-align.</summary>
internal static class SelfAlignment
{
    public static Alignment Or(this Alignment own, Alignment parent) => own.Keyword == AlignKeyword.Auto ? parent : own;

    /// <summary>
    /// Where an item goes in its room: 0 at the axis's start, 1 at its end. The axis is the container's inline or block one.
    /// </summary>
    public static float Fraction(AlignKeyword keyword, Box item, ComputedStyle container, bool inlineAxis) => keyword switch
    {
        AlignKeyword.Center => 0.5f,
        AlignKeyword.End or AlignKeyword.FlexEnd or AlignKeyword.LastBaseline => 1,
        AlignKeyword.Left or AlignKeyword.Right when inlineAxis => keyword == AlignKeyword.Right == container.IsRtl ? 0 : 1,
        AlignKeyword.SelfStart or AlignKeyword.SelfEnd =>
            StartsAlike(item.Style, container, inlineAxis) == (keyword == AlignKeyword.SelfStart) ? 0 : 1,
        _ => 0,
    };

    /// <summary>The offset of an item from the start of its room. Automatic margins come first, and never take negative space.</summary>
    public static float Offset(float free, bool startIsAuto, bool endIsAuto, float fraction, bool isSafe) =>
        Units.Snap(startIsAuto || endIsAuto ? Math.Max(0, free) * (!startIsAuto ? 0 : endIsAuto ? 0.5f : 1)
            : isSafe && free < 0 ? 0 : free * fraction);

    /// <summary>
    /// The space before the first of several things and between each two. The fraction places them when they are not spread out.
    /// </summary>
    public static (float Before, float Between) Distribute(Alignment rule, float free, int count, float fraction) => rule.Keyword switch
    {
        AlignKeyword.SpaceBetween when free > 0 && count > 1 => (0, free / (count - 1)),
        AlignKeyword.SpaceAround when free > 0 && count > 0 => (free / count / 2, free / count),
        AlignKeyword.SpaceEvenly when free > 0 => (free / (count + 1), free / (count + 1)),
        AlignKeyword.SpaceAround or AlignKeyword.SpaceEvenly => (0, 0),
        _ => (rule.Safe && free < 0 ? 0 : free * fraction, 0),
    };

    private static bool StartsAlike(ComputedStyle item, ComputedStyle container, bool inlineAxis)
    {
        var start = WritingModes.FlowSide(container, inlineAxis ? Side.Left : Side.Top);
        return WritingModes.FlowSide(item, Side.Left) == start || WritingModes.FlowSide(item, Side.Top) == start;
    }
}
