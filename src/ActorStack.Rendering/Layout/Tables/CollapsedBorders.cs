using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Layout.Tables;

/// <summary>The collapsing border model: https://www.w3.org/TR/CSS22/tables.html#collapsing-borders.</summary>
internal sealed class CollapsedBorders
{
    // Keyed by the slot whose top, or whose inline-start side, the edge is.
    private readonly Dictionary<(int Row, int Column), Edge> _horizontal = [];
    private readonly Dictionary<(int Row, int Column), Edge> _vertical = [];
    private readonly Box _table;
    private int _order;

    /// <summary>Settles every edge, and gives the table and its cells their halves.</summary>
    public CollapsedBorders(Box table, TableGrid grid)
    {
        _table = table;
        var (rows, columns) = (grid.Rows.Count, grid.ColumnCount);
        grid.Cells.ForEach(cell => Offer(cell.Box, cell.Row, cell.Column, cell.RowSpan, cell.ColumnSpan));
        grid.Cells.FindAll(cell => cell.RowSpan > 1 || cell.ColumnSpan > 1).ForEach(HideInside);
        for (var row = 0; row < rows; row++)
        {
            Offer(grid.Rows[row], row, 0, 1, columns);
        }

        grid.RowGroups.ForEach(group => Offer(group.Box, group.Start, 0, group.Count, columns));
        foreach (var (box, start, count) in grid.Columns)
        {
            for (var column = start; column < Math.Min(start + count, columns); column++)
            {
                Offer(box, 0, column, rows, 1);
            }
        }

        grid.ColumnGroups.ForEach(band => Offer(band.Box, 0, band.Start, rows, Math.Min(band.Count, columns - band.Start)));
        Offer(table, 0, 0, rows, columns);
        grid.Cells.ForEach(cell => Assign(cell.Box, Halves(cell.Row, cell.Column, cell.RowSpan, cell.ColumnSpan)));
        Assign(table, Halves(0, 0, rows, columns));
    }

    /// <summary>The stretches to paint, given where the grid's lines are. Stronger edges come later, and so win the corners.</summary>
    public List<BorderSegment> Segments(float[] rowLines, float[] columnLines)
    {
        var segments = new List<(Edge Edge, BorderSegment Segment)>();
        foreach (var ((row, column), edge) in _horizontal.Where(entry => entry.Value.Width > 0))
        {
            var (from, to) = (columnLines[column], columnLines[column + 1]);
            var (before, after) =
                (Joint(_vertical, (row - 1, column), (row, column)), Joint(_vertical, (row - 1, column + 1), (row, column + 1)));
            var (left, right) = _table.Style.IsRtl ? (to - after, from + before) : (from - before, to + after);
            Add(edge, Side.Top, new(left, rowLines[row] - (edge.Width / 2), right, rowLines[row] + (edge.Width / 2)));
        }

        foreach (var ((row, column), edge) in _vertical.Where(entry => entry.Value.Width > 0))
        {
            var top = rowLines[row] - Joint(_horizontal, (row, column - 1), (row, column));
            var bottom = rowLines[row + 1] + Joint(_horizontal, (row + 1, column - 1), (row + 1, column));
            Add(edge, Side.Left, new(columnLines[column] - (edge.Width / 2), top, columnLines[column] + (edge.Width / 2), bottom));
        }

        return [.. segments.OrderBy(entry => (entry.Edge.Width, entry.Edge.Style, -entry.Edge.Order)).Select(entry => entry.Segment)];

        void Add(Edge edge, Side side, SKRect rect) => segments.Add((edge, new(rect, side,
            edge.Style switch { BorderStyle.Inset => BorderStyle.Ridge, BorderStyle.Outset => BorderStyle.Groove, var style => style },
            edge.Color)));

        static float Joint(Dictionary<(int, int), Edge> edges, (int, int) a, (int, int) b) =>
            Math.Max(edges.GetValueOrDefault(a).Width, edges.GetValueOrDefault(b).Width) / 2;
    }

    private static void Assign(Box box, Edges halves) =>
        (box.Kind == BoxKind.Turned ? box.Children[0] : box).CollapsedBorder = box.CollapsedBorder = halves;

    // Boxes are offered from the strongest kind to the weakest, so the earlier keeps a tie.
    private void Offer(Box box, int row, int column, int rows, int columns)
    {
        box.Context.Check();
        var (style, start) = (box.Style, _table.Style.IsRtl ? Side.Right : Side.Left);
        if (style.BorderStyle == default || rows <= 0 || columns <= 0)
        {
            return;
        }

        _order++;
        for (var i = column; i < column + columns; i++)
        {
            Contest(_horizontal, (row, i), Side.Top);
            Contest(_horizontal, (row + rows, i), Side.Bottom);
        }

        for (var i = row; i < row + rows; i++)
        {
            Contest(_vertical, (i, column), start);
            Contest(_vertical, (i, column + columns), WritingModes.Opposite(start));
        }

        void Contest(Dictionary<(int, int), Edge> edges, (int, int) slot, Side side)
        {
            var (holder, edge) = (edges.GetValueOrDefault(slot),
                new Edge(style.BorderWidth[side], style.BorderStyle[side], style.Resolve(style.BorderColor[side]), _order));
            if (holder.Style != BorderStyle.Hidden
                && (edge.Style == BorderStyle.Hidden || edge.Width > holder.Width
                    || (edge.Width == holder.Width && edge.Style > holder.Style)))
            {
                edges[slot] = edge;
            }
        }
    }

    private void HideInside(TableCell cell)
    {
        var hidden = new Edge(0, BorderStyle.Hidden, default, 0);
        for (var row = cell.Row; row < cell.Row + cell.RowSpan; row++)
        {
            cell.Box.Context.Check();
            for (var column = cell.Column; column < cell.Column + cell.ColumnSpan; column++)
            {
                if (row > cell.Row)
                {
                    _horizontal[(row, column)] = hidden;
                }

                if (column > cell.Column)
                {
                    _vertical[(row, column)] = hidden;
                }
            }
        }
    }

    private Edges Halves(int row, int column, int rows, int columns)
    {
        float top = 0, bottom = 0, start = 0, end = 0;
        for (var i = column; i < column + columns; i++)
        {
            top = Math.Max(top, _horizontal.GetValueOrDefault((row, i)).Width / 2);
            bottom = Math.Max(bottom, _horizontal.GetValueOrDefault((row + rows, i)).Width / 2);
        }

        for (var i = row; i < row + rows; i++)
        {
            start = Math.Max(start, _vertical.GetValueOrDefault((i, column)).Width / 2);
            end = Math.Max(end, _vertical.GetValueOrDefault((i, column + columns)).Width / 2);
        }

        return _table.Style.IsRtl ? new(top, start, bottom, end) : new(top, end, bottom, start);
    }

    private readonly record struct Edge(float Width, BorderStyle Style, SKColor Color, int Order);
}
