using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Sizing;

/// <summary>Resolves one box's sizing properties in one space. All sizes are of the border box.</summary>
internal readonly struct BoxModel
{
    private const float DefaultObjectWidth = 300;
    private const float DefaultObjectHeight = 150;

    private readonly Box _box;
    private readonly Space _space;

    public BoxModel(Box box, in Space space)
    {
        (_box, _space) = (box, space);
        var (style, basis) = (box.Style, space.EdgeBasis ?? space.PercentWidth ?? 0);
        ref var border = ref style.BorderWidth;
        Margin = style.Display == Display.TableCell ? default : Resolve(style.Margin, basis);
        Border = box.CollapsedBorder ?? new(border.Top, border.Right, border.Bottom, border.Left);
        Padding = box is { Kind: BoxKind.Table, CollapsedBorder: not null } ? default : Resolve(style.Padding, basis);
        Frame = Border + Padding;
    }

    public Edges Margin { get; }

    public Edges Border { get; }

    public Edges Padding { get; }

    /// <summary>Border and padding together.</summary>
    public Edges Frame { get; }

    public float MinWidth => ResolveWidth(Style.MinWidth) ?? Frame.Horizontal;

    public float MaxWidth => ResolveWidth(Style.MaxWidth) ?? float.PositiveInfinity;

    public float MinHeight => (_space.IgnoresHeight ? null : ResolveHeight(Style.MinHeight)) ?? Frame.Vertical;

    public float MaxHeight => (_space.IgnoresHeight ? null : ResolveHeight(Style.MaxHeight)) ?? float.PositiveInfinity;

    /// <summary>The height that the parent or the <c>height</c> property gives.</summary>
    public float? GivenHeight =>
        _space.FixedHeight ?? (!_space.IgnoresHeight && ResolveHeight(Style.Height) is { } height ? ClampHeight(height) : null);

    public float? Ratio =>
        UsesNaturalRatio ? _box.Natural!.Value.Ratio : _box.Kind is BoxKind.Table or BoxKind.Inline ? null : Style.AspectRatio.Ratio;

    public float StretchedWidth => ClampWidth(_space.AvailableWidth - Margin.Horizontal);

    private ComputedStyle Style => _box.Style;

    private bool IsReplaced => _box.Kind == BoxKind.Replaced;

    private bool UsesNaturalRatio => IsReplaced && Style.AspectRatio.PrefersNatural && _box.Natural?.Ratio is not null;

    // A ratio applies to the content box unless it is the author's alone and box-sizing says otherwise.
    private Edges RatioFrame => Style.BoxSizing == BoxSizing.BorderBox && !Style.AspectRatio.PrefersNatural ? default : Frame;

    public float ClampWidth(float width) => Units.Clamp(width, MinWidth, MaxWidth);

    public float ClampHeight(float height) => Units.Clamp(height, MinHeight, MaxHeight);

    /// <summary>Null for <c>auto</c>, <c>none</c> and a percentage of an unknown width.</summary>
    public float? ResolveWidth(in Length width) => width.Kind switch
    {
        LengthKind.Fixed or LengthKind.Percentage => WithFrame(width.Definite(_space.PercentWidth), Frame.Horizontal),
        LengthKind.MinContent => ContentWidths().Min,
        LengthKind.MaxContent => ContentWidths().Max,
        _ when _space.PercentWidth is null => null,
        LengthKind.FitContent => ContentWidths().Fit(_space.AvailableWidth - Margin.Horizontal),
        LengthKind.Stretch => Math.Max(Frame.Horizontal, _space.AvailableWidth - Margin.Horizontal),
        _ => null,
    };

    /// <summary>Null for whatever depends on the contents.</summary>
    public float? ResolveHeight(in Length height) => height.Kind == LengthKind.Stretch && _space.PercentHeight is { } room
        ? Math.Max(Frame.Vertical, room - Margin.Vertical)
        : WithFrame(height.Definite(_space.PercentHeight), Frame.Vertical);

    public float UsedWidth()
    {
        if ((_space.FixedWidth ?? (ResolveWidth(Style.Width) is { } given ? ClampWidth(given) : (float?)null)) is { } width)
        {
            return _box.Kind == BoxKind.Table ? Math.Max(width, ContentWidths().Min) : width;
        }

        var available = _space.AvailableWidth - Margin.Horizontal;
        if (_space.Stretches && !IsReplaced && !_box.ShrinksToFit && _box.Kind != BoxKind.Table && (Ratio is null || GivenHeight is null))
        {
            return ClampWidth(WithinTransferredLimits(new(available)).Max);
        }

        var widths = ContentWidths();
        return Math.Max(ClampWidth(widths.Fit(available)), _box.Kind == BoxKind.Table ? widths.Min : 0);
    }

    /// <summary>The height that a ratio or natural size gives to a box of this width, before its limits.</summary>
    public float? ImpliedHeight(float width) =>
        Ratio is { } ratio ? Math.Max(Frame.Vertical, Units.Snap((width - RatioFrame.Horizontal) / ratio) + RatioFrame.Vertical)
        : IsReplaced ? (_box.Natural?.Height ?? DefaultObjectHeight) + Frame.Vertical
        : null;

    /// <summary>What percentages of children refer to, given this box's own definite height.</summary>
    public float? PercentHeightInside(float? height) => height is not null ? Math.Max(0, height.Value - Frame.Vertical)
        : _box.Kind == BoxKind.Block && Style.Display is not Display.TableCell && !_box.IsAbsolute
            && (_box.IsAnonymous ? _box.Parent?.Kind is not (BoxKind.Flex or BoxKind.Grid) : _box.Context.Mode == DocumentMode.Quirks)
            ? _space.PercentHeight - (_box.FillsViewport ? Margin.Vertical + Frame.Vertical : 0)
            : null;

    /// <summary>The widths that the contents ask for, whatever the <c>width</c> property says.</summary>
    public MinMax ContentWidths()
    {
        var height = GivenHeight;
        if (Ratio is not null && height is not null)
        {
            var keepsContent = !IsReplaced && !_box.IsScrollContainer && Style.MinWidth.IsAuto;
            return new(Math.Max(WidthFor(height.Value), keepsContent ? InnerWidths(height).Min : 0));
        }

        return WithinTransferredLimits(IsReplaced ? NaturalWidths() : InnerWidths(height));
    }

    /// <summary>What the margin box adds to its parent's intrinsic widths.</summary>
    public MinMax Contribution()
    {
        var widths = (ResolveWidth(Style.Width) is { } width ? new(width) : ContentWidths()).Clamp(MinWidth, MaxWidth);
        if (_box.Kind == BoxKind.Table)
        {
            widths = widths.Union(new(ContentWidths().Min));
        }
        else if (_box.Natural is not null && (Style.Width.HasPercent || (IsReplaced && Style.MaxWidth.HasPercent)))
        {
            // Images and fields with a percentage width can be squeezed to nothing.
            widths = widths with { Min = MinWidth };
        }

        return widths + Margin.Horizontal;
    }

    private static Edges Resolve(in Sides<Length> sides, float basis) =>
        new(sides.Top.Of(basis), sides.Right.Of(basis), sides.Bottom.Of(basis), sides.Left.Of(basis));

    private float? WithFrame(float? size, float frame) =>
        size is null ? null : Style.BoxSizing == BoxSizing.BorderBox ? Math.Max(size.Value, frame) : size + frame;

    private float WidthFor(float height) =>
        Math.Max(Frame.Horizontal, Units.Snap((height - RatioFrame.Vertical) * Ratio!.Value) + RatioFrame.Horizontal);

    /// <summary>Applies the limits on height, carried across by the ratio.</summary>
    public MinMax WithinTransferredLimits(MinMax widths) =>
        Ratio is null ? widths : widths.Clamp(WidthFor(MinHeight), WidthFor(MaxHeight));

    private MinMax InnerWidths(float? height) => _box.Kind == BoxKind.Turned
        ? new(TurnedLayout.Run(_box, _space with { FixedWidth = null }, measuresContent: true).Width)
        : IntrinsicWidths.Of(_box, _box.ContentNeedsHeight ? PercentHeightInside(height) : null) + Frame.Horizontal;

    private MinMax NaturalWidths()
    {
        var natural = _box.Natural ?? default;
        if ((natural.Width ?? (natural.Height * Ratio) ?? (Ratio is null ? DefaultObjectWidth : null)) is { } width)
        {
            return new(Units.Snap(width) + Frame.Horizontal);
        }

        // With only a ratio, the content takes what room there is.
        return _space.PercentWidth is null
            ? new MinMax(0, Style.Width.HasPercent ? DefaultObjectWidth : 0) + Frame.Horizontal
            : new(Frame.Horizontal, Math.Max(Frame.Horizontal, _space.AvailableWidth - Margin.Horizontal));
    }
}
