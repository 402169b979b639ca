using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Layout.Sizing;

/// <summary>All that a box's contents can see of its size, and so the key under which their layout is cached.</summary>
/// <param name="Width">Of the content box.</param>
/// <param name="Left">Where the content box starts in the border box.</param>
/// <param name="Top">Where the content box starts in the border box.</param>
/// <param name="Height">Of the content box, when it does not depend on the contents.</param>
/// <param name="MinHeight">Of the content box.</param>
/// <param name="MaxHeight">Of the content box.</param>
/// <param name="PercentHeight">What children's percentages refer to.</param>
internal readonly record struct ContentKey(
    float Width, float Left, float Top, float? Height, float MinHeight, float MaxHeight, float? PercentHeight)
{
    public (Grids.InheritedTracks? Columns, Grids.InheritedTracks? Rows) Subgrid { get; init; }

    /// <summary>For a table: its parent has fixed its height, which its captions then share.</summary>
    public bool HeightIsImposed { get; init; }

    public Space ChildSpace => new(Width, PercentHeight);

    public float HeightFor(float content) => Height ?? Units.Clamp(content, MinHeight, MaxHeight);
}

/// <summary>A box's sizes as far as they are known before its contents are laid out.</summary>
internal readonly struct BoxSizes
{
    private readonly Box _box;
    private readonly float? _height;
    private readonly float _minHeight;
    private readonly float _maxHeight;
    private readonly bool _growsWithContent;
    private readonly bool _shrinksToContent;
    private readonly SKPoint _shift;

    public BoxSizes(Box box, in Space space)
    {
        var (model, style) = (new BoxModel(box, space), box.Style);
        (_box, Margin, Border, Padding, Width) = (box, model.Margin, model.Border, model.Padding, model.UsedWidth());
        (_height, _minHeight, _maxHeight) = (model.GivenHeight, model.MinHeight, model.MaxHeight);
        if (_height is null && model.ImpliedHeight(Width) is { } implied)
        {
            _height = model.ClampHeight(implied);
            _growsWithContent = box.Kind != BoxKind.Replaced && !box.IsScrollContainer && style.MinHeight.IsAuto;
        }

        if (space.FixedHeight is null && !space.IgnoresHeight && box.Kind != BoxKind.Replaced)
        {
            _growsWithContent |= IsContentKeyword(style.MinHeight);
            _shrinksToContent = IsContentKeyword(style.MaxHeight);
        }

        if (box.FillsViewport && style.Height.IsAuto && space.PercentHeight is { } viewport)
        {
            _minHeight = Math.Max(_minHeight, viewport - Margin.Vertical);
        }

        _shift = RelativeShift(box, space);
        var frame = model.Frame;
        Content = !box.ContentNeedsHeight ? new(Width - frame.Horizontal, frame.Left, frame.Top, null, 0, float.PositiveInfinity, null)
            : new(Width - frame.Horizontal, frame.Left, frame.Top, _height - frame.Vertical,
                _minHeight - frame.Vertical, _maxHeight - frame.Vertical,
                model.PercentHeightInside(space.HeightIsIndefinite ? null : _height))
            { Subgrid = space.Subgrid, HeightIsImposed = box.Kind == BoxKind.Table && space.FixedHeight is not null };
    }

    public Edges Margin { get; }

    public Edges Border { get; }

    public Edges Padding { get; }

    public float Width { get; }

    public ContentKey Content { get; }

    public bool HasAutomaticHeight => _height is null;

    public static SKPoint RelativeShift(Box box, in Space space)
    {
        if (box.Style.Position != Position.Relative)
        {
            return default;
        }

        var inset = box.Style.Inset;
        var (left, right) = (inset.Left.Definite(space.PercentWidth), -inset.Right.Definite(space.PercentWidth));
        return new(
            (box.Parent?.Style.IsRtl == true ? right ?? left : left ?? right) ?? 0,
            inset.Top.Definite(space.PercentHeight) ?? -inset.Bottom.Definite(space.PercentHeight) ?? 0);
    }

    /// <summary>The height of the border box around contents of this height.</summary>
    public float HeightAround(float contentHeight)
    {
        var natural = contentHeight + Border.Vertical + Padding.Vertical;
        var height = _height ?? Units.Clamp(natural, _minHeight, _maxHeight);
        return _box.Kind == BoxKind.Table ? natural
            : _growsWithContent ? Math.Max(height, Math.Min(natural, _maxHeight))
            : _shrinksToContent ? Units.Clamp(height, _minHeight, natural)
            : height;
    }

    /// <summary>Gives a fragment everything but its height.</summary>
    public BoxFragment ApplyTo(BoxFragment fragment)
    {
        (fragment.Width, fragment.Margin, fragment.Border, fragment.Padding, fragment.Shift) = (Width, Margin, Border, Padding, _shift);
        return fragment;
    }

    private static bool IsContentKeyword(in Length length) =>
        length.Kind is LengthKind.MinContent or LengthKind.MaxContent or LengthKind.FitContent;
}
