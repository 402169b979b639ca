using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Sizing;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Grids;

/// <summary>A grid item and its area.</summary>
internal sealed class GridItem(Box box, GridSpan columns, GridSpan rows)
{
    public Box Box => box;

    public GridSpan Columns => columns;

    public GridSpan Rows => rows;

    public Alignment Justify => box.Style.JustifySelf.Or(box.Parent!.Style.JustifyItems);

    public Alignment Align => box.Style.AlignSelf.Or(box.Parent!.Style.AlignItems);

    /// <summary>On the axis that was last looked at; null when the item is aligned some other way.</summary>
    public ItemBaseline? Baseline { get; set; }

    public bool WidthDependsOnHeight => box.Kind == BoxKind.Turned
        || (box.Kind == BoxKind.Block && box.ContentNeedsHeight)
        || ((box.Natural?.Ratio ?? box.Style.AspectRatio.Ratio) is not null
            && (box.Style.Height.HasPercent || box.Style.MaxHeight.HasPercent || Align.Keyword == AlignKeyword.Stretch));

    public int BaselineTrack(bool isColumns) => Baseline!.Value.AtStart ? Span(isColumns).Start : Span(isColumns).End;

    public GridSpan Span(bool isColumns) => isColumns ? columns : rows;

    public bool IsSubgrid(bool isColumns) =>
        box.Kind == BoxKind.Grid && (isColumns ? box.Style.GridTemplateColumns : box.Style.GridTemplateRows).IsSubgrid;

    /// <summary>The space of an area, whose height is null while rows are being sized.</summary>
    public Space SpaceIn(float width, float? height)
    {
        var (style, space) = (box.Style, new Space(width, height));
        var model = new BoxModel(box, space);
        var fillsWidth = Fills(Justify, style.Width, style.Margin.Left, style.Margin.Right);
        var fillsHeight = height is not null && Fills(Align, style.Height, style.Margin.Top, style.Margin.Bottom);

        // Unless stretching is asked for by name, a ratio decides one of the two sizes.
        if (model.Ratio is not null)
        {
            fillsWidth &= Justify.Keyword == AlignKeyword.Stretch
                || (model.GivenHeight is null && !(fillsHeight && Align.Keyword == AlignKeyword.Stretch));
            fillsHeight &= Align.Keyword == AlignKeyword.Stretch || (!fillsWidth && style.Width.IsAuto);
        }

        return space with
        {
            FixedWidth = IsSubgrid(isColumns: true)
                ? Math.Max(0, width - model.Margin.Horizontal)
                : fillsWidth ? model.StretchedWidth : null,
            FixedHeight = IsSubgrid(isColumns: false) ? height - model.Margin.Vertical
                : fillsHeight ? model.ClampHeight(height!.Value - model.Margin.Vertical) : null,
        };
    }

    /// <summary>The space in which the item's width is measured.</summary>
    public Space MeasuringSpace(float? height) =>
        Space.Measuring(height) with { FixedHeight = height is null ? null : SpaceIn(0, height).FixedHeight };

    private bool Fills(Alignment alignment, in Length size, in Length before, in Length after) =>
        size.IsAuto && !before.IsAuto && !after.IsAuto
        && (alignment.Keyword == AlignKeyword.Stretch || (alignment.Keyword < AlignKeyword.Stretch && box.Kind != BoxKind.Replaced));
}
