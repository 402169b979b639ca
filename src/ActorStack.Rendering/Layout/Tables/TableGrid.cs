using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Style.Defaults;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Tables;

internal sealed record TableCell(Box Box, int Row, int Column, int RowSpan, int ColumnSpan);

/// <summary>A row group, column or column group, with the rows or columns that it covers.</summary>
internal sealed record TableBand(Box Box, int Start, int Count);

/// <summary>The rows, columns and cells of a table, with spans resolved: https://html.spec.whatwg.org/#forming-a-table.</summary>
internal sealed class TableGrid
{
    /// <summary>Spans cannot make a table wider than this.</summary>
    private const int MaxColumns = 10_000;

    /// <summary>Collapsing takes memory for every row of every column, so in a larger table each cell keeps its own border.</summary>
    private const int MaxCollapsedSlots = 1_000_000;

    public TableGrid(Box table)
    {
        Captions = table.Children.FindAll(child => child.Style.Display == Display.TableCaption);
        var header = table.Children.Find(child => child.Style.Display == Display.TableHeaderGroup);
        var footer = table.Children.Find(child => child.Style.Display == Display.TableFooterGroup);
        foreach (var group in table.Children.Where(
            child => child.Style.Display is >= Display.TableRowGroup and <= Display.TableFooterGroup)
            .OrderBy(group => group == header ? -1 : group == footer ? 1 : 0))
        {
            AddRowGroup(group);
        }

        var declared = 0;
        foreach (var child in table.Children.Where(child => child.Style.Display is Display.TableColumn or Display.TableColumnGroup))
        {
            var start = declared;
            foreach (var column in child.Children.Count > 0 ? child.Children : [child])
            {
                Columns.Add(new(column, declared, Math.Min(Span(column, "span"), MaxColumns - declared)));
                declared += Columns[^1].Count;
            }

            if (child.Children.Count > 0)
            {
                ColumnGroups.Add(new(child, start, declared - start));
            }
        }

        // Columns that no cell reaches exist only if they are given a width.
        var sized = Columns.FindLast(column => !column.Box.Style.Width.IsAuto);
        ColumnCount = Math.Max(ColumnCount, sized is null ? 0 : sized.Start + sized.Count);
        var collapses = table.Style.BorderCollapse == BorderCollapse.Collapse;
        Borders = collapses && (long)Rows.Count * ColumnCount <= MaxCollapsedSlots ? new(table, this) : null;
        Spacing = collapses ? default : table.Style.BorderSpacing;
    }

    public List<Box> Captions { get; }

    public List<TableBand> RowGroups { get; } = [];

    public List<Box> Rows { get; } = [];

    /// <summary>In row order.</summary>
    public List<TableCell> Cells { get; } = [];

    public List<TableBand> Columns { get; } = [];

    public List<TableBand> ColumnGroups { get; } = [];

    public int ColumnCount { get; private set; }

    public CollapsedBorders? Borders { get; }

    public (float X, float Y) Spacing { get; }

    public ColumnWidths? Widths { get; set; }

    private static int Span(Box box, string attribute) =>
        box.Source is { Tag: "td" or "th" or "col" or "colgroup" } element
            ? Math.Clamp(LegacyValues.Integer(element[attribute]) ?? 1, 1, 1000)
            : 1;

    private void AddRowGroup(Box group)
    {
        RowGroups.Add(new(group, Rows.Count, group.Children.Count));
        var end = Rows.Count + group.Children.Count;

        // For each column, the first row that no cell from above covers.
        var freeFrom = new List<int>();
        foreach (var row in group.Children)
        {
            group.Context.Check();
            var column = 0;
            foreach (var cell in row.Children)
            {
                while (column < freeFrom.Count && freeFrom[column] > Rows.Count)
                {
                    column++;
                }

                var down = cell.Source is { Tag: "td" or "th" } element ? LegacyValues.Integer(element["rowspan"]) : null;
                var rows = Math.Min(down switch { 0 => int.MaxValue, > 0 => down.Value, _ => 1 }, end - Rows.Count);
                Cells.Add(new(cell, Rows.Count, column, rows, Math.Clamp(MaxColumns - column, 1, Span(cell, "colspan"))));
                for (var last = column + Cells[^1].ColumnSpan; column < last; column++)
                {
                    if (column == freeFrom.Count)
                    {
                        freeFrom.Add(0);
                    }

                    freeFrom[column] = Math.Max(freeFrom[column], Rows.Count + rows);
                }
            }

            ColumnCount = Math.Max(ColumnCount, freeFrom.Count);
            Rows.Add(row);
        }
    }
}
