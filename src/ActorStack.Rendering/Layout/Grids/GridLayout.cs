using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Layout.Sizing;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Layout.Grids;

/// <summary>Grid layout: once the tracks are sized, each item is laid out and aligned in its area.</summary>
internal sealed class GridLayout(Box box, ContentKey content)
{
    private readonly ComputedStyle _style = box.Style;
    private readonly GridSizing _grid = new(box, content, content.Width);

    public static MinMax MeasureWidths(Box box, float? percentHeight)
    {
        var grid = new GridSizing(box, new(0, 0, 0, percentHeight, 0, float.PositiveInfinity, percentHeight), null);
        return new(grid.MeasureColumns(new(0)), grid.MeasureColumns(new(null)));
    }

    public float Run(BoxFragment fragment)
    {
        var contentHeight = _grid.SizeTracks();
        var items = _grid.Items;
        var fragments = items.ToDictionary(item => item.Box, item => item.Box.LayOut(_grid.SpaceOf(item, _grid.Rows.SizeOf(item.Rows))));
        Align(fragments, isColumns: true);
        Align(fragments, isColumns: false);

        var (contentBox, padding) =
            (SKRect.Create(content.Left, content.Top, content.Width, content.HeightFor(contentHeight)), fragment.Padding);
        var paddingBox = padding.Inflate(contentBox);
        fragment.GridAreaOf = style => AreaOf(style, paddingBox);
        fragment.Children.AddRange(
            box.Children.Select(child => child.IsAbsolute ? Placeholder(child, contentBox, paddingBox) : fragments[child]));
        if (items.Count > 0)
        {
            var first = items.MinBy(item => (item.Rows.Start, item.Align.Keyword != AlignKeyword.Baseline, item.Columns.Start))!.Box;
            var last = items.MaxBy(item => (item.Rows.End, item.Align.Keyword == AlignKeyword.LastBaseline, item.Columns.End))!.Box;
            fragment.FirstBaseline = fragments[first].Y + ItemBaseline.Exported(first, fragments[first], isLast: false);
            fragment.LastBaseline = fragments[last].Y + ItemBaseline.Exported(last, fragments[last], isLast: true);
        }

        return contentHeight;
    }

    private void Align(Dictionary<Box, BoxFragment> fragments, bool isColumns)
    {
        var axis = isColumns ? _grid.Columns : _grid.Rows;
        var groups = _grid.FindBaselines(isColumns, item => fragments[item.Box]);
        var start = !isColumns ? Side.Top : _style.IsRtl ? Side.Right : Side.Left;
        foreach (var item in _grid.Items)
        {
            var (fragment, span, margin) = (fragments[item.Box], item.Span(isColumns), item.Box.Style.Margin);
            var (alignment, room) = (isColumns ? item.Justify : item.Align, axis.SizeOf(span));
            var offset = axis.StartOf(span) + (item.IsSubgrid(isColumns) ? 0
                : item.Baseline is { } baseline ? groups.Offset(item.BaselineTrack(isColumns), baseline, room, baseline.AtStart)
                : SelfAlignment.Offset(room - (isColumns ? fragment.OuterWidth : fragment.OuterHeight), margin[start].IsAuto,
                    margin[WritingModes.Opposite(start)].IsAuto,
                    SelfAlignment.Fraction(alignment.Keyword, item.Box, _style, isColumns), alignment.Safe));
            fragment.Kind = FragmentKind.Atomic;
            if (isColumns)
            {
                fragment.X = content.Left + fragment.Margin.Left + (_style.IsRtl ? content.Width - offset - fragment.OuterWidth : offset);
            }
            else
            {
                fragment.Y = content.Top + fragment.Margin.Top + offset;
            }
        }
    }

    private BoxFragment Placeholder(Box child, SKRect contentBox, SKRect paddingBox)
    {
        var isContainer = _style.HasTransform || (_style.IsPositioned && child.Style.Position == Position.Absolute);
        return child.AlignedPlaceholder(
            isContainer ? AreaOf(child.Style, paddingBox) : contentBox, _style.JustifyItems, _style.AlignItems);
    }

    // For an absolutely positioned box, a line that is automatic or does not exist is the padding edge.
    private SKRect AreaOf(ComputedStyle style, SKRect padding)
    {
        var (start, end) = _grid.OffsetsOf(isColumns: true, style.GridLines.Left, style.GridLines.Right);
        var (top, bottom) = _grid.OffsetsOf(isColumns: false, style.GridLines.Top, style.GridLines.Bottom);
        var (left, right) = _style.IsRtl ? (content.Width - end, content.Width - start) : (start, end);
        var (x, y) = (content.Left + left ?? padding.Left, content.Top + top ?? padding.Top);
        return new(x, y, Math.Max(x, content.Left + right ?? padding.Right), Math.Max(y, content.Top + bottom ?? padding.Bottom));
    }
}
