using ActorStack.Rendering.Layout.Blocks;
using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Flex;
using ActorStack.Rendering.Layout.Grids;
using ActorStack.Rendering.Layout.Inlines;
using ActorStack.Rendering.Layout.Tables;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Sizing;

/// <summary>The min-content and max-content widths of a box's contents, computed once.</summary>
internal static class IntrinsicWidths
{
    public static MinMax Contribution(this Box box, float? percentHeight) =>
        new BoxModel(box, Space.Measuring(percentHeight)).Contribution();

    public static MinMax Of(Box box, float? percentHeight)
    {
        if (box.CachedWidths is { } cached && cached.PercentHeight == percentHeight)
        {
            return cached.Widths;
        }

        box.Context.Check();
        var widths = box switch
        {
            { Natural.Width: { } width } => new(width),
            _ when box.Style.Contain.HasFlag(Containment.InlineSize) && box.Kind != BoxKind.Table => new(box.Style.ContainedWidth),
            { Kind: BoxKind.Flex } => FlexLayout.MeasureWidths(box, percentHeight),
            { Kind: BoxKind.Grid } => GridLayout.MeasureWidths(box, percentHeight),
            { Kind: BoxKind.Table } => TableLayout.MeasureWidths(box),
            _ => OfBlock(box, percentHeight),
        };
        box.CachedWidths = (percentHeight, widths = widths with { Max = Math.Max(widths.Min, widths.Max) });
        return widths;
    }

    private static MinMax OfBlock(Box box, float? percentHeight)
    {
        var widths = box.HasInlineChildren ? InlineWidths.Measure(box, percentHeight) : OfBlockChildren(box, percentHeight);
        widths = widths.Union(box.Legend?.Contribution(null) ?? default);
        return box.Style.IsMulticolumn ? ColumnLayout.Widen(widths, box.Style) : widths;
    }

    // Floats add up side by side, and beside a box that avoids them, until something clears or ends their row.
    private static MinMax OfBlockChildren(Box box, float? percentHeight)
    {
        var widths = default(MinMax);
        float left = 0, right = 0;
        foreach (var child in box.Children.Where(child => !child.IsAbsolute))
        {
            var (own, style) = (child.Contribution(percentHeight), child.Style);
            var avoidsFloats = style.IsFloating || !child.JoinsParentFlow;
            left = avoidsFloats && style.Clear is not (Clear.Left or Clear.Both) ? left : 0;
            right = avoidsFloats && style.Clear is not (Clear.Right or Clear.Both) ? right : 0;
            widths = widths.Union(own with { Max = own.Max + left + right });
            (left, right) = style.Float switch
            {
                FloatSide.Left => (left + Math.Max(0, own.Max), right),
                FloatSide.Right => (left, right + Math.Max(0, own.Max)),
                _ => (0, 0),
            };
        }

        return widths;
    }
}
