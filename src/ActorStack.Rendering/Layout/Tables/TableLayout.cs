using ActorStack.Rendering.Layout.Blocks;
using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Layout.Sizing;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Tables;

/// <summary>
/// Table layout: columns get their widths, cells are laid out in them, rows get their heights, and the parts get fragments.
/// </summary>
internal sealed class TableLayout(Box table, ContentKey content)
{
    private readonly TableGrid _grid = table.Table!;
    private float[] _columnStarts = [];
    private float[] _columnWidths = [];
    private float[] _rowTops = [];
    private BoxFragment[] _cells = [];
    private RowHeights _rows = null!;

    private float InnerWidth => Math.Max(0, content.Width - (_grid.ColumnCount > 0 ? 2 * _grid.Spacing.X : 0));

    public static MinMax MeasureWidths(Box table)
    {
        var isMeasured = false;
        for (var ancestor = table.Parent; ancestor is not null && !isMeasured; ancestor = ancestor.Parent)
        {
            isMeasured = ancestor.Kind is BoxKind.Flex or BoxKind.Grid or BoxKind.Table;
        }

        var frame = new BoxModel(table, default).Frame.Horizontal;
        return table.Table!.Captions.Aggregate(
            WidthsOf(table).Total(growsForPercentages: !isMeasured && table.Style.Width.Kind != LengthKind.MaxContent),
            (widths, caption) => widths.Union(new(caption.Contribution(null).Min - frame)));
    }

    /// <summary>What the captions add to the height that the table's own properties give.</summary>
    public static float CaptionHeight(Box table, float width) =>
        table.Table!.Captions.Sum(caption => LayOutCaption(caption, width).OuterHeight);

    public float Run(BoxFragment fragment)
    {
        var top = AddCaptions(fragment, CaptionSide.Top, 0);
        var body = fragment;
        if (_grid.Captions.Count > 0)
        {
            // The border and background surround the grid alone; positioning and effects belong to the whole.
            body = new(new Box(BoxKind.TablePart, GridStyle(table.PhysicalStyle), table.Context))
            {
                Y = top,
                Width = fragment.Width,
                Border = fragment.Border,
                Padding = fragment.Padding,
            };
            fragment.Children.Add(body);
            fragment.PaintsBackground = fragment.PaintsBorder = false;
        }

        var height = LayOutGrid(body);
        body.Height = height + (body.Border + body.Padding).Vertical;
        fragment.LastBaseline = fragment.FirstBaseline = top + body.FirstBaseline;
        return height + AddCaptions(fragment, CaptionSide.Bottom, top + body.Height) - body.Height;
    }

    private static ColumnWidths WidthsOf(Box table) => table.Table!.Widths ??= new(table, table.Table);

    private static ComputedStyle GridStyle(ComputedStyle table)
    {
        var style = Style.Cascade.StyleAdjuster.Anonymous(table, Display.Table);
        (style.BackgroundColor, style.Background) = (table.BackgroundColor, table.Background);
        (style.BorderWidth, style.BorderStyle, style.BorderColor) = (table.BorderWidth, table.BorderStyle, table.BorderColor);
        return style;
    }

    private static BoxFragment LayOutCaption(Box caption, float width) => caption.LayOut(new Space(width, null) { Stretches = true });

    private float AddCaptions(BoxFragment parent, CaptionSide side, float y)
    {
        foreach (var caption in _grid.Captions.Where(caption => caption.Style.CaptionSide == side))
        {
            var fragment = LayOutCaption(caption, parent.Width);
            (fragment.X, fragment.Y) =
                (BlockLayout.AlignInline(caption, fragment.Margin, parent.Width - fragment.OuterWidth), y + fragment.Margin.Top);
            parent.Children.Add(fragment);
            y += fragment.OuterHeight;
        }

        return y;
    }

    private float LayOutGrid(BoxFragment body)
    {
        PlaceColumns();
        _cells = [.. _grid.Cells.Select(cell => cell.Box.LayOut(SpaceOf(cell) with { IgnoresHeight = true }))];
        _rows = new(_grid, _cells);
        var (count, spacing) = (_grid.Rows.Count, _grid.Rows.Count > 0 && _grid.ColumnCount > 0 ? _grid.Spacing.Y : 0);
        var wanted = content.HeightFor(0) - (content.HeightIsImposed ? CaptionHeight(table, body.Width) : 0);
        if (count > 0)
        {
            _rows.Fill(wanted - (2 * spacing));
        }

        _rowTops = new float[count + 1];
        _rowTops[0] = content.Top + spacing;
        for (var row = 0; row < count; row++)
        {
            var isCollapsed = _grid.Rows[row].Style.Visibility == Visibility.Collapse;
            _rowTops[row + 1] = _rowTops[row] + (isCollapsed ? _rows.Heights[row] = 0 : _rows.Heights[row] + spacing);
        }

        for (var i = 0; i < _cells.Length; i++)
        {
            _cells[i] = FinishCell(_grid.Cells[i], _cells[i]);
        }

        AddColumns(body);
        AddRows(body);
        if (_grid.Borders is { } borders)
        {
            body.PaintsBorder = false;
            body.CollapsedBorders = borders.Segments(_rowTops, [.. _columnStarts.Select(start => LeftOf(start, 0))]);
        }

        body.FirstBaseline = count == 0 ? null : _rowTops[0] + (_rows.Baselines[0] ?? FallbackBaseline());
        return Math.Max(count == 0 ? wanted : 0, _rowTops[count] - content.Top);
    }

    private float FallbackBaseline() => _rows.Heights[0] - _cells.Where((_, i) => _grid.Cells[i].Row == 0)
        .Select(cell => cell.Border.Bottom + cell.Padding.Bottom).DefaultIfEmpty().Min();

    private void PlaceColumns()
    {
        var widths = WidthsOf(table);
        _columnWidths = widths.Distribute(content.Width);
        _columnStarts = new float[_columnWidths.Length + 1];
        _columnStarts[0] = _columnWidths.Length > 0 ? _grid.Spacing.X : 0;
        for (var i = 0; i < _columnWidths.Length; i++)
        {
            _columnStarts[i + 1] = _columnStarts[i] + _columnWidths[i] + (widths.IsUsed(i) ? _grid.Spacing.X : 0);
        }
    }

    private float SpanWidth(int column, int count) => Math.Max(0, _columnStarts[column + count] - _columnStarts[column] - _grid.Spacing.X);

    private float LeftOf(float start, float width) => content.Left + (table.Style.IsRtl ? content.Width - start - width : start);

    private Space SpaceOf(TableCell cell) => new(InnerWidth, null) { FixedWidth = SpanWidth(cell.Column, cell.ColumnSpan) };

    private BoxFragment FinishCell(TableCell cell, BoxFragment fragment)
    {
        var (style, height) = (cell.Box.Style, _rows.SpanHeight(cell.Row, cell.RowSpan));
        var offset = RowHeights.AlignsBaseline(fragment) ? _rows.Baselines[cell.Row]!.Value - RowHeights.BaselineOf(fragment) : 0;
        var isDefinite = style.Height.IsFixed || (!table.Style.Height.IsAuto && content.Height is not null);
        if (cell.Box.Kind == BoxKind.Turned || (cell.Box.ContentNeedsHeight && isDefinite))
        {
            fragment = cell.Box.LayOut(SpaceOf(cell) with { FixedHeight = height });
        }

        var free = Math.Max(0, height - fragment.ContentHeight - (fragment.Border + fragment.Padding).Vertical);
        fragment.AlignContent(style.VerticalAlign.Keyword switch
        {
            VerticalAlign.Middle => Units.Snap(free / 2),
            VerticalAlign.Bottom => free,
            _ => offset,
        });
        (fragment.X, fragment.Height) =
            (LeftOf(_columnStarts[cell.Column], fragment.Width) - LeftOf(_columnStarts[0], InnerWidth), height);
        fragment.PaintsBackground = _grid.Borders is not null || style.EmptyCells == EmptyCells.Show
            || cell.Box.Children.Exists(child => !child.IsAbsolute);
        fragment.PaintsBorder = _grid.Borders is null && fragment.PaintsBackground;
        return fragment;
    }

    private void AddColumns(BoxFragment body)
    {
        foreach (var (box, start, span) in _grid.ColumnGroups.Concat(_grid.Columns).Where(band => band.Start < _grid.ColumnCount))
        {
            var width = SpanWidth(start, Math.Min(span, _grid.ColumnCount - start));
            var column = Part(box, LeftOf(_columnStarts[start], width), _rowTops[0], width, 0, _grid.Rows.Count);
            column.BackgroundCells = CellsFor(
                box, _cells.Where((_, i) => _grid.Cells[i].Column >= start && _grid.Cells[i].Column < start + span));
            body.Children.Add(column);
        }
    }

    private void AddRows(BoxFragment body)
    {
        var next = 0;
        foreach (var (box, start, count) in _grid.RowGroups)
        {
            var group = Part(box, LeftOf(_columnStarts[0], InnerWidth), _rowTops[start], InnerWidth, start, count);
            var firstCell = next;
            body.Children.Add(group);
            for (var index = start; index < start + count; index++)
            {
                var row = Part(_grid.Rows[index], 0, _rowTops[index] - group.Y, InnerWidth, index, 1);
                var cells = _cells[next..(next += _grid.Rows[index].Children.Count)];
                row.Children.AddRange(cells);
                row.BackgroundCells = Array.FindAll(cells, cell => cell.PaintsBackground);
                group.Children.Add(row);
            }

            group.BackgroundCells = CellsFor(box, _cells.Take(firstCell..next));
        }
    }

    private static BoxFragment[] CellsFor(Box part, IEnumerable<BoxFragment> cells) =>
        part.Style.BackgroundColor == default && !part.Style.Background.HasImage ? [] : [.. cells.Where(cell => cell.PaintsBackground)];

    private BoxFragment Part(Box box, float x, float y, float width, int firstRow, int rows) => new(box)
    {
        X = x,
        Y = y,
        Width = width,
        Height = rows == 0 ? 0 : _rows.SpanHeight(firstRow, rows),
        PaintsBorder = false,
        Shift = BoxSizes.RelativeShift(box, content.ChildSpace),
    };
}
