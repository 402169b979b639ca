using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Inlines;

/// <summary>The margin, border and padding at the start or end of an inline box.</summary>
internal static class InlineEdges
{
    public static float Width(Box box, bool atStart, float basis)
    {
        var (style, side) = (box.Style, SideOf(box, atStart));
        return Has(box, atStart) ? style.Margin[side].Of(basis) + style.BorderWidth[side] + style.Padding[side].Of(basis) : 0;
    }

    public static bool IsVisible(Box box, bool atStart)
    {
        const float AnyBasis = 100;
        var (style, side) = (box.Style, SideOf(box, atStart));
        return Has(box, atStart)
            && (style.BorderWidth[side] != 0 || style.Margin[side].Of(AnyBasis) != 0 || style.Padding[side].Of(AnyBasis) != 0);
    }

    private static bool Has(Box box, bool atStart) => atStart ? box.OwnEdges.Start : box.OwnEdges.End;

    private static Side SideOf(Box box, bool atStart) => atStart == box.Style.IsRtl ? Side.Right : Side.Left;
}
