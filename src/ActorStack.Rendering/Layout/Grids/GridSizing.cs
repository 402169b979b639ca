using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Layout.Sizing;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Grids;

/// <summary>Places a grid's items and sizes its columns and then its rows: https://drafts.csswg.org/css-grid/#algo-grid-sizing.</summary>
internal sealed partial class GridSizing
{
    private readonly Box _box;
    private readonly ComputedStyle _style;
    private readonly ContentKey _content;
    private readonly ExplicitGrid _explicitColumns;
    private readonly ExplicitGrid _explicitRows;
    private readonly GridPlacement _placement;
    private bool _rowsAreSized;

    /// <summary>The width is null while it is being measured.</summary>
    public GridSizing(Box box, ContentKey content, float? width)
    {
        (_box, _style, _content) = (box, box.Style, content);
        var model = new BoxModel(box, Space.Measuring(null));
        var height = content.Height ?? (float.IsFinite(content.MaxHeight) ? content.MaxHeight : null);
        width ??= _style.MaxWidth.IsFixed ? model.MaxWidth - model.Frame.Horizontal : null;
        var across = width ?? (_style.MinWidth.IsFixed ? model.MinWidth - model.Frame.Horizontal : 0);
        _explicitColumns = new(_style, isColumns: true, across, width is null, _style.ColumnGap.Of(width ?? 0), content.Subgrid.Columns);
        _explicitRows = new(
            _style, isColumns: false, height ?? content.MinHeight, height is null, _style.RowGap.Of(height ?? 0), content.Subgrid.Rows);
        _placement = new(box, _explicitColumns, _explicitRows);
        (Columns, Rows) = (CreateAxis(isColumns: true, null), CreateAxis(isColumns: false, content.Height));
    }

    public List<GridItem> Items => _placement.Items;

    public GridAxis Columns { get; private set; }

    public GridAxis Rows { get; private set; }

    private TrackRoom RowRoom => new(_content.Height, _content.MinHeight, _content.MaxHeight);

    /// <summary>The width of all columns in the given room.</summary>
    public float MeasureColumns(TrackRoom room)
    {
        SizeColumns(room, null);
        return Columns.Total;
    }

    /// <summary>Sizes and positions all tracks, and returns the height that the rows ask for.</summary>
    public float SizeTracks()
    {
        SizeColumns(new(_content.Width), _content.Width);
        SizeAxis(isColumns: false, RowRoom, _content.Height);
        var (contentHeight, height) = (Rows.Total, _content.HeightFor(Rows.Total));

        // Percentages, and flex factors that leave part of the space, refer to the height that was just found.
        if (_content.Height is null && (_style.RowGap.HasPercent
            || _explicitRows.Tracks.Concat(_style.GridAutoRows).Any(size => size.Min.HasPercent || size.Max.HasPercent || size.Flex < 1)))
        {
            SizeAxis(isColumns: false, new(height), height);
        }

        return contentHeight;
    }

    /// <summary>The space of an item's area, whose height is null while rows are being sized.</summary>
    public Space SpaceOf(GridItem item, float? height) => item.SpaceIn(Columns.SizeOf(item.Columns), height) with
    {
        Subgrid = (Inherit(item, isColumns: true, isSized: true), Inherit(item, isColumns: false, isSized: height is not null)),
    };

    /// <summary>Sets each item's baseline on one axis, from a fragment of it, and groups them.</summary>
    public BaselineGroups FindBaselines(bool isColumns, Func<GridItem, BoxFragment> fragmentOf)
    {
        var groups = new BaselineGroups();
        foreach (var item in Items)
        {
            var alignment = isColumns ? item.Justify : item.Align;
            item.Baseline = alignment.Keyword is AlignKeyword.Baseline or AlignKeyword.LastBaseline && !DependsOnOwnTrack(item, isColumns)
                ? ItemBaseline.Of(item.Box, fragmentOf(item), alignment, isColumns)
                : null;
            if (item.Baseline is { } baseline)
            {
                groups.Add(item.BaselineTrack(isColumns), baseline);
            }
        }

        return groups;
    }

    /// <summary>Where two lines are, or null for one that is automatic or lies outside the grid.</summary>
    public (float? Start, float? End) OffsetsOf(bool isColumns, GridLine start, GridLine end)
    {
        var (grid, extent, tracks) = isColumns
            ? (_explicitColumns, _placement.Columns, Columns.Tracks)
            : (_explicitRows, _placement.Rows, Rows.Tracks);
        return grid.Resolve(start, end)?.Shifted(-extent.Start) is var (from, to)
            ? (start == default || from < 0 || from > extent.Count ? null : from < extent.Count ? tracks[from].Offset : EndOf(from),
                end == default || to < 0 || to > extent.Count ? null : EndOf(to))
            : default;

        float EndOf(int line) => line > 0 ? tracks[line - 1].Offset + tracks[line - 1].Base : tracks.FirstOrDefault()?.Offset ?? 0;
    }

    private bool DependsOnOwnTrack(GridItem item, bool isColumns) => (isColumns ? item.Box.Style.Width : item.Box.Style.Height).HasPercent
        && (isColumns ? Columns : Rows).FixedSizeOf(item.Span(isColumns)) is null;

    // An item's width may depend on its row's height, and then the columns are sized again once the rows are known.
    private void SizeColumns(TrackRoom room, float? width)
    {
        _rowsAreSized = false;
        SizeAxis(isColumns: true, room, width);
        if (Items.Exists(
            item => item.WidthDependsOnHeight && Columns.FixedSizeOf(item.Columns) is null && Rows.FixedSizeOf(item.Rows) is null))
        {
            SizeAxis(isColumns: false, RowRoom, _content.Height);
            _rowsAreSized = true;
            SizeAxis(isColumns: true, room, width);
        }
    }

    private void SizeAxis(bool isColumns, TrackRoom room, float? percentBasis)
    {
        var axis = CreateAxis(isColumns, percentBasis);
        (Columns, Rows) = isColumns ? (axis, Rows) : (Columns, axis);
        var alignment = isColumns ? _style.JustifyContent : _style.AlignContent;
        var demands = new List<TrackDemand>();
        CollectDemands(demands, new(axis, isColumns, room.Size is null), offset: 0, edges: default);
        new TrackSizer(axis, demands, _box.Context).Run(room, stretches: alignment.Keyword <= AlignKeyword.Stretch);
        var size = isColumns ? percentBasis ?? axis.Total : room.Size ?? _content.HeightFor(axis.Total);
        axis.Position(alignment, size, SelfAlignment.Fraction(alignment.Keyword, _box, _style, isColumns));
    }

    private GridAxis CreateAxis(bool isColumns, float? size)
    {
        var gap = isColumns ? _style.ColumnGap : _style.RowGap;
        if ((isColumns ? _content.Subgrid.Columns : _content.Subgrid.Rows) is { Sizes: { } sizes } inherited)
        {
            var change = GapChange(isColumns, inherited.Gap);
            return new(
                [.. sizes.Select((track, i) => Track.Fixed(track - (i > 0 ? change : 0) - (i < sizes.Length - 1 ? change : 0)))],
                inherited.Gap + (2 * change));
        }

        var (grid, extent) = isColumns ? (_explicitColumns, _placement.Columns) : (_explicitRows, _placement.Rows);
        var automatic = grid.IsSubgrid ? [TrackSize.Auto] : isColumns ? _style.GridAutoColumns : _style.GridAutoRows;
        var tracks = new Track[extent.Count];
        for (var line = extent.Start; line < extent.End; line++)
        {
            var (index, beyond) = (line - extent.Start, line < 0 ? line : line - grid.Tracks.Count);
            var isCollapsed = line >= grid.Collapsible.Start && line < grid.Collapsible.End
                && !Items.Exists(item => item.Span(isColumns).Start <= index && index < item.Span(isColumns).End);
            var cycled = ((beyond % automatic.Length) + automatic.Length) % automatic.Length;
            tracks[index] = isCollapsed ? new(default, default, null, null) { IsCollapsed = true }
                : Track.From(line >= 0 && beyond < 0 ? grid.Tracks[line] : automatic[cycled], size);
        }

        return new(tracks, gap.Of(size ?? 0));
    }

    /// <summary>What a subgrid's own gap takes from each of the two tracks beside it.</summary>
    private float GapChange(bool isColumns, float parentGap) =>
        (isColumns ? _style.ColumnGap : _style.RowGap) is { IsAuto: false } gap ? (gap.Of(0) - parentGap) / 2 : 0;
}
