using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Layout.Sizing;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Layout.Positioning;

/// <summary>
/// Sizes and places an absolutely positioned box, in page coordinates: https://drafts.csswg.org/css-position/#abspos-layout.
/// </summary>
internal static class AbsoluteLayout
{
    public static BoxFragment Run(BoxFragment standIn, SKRect container, ComputedStyle containerStyle)
    {
        var (box, alignment) = (standIn.Box!, standIn.StaticAlignment!.Value);
        var (x, y) = (standIn.X + (standIn.Width * alignment.X), standIn.Y + (standIn.Height * alignment.Y));
        var across = new Axis(box, containerStyle, Side.Left, container.Left, container.Width, x, alignment.X);
        var down = new Axis(box, containerStyle, Side.Top, container.Top, container.Height, y, alignment.Y);
        var space = new Space(across.Room, container.Width, container.Height)
        {
            EdgeBasis = containerStyle.IsVertical ? container.Height : null,
        };
        var model = new BoxModel(box, space);
        var stretchesHeight = down.Stretches && box.Style.Height.IsAuto;
        var stretchesWidth = across.Stretches && box.Style.Width.IsAuto && (model.Ratio is null || model.GivenHeight is null);
        var fragment = box.LayOut(space with
        {
            FixedWidth = stretchesWidth ? model.ClampWidth(model.WithinTransferredLimits(new(model.StretchedWidth)).Max) : null,
            FixedHeight = stretchesHeight && (model.Ratio is null || (!stretchesWidth && box.Style.Width.IsAuto))
                ? model.ClampHeight(down.Room - model.Margin.Vertical)
                : null,
        });
        fragment.X = across.Place(fragment.OuterWidth) + fragment.Margin.Left;
        fragment.Y = down.Place(fragment.OuterHeight) + fragment.Margin.Top;
        return fragment;
    }

    /// <summary>The containing block on one axis, reduced by the insets or the static position.</summary>
    private readonly struct Axis
    {
        private readonly float _start;
        private readonly float _fraction;
        private readonly bool _hasBothInsets;
        private readonly bool _isReversed;
        private readonly bool _isInlineAxis;
        private readonly bool _staysInside;
        private readonly (bool Low, bool High) _autoMargins;

        public Axis(Box box, ComputedStyle container, Side low, float origin, float size, float staticPosition, float staticFraction)
        {
            var (style, high) = (box.Style, WritingModes.Opposite(low));
            var (from, to) = (origin + style.Inset[low].Definite(size), origin + size - style.Inset[high].Definite(size));
            _isInlineAxis = low == Side.Left != container.IsVertical;
            _isReversed = WritingModes.FlowSide(container, _isInlineAxis ? Side.Left : Side.Top) == high;
            _hasBothInsets = from is not null && to is not null;
            _autoMargins = (style.Margin[low].IsAuto, style.Margin[high].IsAuto);
            var own = _isInlineAxis ? style.JustifySelf : style.AlignSelf;
            Stretches = _hasBothInsets && (own.Keyword == AlignKeyword.Stretch
                || (own.Keyword < AlignKeyword.Stretch && box.Kind is not (BoxKind.Replaced or BoxKind.Table)));
            _staysInside = own.Safe;
            _fraction = _hasBothInsets
                ? Math.Abs((_isReversed ? 1 : 0) - SelfAlignment.Fraction(own.Keyword, box, container, _isInlineAxis))
                : from is not null ? 0 : to is not null ? 1 : staticFraction;
            if (from is null && to is null)
            {
                var reach = Math.Min(staticPosition - origin, origin + size - staticPosition);
                from = _fraction == 0 ? staticPosition : _fraction == 1 ? null : staticPosition - reach;
                to = _fraction == 1 ? staticPosition : _fraction == 0 ? null : staticPosition + reach;
            }

            var (start, end) = (from ?? origin, to ?? origin + size);
            Room = Math.Max(0, end - start);
            _start = end >= start ? start : start + ((end - start) * (_hasBothInsets ? _isReversed ? 1 : 0 : _fraction));
        }

        public float Room { get; }

        public bool Stretches { get; }

        /// <summary>The low edge of a margin box of this size.</summary>
        public float Place(float outerSize)
        {
            var free = Room - outerSize;
            var atStart = _isReversed ? 1 : 0;
            var fraction = (_hasBothInsets, _autoMargins) switch
            {
                (true, (true, true)) => free < 0 && _isInlineAxis ? atStart : 0.5f,
                (true, (true, false)) => 1,
                (true, (false, true)) => 0,
                _ => free < 0 && _staysInside ? atStart : _fraction,
            };
            return _start + Units.Snap(free * fraction);
        }
    }
}
