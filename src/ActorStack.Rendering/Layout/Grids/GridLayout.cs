using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Layout.Sizing;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Layout.Grids;

/// <summary>Grid layout: items are placed, columns are sized, then rows, and each item is laid out and aligned in its area.</summary>
internal sealed class GridLayout
{
    private readonly Box _box;
    private readonly ComputedStyle _style;
    private readonly ContentKey _content;
    private readonly ExplicitGrid _explicitColumns;
    private readonly ExplicitGrid _explicitRows;
    private readonly GridPlacement _placement;
    private GridAxis _columns = null!;
    private GridAxis _rows = null!;

    public GridLayout(Box box, ContentKey content)
        : this(box, content, content.Width, content.Subgrid.Columns?.Sizes.Length, content.Subgrid.Rows?.Sizes.Length)
    {
    }

    private GridLayout(Box box, ContentKey content, float? width, int? subgridColumns, int? subgridRows)
    {
        (_box, _style, _content) = (box, box.Style, content);
        var height = content.Height ?? (float.IsFinite(content.MaxHeight) ? content.MaxHeight : null);
        width ??= _style.MaxWidth.Definite(null);
        _explicitColumns = new(_style, isColumns: true, width ?? _style.MinWidth.Definite(null), width is null, _style.ColumnGap.Of(width ?? 0), subgridColumns);
        _explicitRows = new(_style, isColumns: false, height ?? content.MinHeight, height is null, _style.RowGap.Of(height ?? 0), subgridRows);
        _placement = new(box, _explicitColumns, _explicitRows);
    }

    public static MinMax MeasureWidths(Box box, float? percentHeight)
    {
        var grid = new GridLayout(box, new(0, 0, 0, percentHeight, 0, float.PositiveInfinity, percentHeight), null, null, null);
        grid._rows = grid.CreateAxis(isColumns: false, percentHeight);
        return new(Total(new(0, IsMeasuring: true)), Total(new(null, IsMeasuring: true)));

        float Total(TrackRoom room)
        {
            grid.SizeAxis(grid._columns = grid.CreateAxis(isColumns: true, null), isColumns: true, room);
            return grid._columns.Total;
        }
    }

    public float Run(BoxFragment fragment)
    {
        _rows = CreateAxis(isColumns: false, _content.Height);
        SizeAxis(_columns = CreateAxis(isColumns: true, _content.Width), isColumns: true, new(_content.Width));
        _columns.Position(_style.JustifyContent, _content.Width, SelfAlignment.Fraction(_style.JustifyContent.Keyword, _box, _style, inlineAxis: true));
        AlignBaselines();
        SizeAxis(_rows, isColumns: false, new(_content.Height, _content.MinHeight, _content.MaxHeight));
        var (contentHeight, height) = (_rows.Total, _content.HeightFor(_rows.Total));
        if (_content.Height is null && (_style.RowGap.HasPercent || _explicitRows.Tracks.Concat(_style.GridAutoRows).Any(HasPercent)))
        {
            SizeAxis(_rows = CreateAxis(isColumns: false, height), isColumns: false, new(height));
        }

        _rows.Position(_style.AlignContent, height, SelfAlignment.Fraction(_style.AlignContent.Keyword, _box, _style, inlineAxis: false));
        var placed = _placement.Items.ToDictionary(item => item.Box, Place);
        var (contentBox, padding) = (SKRect.Create(_content.Left, _content.Top, _content.Width, height), fragment.Padding);
        var paddingBox = new SKRect(contentBox.Left - padding.Left, contentBox.Top - padding.Top, contentBox.Right + padding.Right, contentBox.Bottom + padding.Bottom);
        fragment.GridAreaOf = style => AreaOf(style, paddingBox);
        fragment.Children.AddRange(_box.Children.Select(child => child.IsAbsolute ? Placeholder(child, contentBox, paddingBox) : placed[child]));
        if (_placement.Items.MinBy(item => (item.Rows.Start, !item.AlignsBaseline, item.Columns.Start)) is { } first)
        {
            fragment.LastBaseline = fragment.FirstBaseline = placed[first.Box].Y + (placed[first.Box].FirstBaseline ?? placed[first.Box].Height);
        }

        return contentHeight;

        static bool HasPercent(TrackSize size) => size.Min.HasPercent || size.Max.HasPercent;
    }

    private GridAxis CreateAxis(bool isColumns, float? size)
    {
        var gap = isColumns ? _style.ColumnGap : _style.RowGap;
        if ((isColumns ? _content.Subgrid.Columns : _content.Subgrid.Rows) is var (sizes, parentGap))
        {
            // A gap of its own takes from, or gives to, the tracks on both sides.
            var change = gap.IsAuto ? 0 : (gap.Of(size ?? 0) - parentGap) / 2;
            return new([.. sizes.Select((track, i) => Track.Fixed(track - (i > 0 ? change : 0) - (i < sizes.Length - 1 ? change : 0)))], parentGap + (2 * change));
        }

        var (grid, extent, automatic) = isColumns
            ? (_explicitColumns, _placement.Columns, _style.GridAutoColumns)
            : (_explicitRows, _placement.Rows, _style.GridAutoRows);
        var tracks = new Track[extent.Count];
        for (var line = extent.Start; line < extent.End; line++)
        {
            var index = line - extent.Start;
            var implicitIndex = line < 0 ? line : line - grid.Tracks.Count;
            tracks[index] = line >= grid.Collapsible.Start && line < grid.Collapsible.End
                && !_placement.Items.Exists(item => item.Span(isColumns).Start <= index && index < item.Span(isColumns).End)
                ? new(default, default, null, null) { IsCollapsed = true }
                : Track.From(line >= 0 && implicitIndex < 0 ? grid.Tracks[line] : automatic[((implicitIndex % automatic.Length) + automatic.Length) % automatic.Length], size);
        }

        return new(tracks, gap.Of(size ?? 0));
    }

    private void SizeAxis(GridAxis axis, bool isColumns, TrackRoom room)
    {
        var demands = new List<TrackDemand>();
        CollectDemands(demands, axis, isColumns, offset: 0, edges: default, room.Size is null);
        new TrackSizer(axis, demands, _box.Context).Run(room, (isColumns ? _style.JustifyContent : _style.AlignContent).Keyword <= AlignKeyword.Stretch);
    }

    // The items of a subgrid make their demands on the outer grid's tracks, with the subgrid's edges added to those at its ends.
    private void CollectDemands(List<TrackDemand> demands, GridAxis axis, bool isColumns, int offset, (float Start, float End) edges, bool isIndefinite)
    {
        foreach (var item in _placement.Items)
        {
            _box.Context.Check();
            var (own, count) = (item.Span(isColumns), (isColumns ? _placement.Columns : _placement.Rows).Count);
            var (span, before, after) = (own.Shifted(offset), own.Start == 0 ? edges.Start : 0, own.End == count ? edges.End : 0);
            if (item.IsSubgrid(isColumns))
            {
                var frame = EdgesOf(item, isColumns);
                Subgrid(item, isColumns).CollectDemands(demands, axis, isColumns, span.Start, (before + frame.Start, after + frame.End), isIndefinite);
            }
            else if (axis.In(span).Any(track => !track.Min.IsFixed || track.HasIntrinsicMax || (isIndefinite && track.Flex is not null)))
            {
                demands.Add(Demand(item, axis, span, isColumns, before + after));
            }
        }
    }

    private GridLayout Subgrid(GridItem item, bool isColumns)
    {
        var content = isColumns ? default : new BoxSizes(item.Box, SpaceOf(item, null)).Content;
        var grid = new GridLayout(item.Box, content, isColumns ? null : content.Width,
            item.IsSubgrid(isColumns: true) ? item.Columns.Count : null, item.IsSubgrid(isColumns: false) ? item.Rows.Count : null);
        grid._rows = grid.CreateAxis(isColumns: false, null);
        if (!isColumns)
        {
            grid.SizeAxis(grid._columns = grid.CreateAxis(isColumns: true, content.Width), isColumns: true, new(content.Width));
            grid._columns.Position(default, content.Width, 0);
        }

        return grid;
    }

    private (float Start, float End) EdgesOf(GridItem item, bool isColumns)
    {
        var model = new BoxModel(item.Box, default);
        var edges = model.Margin + model.Frame;
        return !isColumns ? (edges.Top, edges.Bottom) : _style.IsRtl ? (edges.Right, edges.Left) : (edges.Left, edges.Right);
    }

    private TrackDemand Demand(GridItem item, GridAxis axis, GridSpan span, bool isColumns, float extra)
    {
        var style = item.Box.Style;
        var space = isColumns ? Space.Measuring(_rows.FixedSizeOf(item.Rows)) : SpaceOf(item, null);
        var model = new BoxModel(item.Box, space);
        var sizes = isColumns ? model.Contribution() : new(item.Box.LayOut(space).OuterHeight + item.BaselineShim);
        var (preferred, least) = isColumns ? (style.Width, style.MinWidth) : (style.Height, style.MinHeight);
        var floor = isColumns ? model.MinWidth + model.Margin.Horizontal : model.MinHeight + model.Margin.Vertical;
        var tracks = axis.In(span);
        var hasAutomaticMinimum = least.IsAuto && !item.Box.IsScrollContainer && tracks.Any(track => track.Min.IsAuto)
            && (span.Count == 1 || tracks.All(track => track.Flex is null));
        var minimum = !preferred.IsAuto && !preferred.HasPercent ? sizes.Min
            : hasAutomaticMinimum ? Units.Clamp(sizes.Min, floor, axis.FixedSizeOf(span) ?? float.PositiveInfinity)
            : floor;
        return new(span, minimum + extra, sizes.Min + extra, sizes.Max + extra);
    }

    private Space SpaceOf(GridItem item, float? height) => item.SpaceIn(_columns.SizeOf(item.Columns), height) with
    {
        Subgrid = (Inherit(item, _columns, isColumns: true), height is null ? null : Inherit(item, _rows, isColumns: false)),
    };

    private InheritedTracks? Inherit(GridItem item, GridAxis axis, bool isColumns)
    {
        if (!item.IsSubgrid(isColumns))
        {
            return null;
        }

        var (sizes, edges) = (axis.In(item.Span(isColumns)).Select(track => track.Base).ToArray(), EdgesOf(item, isColumns));
        sizes[0] -= edges.Start;
        sizes[^1] -= edges.End;
        return new(sizes, axis.Gap);
    }

    private void AlignBaselines()
    {
        foreach (var row in _placement.Items.Where(item => item.AlignsBaseline).GroupBy(item => item.Rows.Start))
        {
            var ascents = row.Select(item => (Item: item, Ascent: GridItem.Ascent(item.Box.LayOut(SpaceOf(item, null))))).ToList();
            var highest = ascents.Max(entry => entry.Ascent);
            ascents.ForEach(entry => entry.Item.BaselineShim = highest - entry.Ascent);
        }
    }

    private BoxFragment Place(GridItem item)
    {
        var (width, height, margin) = (_columns.SizeOf(item.Columns), _rows.SizeOf(item.Rows), item.Box.Style.Margin);
        var fragment = item.Box.LayOut(SpaceOf(item, height));
        var (before, after) = _style.IsRtl ? (margin.Right, margin.Left) : (margin.Left, margin.Right);
        var inline = _columns.StartOf(item.Columns) + SelfAlignment.Offset(width - fragment.OuterWidth, before.IsAuto, after.IsAuto,
            SelfAlignment.Fraction(item.Justify.Keyword, item.Box, _style, inlineAxis: true), item.Justify.Safe);
        var block = _rows.StartOf(item.Rows) + item.BaselineShim + SelfAlignment.Offset(height - fragment.OuterHeight, margin.Top.IsAuto,
            margin.Bottom.IsAuto, SelfAlignment.Fraction(item.Align.Keyword, item.Box, _style, inlineAxis: false), item.Align.Safe);
        fragment.X = _content.Left + fragment.Margin.Left + (_style.IsRtl ? _content.Width - inline - fragment.OuterWidth : inline);
        fragment.Y = _content.Top + fragment.Margin.Top + block;
        fragment.Kind = FragmentKind.Atomic;
        return fragment;
    }

    private BoxFragment Placeholder(Box child, SKRect contentBox, SKRect paddingBox)
    {
        var item = new GridItem(child, default, default);
        var inline = SelfAlignment.Fraction(item.Justify.Keyword, child, _style, inlineAxis: true);
        var isContainer = _style.HasTransform || (_style.IsPositioned && child.Style.Position == Position.Absolute);
        return child.Placeholder(isContainer ? AreaOf(child.Style, paddingBox) : contentBox,
            _style.IsRtl ? 1 - inline : inline, SelfAlignment.Fraction(item.Align.Keyword, child, _style, inlineAxis: false));
    }

    // For an absolutely positioned box, a line that is automatic or does not exist is the padding edge.
    private SKRect AreaOf(ComputedStyle style, SKRect padding)
    {
        var (start, end) = Edges(_explicitColumns, _placement.Columns, _columns, style.GridLines.Left, style.GridLines.Right);
        var (top, bottom) = Edges(_explicitRows, _placement.Rows, _rows, style.GridLines.Top, style.GridLines.Bottom);
        var (left, right) = _style.IsRtl ? (_content.Width - end, _content.Width - start) : (start, end);
        var corner = new SKPoint(_content.Left + left ?? padding.Left, _content.Top + top ?? padding.Top);
        return new(corner.X, corner.Y, Math.Max(corner.X, _content.Left + right ?? padding.Right), Math.Max(corner.Y, _content.Top + bottom ?? padding.Bottom));

        static (float? Start, float? End) Edges(ExplicitGrid grid, GridSpan extent, GridAxis axis, GridLine start, GridLine end)
        {
            if (grid.Resolve(start, end)?.Shifted(-extent.Start) is not var (from, to))
            {
                return default;
            }

            return (start == default || from < 0 || from > extent.Count ? null : from < extent.Count ? axis.Tracks[from].Offset : EndOf(from),
                end == default || to < 0 || to > extent.Count ? null : EndOf(to));

            float EndOf(int line) => line > 0 ? axis.Tracks[line - 1].Offset + axis.Tracks[line - 1].Base : axis.Tracks.FirstOrDefault()?.Offset ?? 0;
        }
    }
}
