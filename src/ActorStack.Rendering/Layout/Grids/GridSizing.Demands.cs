using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Sizing;

namespace ActorStack.Rendering.Layout.Grids;

// What items ask of the tracks, and how subgrids pass their items' demands up and their parents' tracks down.
internal sealed partial class GridSizing
{
    private void CollectDemands(List<TrackDemand> demands, Target target, int offset, (float Start, float End) edges)
    {
        var (axis, isColumns, isIndefinite) = target;
        var count = (isColumns ? _placement.Columns : _placement.Rows).Count;
        var inner = (isColumns ? _explicitColumns : _explicitRows).IsSubgrid ? GapChange(isColumns, axis.Gap) : 0;
        var groups = FindBaselines(isColumns, item => item.Box.LayOut(
            isColumns ? new Space(_box.Context.Viewport.Width, null, RowSizeOf(item)) : SpaceOf(item, null)));
        foreach (var item in Items)
        {
            _box.Context.Check();
            var own = item.Span(isColumns);
            var (span, before, after) = (own.Shifted(offset), own.Start == 0 ? edges.Start : inner, own.End == count ? edges.End : inner);
            if (item.IsSubgrid(isColumns))
            {
                var frame = EdgesOf(item, isColumns);
                (before, after) = (before + frame.Start, after + frame.End);
                Subgrid(item, isColumns).CollectDemands(demands, target, span.Start, (before, after));

                // The edges take room even where no item touches them.
                demands.Add(new(new(span.Start, span.Start + 1), before, before, before));
                demands.Add(new(new(span.End - 1, span.End), after, after, after));
            }
            else if (axis.In(span).Any(track => !track.Min.IsFixed || track.HasIntrinsicMax || (isIndefinite && track.Flex is not null)))
            {
                var shim = item.Baseline is { } baseline && groups.GroupOf(item.BaselineTrack(isColumns), baseline) is var group
                    ? baseline.AtStart ? group.Ascent - baseline.Ascent : group.Descent - baseline.Descent
                    : 0;
                demands.Add(Demand(item, target, span, before + after + shim));
            }
        }
    }

    private float? RowSizeOf(GridItem item) => _rowsAreSized ? Rows.SizeOf(item.Rows) : Rows.FixedSizeOf(item.Rows);

    // https://drafts.csswg.org/css-grid/#min-size-auto
    private TrackDemand Demand(GridItem item, Target target, GridSpan span, float extra)
    {
        var (style, isColumns) = (item.Box.Style, target.IsColumns);
        var space = isColumns ? item.MeasuringSpace(RowSizeOf(item)) : SpaceOf(item, null);
        var model = new BoxModel(item.Box, space);
        var sizes = isColumns ? model.Contribution()
            : item.Box.Kind == BoxKind.Turned && style.IsVertical != _style.IsVertical
                ? item.Box.Children[0].Contribution(space.PercentWidth)
            : new(item.Box.LayOut(space).OuterHeight);
        var (preferred, least) = isColumns ? (style.Width, style.MinWidth) : (style.Height, style.MinHeight);
        var floor = isColumns ? model.MinWidth + model.Margin.Horizontal : model.MinHeight + model.Margin.Vertical;
        var tracks = target.Axis.In(span);
        var hasAutomaticMinimum = least.IsAuto && !item.Box.IsScrollContainer && tracks.Any(track => track.Min.IsAuto)
            && (span.Count == 1 || tracks.All(track => track.Flex is null));
        var minimum = (!preferred.IsAuto && !preferred.HasPercent) || (!isColumns && !least.IsAuto && !least.IsNumeric) ? sizes.Min
            : hasAutomaticMinimum ? Units.Clamp(sizes.Min, floor, target.Axis.FixedSizeOf(span) ?? float.PositiveInfinity)
            : floor;
        return new(span, minimum + extra, sizes.Min + extra, sizes.Max + extra);
    }

    private GridSizing Subgrid(GridItem item, bool isColumns)
    {
        if (isColumns)
        {
            var tracks = (Inherit(item, isColumns: true, isSized: false), Inherit(item, isColumns: false, isSized: false));
            return new(item.Box, new(0, 0, 0, null, 0, float.PositiveInfinity, null) { Subgrid = tracks }, null);
        }

        var content = new BoxSizes(item.Box, SpaceOf(item, null)).Content;
        var grid = new GridSizing(item.Box, content, content.Width);
        grid.SizeAxis(isColumns: true, new(content.Width), content.Width);
        return grid;
    }

    private (float Start, float End) EdgesOf(GridItem item, bool isColumns)
    {
        var model = new BoxModel(item.Box, default);
        var edges = model.Margin + model.Frame;
        return !isColumns ? (edges.Top, edges.Bottom) : _style.IsRtl ? (edges.Right, edges.Left) : (edges.Left, edges.Right);
    }

    private InheritedTracks? Inherit(GridItem item, bool isColumns, bool isSized)
    {
        if (!item.IsSubgrid(isColumns))
        {
            return null;
        }

        var (axis, span, edges) = (isColumns ? Columns : Rows, item.Span(isColumns), EdgesOf(item, isColumns));
        var sizes = isSized ? axis.In(span).Select(track => track.Base).ToArray() : null;
        sizes?[0] -= edges.Start;
        sizes?[^1] -= edges.End;
        var lines = span.Shifted((isColumns ? _placement.Columns : _placement.Rows).Start);
        return new(isColumns ? _explicitColumns : _explicitRows, lines, sizes, axis.Gap + axis.Spread);
    }

    /// <summary>The axis that is being sized, which for a subgrid's items is an ancestor's.</summary>
    private readonly record struct Target(GridAxis Axis, bool IsColumns, bool IsIndefinite);
}
