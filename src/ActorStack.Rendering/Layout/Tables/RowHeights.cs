using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Layout.Sizing;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Tables;

/// <summary>The heights and baselines of a table's rows, from its cells laid out at their columns' widths.</summary>
internal sealed class RowHeights
{
    private readonly TableGrid _grid;
    private readonly bool[] _isConstrained;
    private readonly float[] _percentages;

    public RowHeights(TableGrid grid, BoxFragment[] cells)
    {
        _grid = grid;
        Heights = [.. grid.Rows.Select(row => row.Style.Height.Definite(null) ?? 0)];
        _isConstrained = [.. grid.Rows.Select(row => row.Style.Height.IsNumeric)];
        _percentages = [.. grid.Rows.Select(row => row.Style.Height.Percent)];
        Baselines = new float?[Heights.Length];
        foreach (var (cell, fragment) in grid.Cells.Zip(cells).Where(entry => AlignsBaseline(entry.Second)))
        {
            Baselines[cell.Row] = Math.Max(Baselines[cell.Row] ?? 0, BaselineOf(fragment));
        }

        foreach (var (cell, fragment) in grid.Cells.Zip(cells).OrderBy(entry => entry.First.RowSpan))
        {
            var given = GivenHeight(cell, fragment);
            var height =
                Math.Max(given ?? 0, fragment.Height + (AlignsBaseline(fragment) ? Baselines[cell.Row]!.Value - BaselineOf(fragment) : 0));
            _isConstrained[cell.Row] |= cell.RowSpan == 1 && given is not null;
            if (cell is { RowSpan: 1, Box.Style.Height: { HasPercent: true, Percent: var percent } })
            {
                (_percentages[cell.Row], _isConstrained[cell.Row]) = (Math.Max(_percentages[cell.Row], percent), true);
            }

            Grow(cell.Row, cell.RowSpan, height);
        }

        grid.RowGroups.ForEach(group => Grow(group.Start, group.Count, group.Box.Style.Height.Definite(null) ?? 0));
    }

    public float[] Heights { get; }

    public float?[] Baselines { get; }

    public static bool AlignsBaseline(BoxFragment cell) =>
        cell.Style.VerticalAlign.Keyword is not (VerticalAlign.Top or VerticalAlign.Middle or VerticalAlign.Bottom)
            && cell.Children.Count > 0;

    public static float BaselineOf(BoxFragment cell) => cell.FirstBaseline ?? cell.Height - cell.Border.Bottom - cell.Padding.Bottom;

    public float SpanHeight(int row, int count) =>
        count == 1 ? Heights[row] : new ArraySegment<float>(Heights, row, count).Sum() + (_grid.Spacing.Y * (count - 1));

    /// <summary>Shares a table's extra height: first to rows with percentages, then to the body's.</summary>
    public void Fill(float height)
    {
        var extra = height - SpanHeight(0, Heights.Length);
        for (var row = 0; row < Heights.Length && extra > 0; row++)
        {
            var increase = Units.Clamp(Units.Snap(_percentages[row] * height / 100) - Heights[row], 0, extra);
            (Heights[row], extra) = (Heights[row] + increase, extra - increase);
        }

        var hasBody = _grid.Rows.Exists(row => row.Parent!.Style.Display == Display.TableRowGroup);
        Grow(0, Heights.Length, height, row => !hasBody || _grid.Rows[row].Parent!.Style.Display == Display.TableRowGroup);
    }

    private static float? GivenHeight(TableCell cell, BoxFragment fragment) => cell.Box.Context.Mode == Style.DocumentMode.Quirks
        ? cell.Box.Style.Height.Definite(null)
        : new BoxModel(cell.Box, new(fragment.Width, null)).ResolveHeight(cell.Box.Style.Height);

    // Rows without a height of their own grow first, in proportion to what they have.
    private void Grow(int start, int count, float height, Func<int, bool>? isEligible = null)
    {
        if (count == 0 || SpanHeight(start, count) is var current && height <= current)
        {
            return;
        }

        if (count == 1)
        {
            Heights[start] = height;
            return;
        }

        var part = Heights[start..(start + count)];
        Func<int, float>[] claims =
        [
            i => _isConstrained[start + i] ? 0 : part[i],
            i => _isConstrained[start + i] || isEligible is null ? 0 : 1,
            i => part[i],
            i => isEligible is not null || i == count - 1 ? 1 : 0,
        ];
        var weight = claims.Select(claim => (Func<int, float>)(i => isEligible?.Invoke(start + i) == false ? 0 : claim(i)))
            .First(claim => Enumerable.Range(0, count).Sum(claim) > 0);
        ColumnWidths.Spread(part, height - (_grid.Spacing.Y * (count - 1)), weight).CopyTo(Heights, start);
    }
}
