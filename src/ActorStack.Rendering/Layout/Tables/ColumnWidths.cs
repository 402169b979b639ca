using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Sizing;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Tables;

/// <summary>
/// What each column of a table asks for, and how a width is shared among them: https://drafts.csswg.org/css-tables/#width-distribution.
/// </summary>
internal sealed class ColumnWidths
{
    /// <summary>The max-content width of a table whose percentages leave no room for its other columns.</summary>
    private const float Unbounded = 1_000_000;

    private readonly Column[] _columns;
    private readonly bool _isFixed;
    private readonly float _spacing;

    public ColumnWidths(Box table, TableGrid grid)
    {
        _isFixed = table.Style.TableLayout == TableLayoutMode.Fixed
            && table.Style.Width.Kind is not (LengthKind.Auto or LengthKind.MaxContent);
        _spacing = grid.Spacing.X;
        _columns = [.. Enumerable.Range(0, grid.ColumnCount).Select(_ => new Column())];
        foreach (var (box, start, count) in grid.Columns)
        {
            var width = box.Style.Width.IsAuto && box.Parent!.Kind == BoxKind.TablePart && !_isFixed
                ? box.Parent.Style.Width
                : box.Style.Width;
            var least = box.Style.MinWidth.Of(0);
            foreach (var column in _columns.Skip(start).Take(count))
            {
                column.Max =
                    Units.Clamp(width.IsFixed ? width.Of(0) : 0, least, box.Style.MaxWidth.Definite(null) ?? float.PositiveInfinity);
                (column.Percent, column.IsConstrained) = (width.Percent, width.IsFixed);
                (column.Min, column.IsUsed) = (_isFixed ? column.Max : least, column.Max + column.Percent > 0);
            }
        }

        grid.Cells.ForEach(cell => _columns[cell.Column].IsUsed = true);
        Array.ForEach(_columns, column => column.IsUsed |= _isFixed);
        foreach (var cell in grid.Cells.Where(cell => !_isFixed || cell.Row == 0).OrderBy(cell => cell.ColumnSpan))
        {
            table.Context.Check();
            Absorb(cell, Measure(cell.Box));
        }

        var percent = 0f;
        foreach (var column in _isFixed ? [] : _columns)
        {
            percent += column.Percent = Math.Min(column.Percent, 100 - percent);
        }
    }

    /// <summary>All the spacing across the table. A column in which no cell starts has none.</summary>
    public float TotalSpacing => _columns.Count(column => column.IsUsed) is > 0 and var count ? _spacing * (count + 1) : 0;

    public bool IsUsed(int column) => _columns[column].IsUsed;

    /// <summary>Percentages may widen a table, unless it is itself being measured for a cell or a flex or grid container.</summary>
    public MinMax Total(bool growsForPercentages)
    {
        var (min, max) = (_columns.Sum(column => column.Min), _columns.Sum(column => column.Max));
        if (growsForPercentages && !_isFixed && _columns.Sum(column => column.Percent) is > 0 and var percent)
        {
            var others = _columns.Where(column => column.Percent == 0).Sum(column => column.Max);
            max = Math.Max(max, others == 0 ? 0 : percent >= 100 ? Unbounded : others * 100 / (100 - percent));
            max = Math.Max(max, _columns.Where(column => column.Percent > 0).Max(column => column.Max * 100 / column.Percent));
        }

        return new MinMax(min, Units.Snap(Math.Min(max, Unbounded))) + TotalSpacing;
    }

    public float[] Distribute(float tableWidth) =>
        _isFixed ? DistributeFixed(Math.Max(0, tableWidth - TotalSpacing)) : DistributeAuto(
            _columns, Math.Max(0, tableWidth - TotalSpacing));

    private Column Measure(Box cell)
    {
        var model = new BoxModel(cell, Space.Measuring(null));
        var (width, given) = (cell.Style.Width, cell.Style.Width.IsFixed ? model.ResolveWidth(cell.Style.Width) : null);
        var percent = width is { HasPercent: true, Pixels: 0, Formula: null } ? width.Percent : 0;
        if (_isFixed)
        {
            var frame = percent > 0 && cell.Style.BoxSizing == BoxSizing.ContentBox ? model.Frame.Horizontal : 0;
            return new()
            {
                Min = given ?? 0,
                Max = given ?? 0,
                Percent = percent,
                IsConstrained = given is not null,
                PercentFrame = frame,
            };
        }

        var content = model.ContentWidths();
        var keepsWidth = cell.Context.Mode == Style.DocumentMode.Quirks && cell.Source?.Has("nowrap") == true;
        var min = model.ClampWidth(Math.Max(content.Min, keepsWidth ? given ?? 0 : 0));
        return new()
        {
            Min = min,
            Max = Math.Max(min, model.ClampWidth(given ?? content.Max)),
            Percent = percent,
            IsConstrained = given is not null,
        };
    }

    private void Absorb(TableCell cell, Column demand)
    {
        var span = _columns[cell.Column..(cell.Column + cell.ColumnSpan)];
        var gaps = _spacing * (span.Count(column => column.IsUsed) - 1);
        if (_isFixed)
        {
            foreach (var column in span.Where(column => !column.IsConstrained && column.Percent == 0))
            {
                column.Min = column.Max = Units.Snap(Math.Max(0, demand.Max - gaps) / span.Length);
                (column.Percent, column.IsConstrained) = (demand.Percent / span.Length, demand.IsConstrained);
                column.PercentFrame = span.Length == 1 ? demand.PercentFrame : 0;
            }
        }
        else if (span[0] is var only && span.Count(column => column.IsUsed) == 1)
        {
            // Once a column has a width, cells without one widen it only as far as they must.
            only.Min = Math.Max(only.Min, demand.Min);
            only.Max =
                Math.Max(
                    only.Min,
                    only.IsConstrained == demand.IsConstrained
                        ? Math.Max(only.Max, demand.Max)
                        : demand.IsConstrained ? demand.Max : only.Max);
            (only.Percent, only.IsConstrained) = (Math.Max(only.Percent, demand.Percent), only.IsConstrained || demand.IsConstrained);
        }
        else
        {
            var plain = Array.FindAll(span, column => column.Percent == 0 && column.IsUsed);
            var (surplus, total) = (demand.Percent - span.Sum(column => column.Percent), plain.Sum(column => column.Max));
            Array.ForEach(
                surplus > 0 ? plain : [], column => column.Percent = surplus * (total > 0 ? column.Max / total : 1f / plain.Length));
            foreach (var (column, min, max) in span.Zip(DistributeAuto(span, demand.Min - gaps), DistributeAuto(span, demand.Max - gaps)))
            {
                column.Min = Math.Max(column.Min, min);
                column.Max = Math.Max(column.Min, Math.Max(column.Max, max));
            }
        }
    }

    // Four guesses, each at least the one before; the answer lies between two of them, or beyond the last.
    private static float[] DistributeAuto(Column[] columns, float width)
    {
        var lower = Array.ConvertAll(columns, column => column.Min);
        for (var stage = 1; stage <= 3 && lower.Sum() < width; stage++)
        {
            var upper =
                Array.ConvertAll(columns, column => column.Percent > 0 ? Math.Max(column.Min, Units.Snap(column.Percent * width / 100))
                : stage == 3 || (stage == 2 && column.IsConstrained) ? column.Max : column.Min);
            if (upper.Sum() > width)
            {
                return Spread(lower, width, i => upper[i] - lower[i]);
            }

            lower = upper;
        }

        Func<Column, float>[] claims =
        [
            column => column is { Percent: 0, IsConstrained: false } ? column.Max : 0,
            column => column is { Percent: 0, IsConstrained: false, IsUsed: true } ? 1 : 0,
            column => column.Percent == 0 ? column.Max : 0,
            column => column.Percent,
            column => column.IsUsed ? 1 : 0,
        ];
        return lower.Sum() < width && Array.Find(claims, claim => columns.Sum(claim) > 0) is { } first
            ? Spread(lower, width, i => first(columns[i]))
            : lower;
    }

    private float[] DistributeFixed(float width)
    {
        var widths = Array.ConvertAll(
            _columns, column => column.Percent > 0 ? Units.Snap(column.Percent * width / 100) + column.PercentFrame : column.Max);
        Func<int, float>[] claims = widths.Sum() > width ? [i => _columns[i].Percent > 0 ? widths[i] : 0] :
        [
            i => _columns[i] is { Percent: 0, IsConstrained: false } ? 1 : 0,
            i => _columns[i].Percent == 0 ? widths[i] : 0,
            i => widths[i],
            _ => 1,
        ];
        return Array.Find(claims, claim => Enumerable.Range(0, widths.Length).Sum(claim) > 0) is { } first
            ? Spread(widths, width, first)
            : widths;
    }

    /// <summary>Changes sizes in proportion to their weights until they make the total. The last one takes what rounding leaves.</summary>
    public static float[] Spread(float[] sizes, float total, Func<int, float> weight)
    {
        var (weights, extra) = (Enumerable.Range(0, sizes.Length).Select(weight).ToArray(), total - sizes.Sum());
        var (sum, last) = (weights.Sum(), Array.FindLastIndex(weights, share => share > 0));
        var result = sizes.Select((size, i) => Math.Max(0, size + (weights[i] > 0 ? Units.Snap(extra * (weights[i] / sum)) : 0)))
            .ToArray();
        if (last >= 0)
        {
            result[last] = Math.Max(0, result[last] + total - result.Sum());
        }

        return result;
    }

    private sealed class Column
    {
        public float Min { get; set; }

        public float Max { get; set; }

        public float Percent { get; set; }

        /// <summary>In fixed layout, the padding and border that come on top of a percentage.</summary>
        public float PercentFrame { get; set; }

        /// <summary>Some cell or column element gives it a length.</summary>
        public bool IsConstrained { get; set; }

        public bool IsUsed { get; set; }
    }
}
