using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Inlines;

/// <summary>How far something reaches above and below a baseline.</summary>
internal readonly record struct Extent(float Above, float Below)
{
    /// <summary>Nothing: any union replaces it.</summary>
    public static Extent None => new(float.NegativeInfinity, float.NegativeInfinity);

    public float Height => Above + Below;

    public Extent OrZero => this == None ? default : this;

    public Extent Union(Extent other) => new(Math.Max(Above, other.Above), Math.Max(Below, other.Below));

    public Extent Lowered(float distance) => new(Above - distance, Below + distance);
}

/// <summary>Finds a line's height and its fragments' places across it: https://www.w3.org/TR/CSS22/visudet.html#line-height.</summary>
internal sealed class VerticalAligner(Box block)
{
    private readonly LayoutContext _context = block.Context;
    private readonly List<(BoxFragment Fragment, Extent Extent)> _edgeAligned = [];

    /// <summary>In vertical-lr, the side over the text is where blocks end.</summary>
    private bool IsFlipped => block.Style.WritingMode == WritingMode.VerticalLr;

    /// <summary>Sets each fragment's Y relative to its parent, and that of the outermost relative to the top of the line.</summary>
    public Extent Align(BoxFragment root, bool hasContent)
    {
        if (!hasContent)
        {
            return default;
        }

        // While measuring, a box's Y is the distance of its baseline below its parent's.
        _edgeAligned.Clear();
        var line = Measure(root, isRoot: true).OrZero;
        foreach (var (fragment, extent) in _edgeAligned)
        {
            var excess = Math.Max(0, extent.Height - line.Height);
            line = IsAtTop(fragment) ? line with { Below = line.Below + excess } : line with { Above = line.Above + excess };
        }

        foreach (var (fragment, extent) in _edgeAligned)
        {
            fragment.Y = IsAtTop(fragment) ? extent.Above : line.Height - extent.Below;
        }

        Place(root, top: 0, baseline: line.Above);
        if (!IsFlipped)
        {
            return line;
        }

        Mirror(root, line.Height);
        return new(line.Below, line.Above);
    }

    private static void Mirror(BoxFragment parent, float height)
    {
        foreach (var child in parent.Children.Where(child => child is not BoxFragment { StaticAlignment: not null }))
        {
            child.Y = height - child.Y - child.Height;
            if (child is BoxFragment { Kind: FragmentKind.Inline } inline)
            {
                Mirror(inline, inline.Height);
            }
        }
    }

    private static bool IsAtTop(BoxFragment fragment) => fragment.Style.VerticalAlign.Keyword == VerticalAlign.Top;

    private static bool IsEdgeAligned(BoxFragment fragment) =>
        fragment.Style.VerticalAlign.Keyword is VerticalAlign.Top or VerticalAlign.Bottom;

    /// <summary>From an atomic box's border edge over the text to the baseline that it offers the line.</summary>
    private float BaselineOf(BoxFragment fragment)
    {
        var box = fragment.Box!;
        var own = box.Kind != BoxKind.Block ? fragment.FirstBaseline
            : box.IsScrollContainer && !box.CentersContent ? null
            : fragment.LastBaseline ?? (box.CentersContent ? fragment.Height - fragment.Border.Bottom - fragment.Padding.Bottom : null);
        return (IsFlipped ? fragment.Height - own : own)
            ?? (block.Style.UsesCentralBaseline ? fragment.OuterHeight / 2 : fragment.OuterHeight) - Over(fragment.Margin);
    }

    private float Over(Edges edges) => IsFlipped ? edges.Bottom : edges.Top;

    private Extent FontExtent(ComputedStyle style)
    {
        var font = _context.FontOf(style).Metrics;
        return Centered(new(font.Ascent, font.Descent));
    }

    private Extent Centered(Extent text) =>
        block.Style.UsesCentralBaseline ? new(MathF.Ceiling(text.Height / 2), MathF.Floor(text.Height / 2)) : text;

    private Extent Strut(ComputedStyle style)
    {
        var (font, height) = (FontExtent(style), _context.LineHeightOf(style));
        var above = font.Above + MathF.Floor((height - font.Height) / 2);
        return new(above, height - above);
    }

    private Extent Measure(BoxFragment parent, bool isRoot)
    {
        _context.Check();
        var style = parent.Style;

        // Outside standards mode, a box without text or side edges does not prop the line open.
        var hasStrut = _context.Mode == DocumentMode.Standards
            || (isRoot
                ? style.Display == Display.ListItem || block.Parent?.Marker == block
                : parent.Border.Horizontal + parent.Padding.Horizontal > 0);
        var extent = Extent.None;
        foreach (var child in parent.Children)
        {
            if (child is TextFragment text)
            {
                hasStrut = true;
                extent = text.Style.LineHeight is null && text.Run.GetNormalLineExtent(text.Start, text.Length) is var (above, below)
                    ? extent.Union(Centered(new(above, below)))
                    : extent;
            }
            else if (child is BoxFragment { Box.Kind: BoxKind.LineBreak })
            {
                hasStrut |= extent == Extent.None && _edgeAligned.Count == 0;
            }
            else if (child is BoxFragment { StaticAlignment: null } box)
            {
                var own = box.Kind == FragmentKind.Inline ? Measure(box, isRoot: false)
                    : BaselineOf(box) + Over(box.Margin) is var ascent ? new(ascent, box.OuterHeight - ascent) : default;
                if (IsEdgeAligned(box))
                {
                    _edgeAligned.Add((box, own.OrZero));
                }
                else
                {
                    extent = extent.Union(own.Lowered(box.Y = Shift(box.Style, style, own.OrZero)));
                }
            }
        }

        return hasStrut ? extent.Union(Strut(style)) : extent;
    }

    private float Shift(ComputedStyle style, ComputedStyle parent, Extent own) => style.VerticalAlign.Keyword switch
    {
        VerticalAlign.Baseline => 0,
        VerticalAlign.Sub => Units.Snap(parent.FontSize / 5) + 1,
        VerticalAlign.Super => -Units.Snap(parent.FontSize / 3) - 1,
        VerticalAlign.TextTop => own.Above - FontExtent(parent).Above,
        VerticalAlign.TextBottom => FontExtent(parent).Below - own.Below,
        VerticalAlign.Middle => Units.Snap((own.Above - own.Below) / 2) - Units.Round(_context.FontOf(parent).Metrics.XHeight / 2),
        VerticalAlign.WebkitBaselineMiddle => Units.Snap((own.Above - own.Below) / 2),
        _ => -style.VerticalAlign.Shift.Of(_context.LineHeightOf(style)),
    };

    // The top and the baseline are the parent's, measured from the top of the line.
    private void Place(BoxFragment parent, float top, float baseline)
    {
        foreach (var child in parent.Children)
        {
            if (child is not BoxFragment { StaticAlignment: null } box)
            {
                child.Y = (child is TextFragment text ? baseline - Centered(new(text.Ascent, text.Height - text.Ascent)).Above : 0) - top;
                continue;
            }

            var own = IsEdgeAligned(box) && box.Box!.Kind != BoxKind.LineBreak ? box.Y : baseline + box.Y;
            if (box.Kind == FragmentKind.Inline)
            {
                var (font, frame) = (FontExtent(box.Style), box.Border + box.Padding);
                (box.Y, box.Height) = (own - font.Above - Over(frame), font.Height + frame.Vertical);
                Place(box, box.Y, own);
            }
            else
            {
                box.Y = own - BaselineOf(box);
            }

            box.Y -= top;
        }
    }
}
