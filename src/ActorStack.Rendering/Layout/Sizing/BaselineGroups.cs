using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Sizing;

/// <summary>
/// Where an item's baseline is on one axis of its flex or grid container: https://drafts.csswg.org/css-align/#baseline-rules.
/// </summary>
/// <param name="AtStart">The item joins the group that lies against the start of the axis.</param>
/// <param name="Ascent">From the margin edge on the start side to the baseline.</param>
/// <param name="Descent">From the baseline to the other margin edge.</param>
internal readonly record struct ItemBaseline(bool AtStart, float Ascent, float Descent)
{
    /// <summary>Null when the item is aligned some other way.</summary>
    public static ItemBaseline? Of(Box item, BoxFragment fragment, Alignment alignment, bool inlineAxis)
    {
        var (container, margin) = (item.Parent!.Style, item.Style.Margin);
        if (alignment.Keyword is not (AlignKeyword.Baseline or AlignKeyword.LastBaseline)
            || (inlineAxis ? margin.Left.IsAuto || margin.Right.IsAuto : margin.Top.IsAuto || margin.Bottom.IsAuto))
        {
            return null;
        }

        // An item whose lines run along the axis has no baseline on it, and gets one from its edge in a writing mode that suits.
        var isLast = alignment.Keyword == AlignKeyword.LastBaseline;
        var hasOwn = (item.Kind == BoxKind.Turned && item.Style.IsVertical != container.IsVertical) == inlineAxis;
        var mode = hasOwn && item.Kind == BoxKind.Turned ? item.Style.WritingMode
            : !inlineAxis ? container.WritingMode
            : container.IsVertical ? WritingMode.HorizontalTb
            : container.IsRtl ? WritingMode.VerticalRl : WritingMode.VerticalLr;
        var size = inlineAxis ? fragment.Width : fragment.Height;
        var (first, last) = item.Kind == BoxKind.Turned ? fragment.TurnedBaselines : (fragment.FirstBaseline, fragment.LastBaseline);
        var fromBlockStart = (hasOwn ? isLast ? last : first : null) ?? Synthesize(size, mode, container);
        fromBlockStart = item.IsScrollContainer ? Units.Clamp(fromBlockStart, 0, size) : fromBlockStart;

        var startsAlike = WritingModes.ToPhysical(mode, Side.Top) == WritingModes.FlowSide(container, inlineAxis ? Side.Left : Side.Top);
        var before = !inlineAxis ? fragment.Margin.Top : container.IsRtl ? fragment.Margin.Right : fragment.Margin.Left;
        var ascent = before + (startsAlike ? fromBlockStart : size - fromBlockStart);
        return new(startsAlike != isLast, ascent, (inlineAxis ? fragment.OuterWidth : fragment.OuterHeight) - ascent);
    }

    /// <summary>The baseline that an item gives its container, from the top of the item's border box.</summary>
    public static float Exported(Box item, BoxFragment fragment, bool isLast)
    {
        var container = item.Parent!.Style;
        var baseline = (isLast ? fragment.LastBaseline : fragment.FirstBaseline)
            ?? Synthesize(fragment.Height, container.WritingMode, container);
        return item.IsScrollContainer ? Units.Clamp(baseline, 0, fragment.Height) : baseline;
    }

    // The edge under the text, which in vertical-lr is where blocks start.
    private static float Synthesize(float size, WritingMode mode, ComputedStyle container) =>
        container.UsesCentralBaseline ? size / 2 : mode == WritingMode.VerticalLr ? 0 : size;
}

/// <summary>The greatest ascent and descent of the items that share a baseline, for each line or track and each of its two ends.</summary>
internal sealed class BaselineGroups
{
    private readonly Dictionary<(int Track, bool AtStart), ItemBaseline> _groups = [];

    public void Add(int track, ItemBaseline item)
    {
        var group = _groups.GetValueOrDefault((track, item.AtStart), item);
        _groups[(track, item.AtStart)] = new(item.AtStart, Math.Max(group.Ascent, item.Ascent), Math.Max(group.Descent, item.Descent));
    }

    public ItemBaseline GroupOf(int track, ItemBaseline item) => _groups[(track, item.AtStart)];

    /// <summary>The offset of an item's margin box in its room, with its group against the start or else the end.</summary>
    public float Offset(int track, ItemBaseline item, float room, bool atStart) =>
        (atStart ? GroupOf(track, item).Ascent : room - GroupOf(track, item).Descent) - item.Ascent;
}
