using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Layout.Sizing;
using ActorStack.Rendering.Layout.Tables;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Flex;

/// <summary>A flex item's sizes along the main axis. They are of the border box.</summary>
internal sealed class FlexItem
{
    private readonly bool _isRow;
    private readonly bool _hasDefiniteMain;

    // A stretched item of a single-line container knows its cross size from the start, which matters to aspect ratios.
    public FlexItem(Box box, ComputedStyle container, Space space, float? lineCross)
    {
        (Box, _isRow) = (box, container.FlexDirection <= FlexDirection.RowReverse);
        var (style, model) = (box.Style, new BoxModel(box, space));
        (Margin, Alignment) = (model.Margin, style.AlignSelf.Or(container.AlignItems));
        Stretches = Alignment.Keyword <= AlignKeyword.Stretch && (_isRow
            ? style.Height.IsAuto && !style.Margin.Top.IsAuto && !style.Margin.Bottom.IsAuto
            : style.Width.IsAuto && !style.Margin.Left.IsAuto && !style.Margin.Right.IsAuto);
        Space = space;
        Space = Stretches && lineCross is { } cross ? Stretched(cross) : space;
        model = new(box, Space);

        var (size, minimum) = _isRow ? (style.Width, style.MinWidth) : (style.Height, style.MinHeight);

        var captions = _isRow || box.Table is null ? 0 : TableLayout.CaptionHeight(box, model.UsedWidth());
        var given = Resolve(size) + captions;
        var basis = style.FlexBasis.IsAuto ? given : Resolve(style.FlexBasis) + captions;
        _hasDefiniteMain = basis is not null || space.PercentHeight is not null;
        Frame = _isRow ? model.Frame.Horizontal : model.Frame.Vertical;
        Base = basis ?? (_isRow ? model.ContentWidths().Max : ContentHeight(model));
        (Min, Max) = _isRow ? (model.MinWidth, model.MaxWidth) : (model.MinHeight, model.MaxHeight);

        // The automatic minimum costs a measurement, and cannot matter to an item that keeps at least its given size.
        var canFallShort = style.FlexShrink > 0 || !style.FlexBasis.IsAuto;
        var namesContentHeight = !_isRow && minimum.Kind is >= LengthKind.MinContent and <= LengthKind.FitContent;
        if (namesContentHeight || (minimum.IsAuto && !box.IsScrollContainer && canFallShort))
        {
            var isCompressibleField = box.Natural is not null && size.HasPercent && box.Kind != BoxKind.Replaced;
            var content = !_isRow ? ContentHeight(model) : isCompressibleField ? 0 : model.ContentWidths().Min;
            Min = Math.Max(Min, minimum.IsAuto ? Math.Min(Math.Min(content, given ?? content), Max) : content);
        }

        Min = box.Kind != BoxKind.Table ? Min : Math.Max(Min, _isRow ? model.ContentWidths().Min : ContentHeight(model));
        Target = Hypothetical = Units.Clamp(Base, Min, Max);

        float? Resolve(Length length) => _isRow ? model.ResolveWidth(length) : model.ResolveHeight(length);
    }

    public Box Box { get; }

    public Space Space { get; }

    public Edges Margin { get; }

    public Alignment Alignment { get; }

    public bool Stretches { get; }

    public float Frame { get; }

    public float Base { get; }

    public float Min { get; }

    public float Max { get; }

    public float Hypothetical { get; }

    public float Target { get; set; }

    public bool IsFrozen { get; set; }

    public BoxFragment Fragment { get; private set; } = null!;

    public float MainMargins => _isRow ? Margin.Horizontal : Margin.Vertical;

    public float OuterCross => _isRow ? Fragment.OuterHeight : Fragment.OuterWidth;

    public ItemBaseline? Baseline { get; private set; }

    /// <summary>Lays the item out at its target size, and stretched to a line's cross size if one is given.</summary>
    public void LayOut(float? lineCross)
    {
        var space = lineCross is { } cross ? Stretched(cross) : Space;
        Fragment = Box.LayOut(_isRow
            ? space with { FixedWidth = Target }
            : space with { FixedHeight = Target, HeightIsIndefinite = !_hasDefiniteMain });
        Fragment.Kind = FragmentKind.Atomic;
        Baseline = ItemBaseline.Of(Box, Fragment, Alignment, inlineAxis: !_isRow);
    }

    private Space Stretched(float cross)
    {
        var model = new BoxModel(Box, Space);
        return _isRow
            ? Space with { FixedHeight = model.ClampHeight(cross - Margin.Vertical) }
            : Space with { FixedWidth = model.ClampWidth(cross - Margin.Horizontal) };
    }

    private float ContentHeight(in BoxModel model) =>
        Box.LayOut(Space with
        {
            IgnoresHeight = true,
            FixedWidth = Box.Kind == BoxKind.Turned ? Space.FixedWidth : model.UsedWidth(),
        }).Height;
}
