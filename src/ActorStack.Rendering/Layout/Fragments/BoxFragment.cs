using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using AngleSharp.Dom;
using SkiaSharp;

namespace ActorStack.Rendering.Layout.Fragments;

internal enum FragmentKind : byte
{
    /// <summary>A block-level box in flow, or a float or positioned box as its style says.</summary>
    Block,

    /// <summary>One line's part of an inline box.</summary>
    Inline,

    /// <summary>Painted whole among inline content: an inline-block, an inline replaced element, a flex or grid item.</summary>
    Atomic,
}

/// <summary>
/// Native decoration that stands in for a form control's background and border, but for the arrow of a select that has its own.
/// Its text is ordinary child fragments.
/// </summary>
internal enum Widget : byte { None, Button, TextField, Checkbox, Radio, Select, SelectArrow, Range, Progress, Meter }

/// <summary>A stretch of collapsed table border, to be filled as the given side of a box would be.</summary>
internal readonly record struct BorderSegment(SKRect Rect, Side Side, BorderStyle Style, SKColor Color);

/// <summary>
/// A box with its used sizes. Children are in painting's tree order; floats and positioned boxes stay where the source has them.
/// </summary>
internal sealed partial class BoxFragment(ComputedStyle style, IElement? element) : Fragment(style)
{
    /// <summary>Null for anonymous boxes and pseudo-elements.</summary>
    public IElement? Element { get; } = element;

    public FragmentKind Kind { get; set; }

    /// <summary>Zero on the sides where an inline box is split between lines.</summary>
    public Edges Border { get; set; }

    public Edges Padding { get; set; }

    public List<Fragment> Children { get; } = [];

    public SKRect PaddingBox => Border.Deflate(Rect);

    public SKRect ContentBox => (Border + Padding).Deflate(Rect);

    /// <summary>The content box shows an image, inline SVG or frame: <see cref="Image"/> if set, or else the element's.</summary>
    public bool IsReplaced { get; set; }

    /// <summary>The image of a list marker or of generated content.</summary>
    public CssImage? Image { get; set; }

    public Widget Widget { get; set; }

    /// <summary>Whether descendants are clipped to the padding box, on each axis whose overflow is not visible.</summary>
    public bool ClipsOverflow { get; set; }

    /// <summary>
    /// For an absolute or fixed box, the ancestor that contains it, or null for the page. Overflow clips between the two do not apply.
    /// </summary>
    public BoxFragment? ContainingBlock { get; set; }

    /// <summary>An ellipsis stands for it, so neither it nor its descendants are painted.</summary>
    public bool IsHidden { get; set; }

    /// <summary>False where the background went to the canvas, and for hidden empty cells.</summary>
    public bool PaintsBackground { get; set; } = true;

    /// <summary>False for hidden empty cells, and for tables and cells whose borders collapse.</summary>
    public bool PaintsBorder { get; set; } = true;

    /// <summary>
    /// For table rows, columns and their groups: the cells, whose border boxes are the only places the background shows.
    /// </summary>
    public IReadOnlyList<BoxFragment>? BackgroundCells { get; set; }

    /// <summary>Painted after the backgrounds of all descendants, in this order. Relative to this box's top left corner.</summary>
    public IReadOnlyList<BorderSegment>? CollapsedBorders { get; set; }

    /// <summary>For an inline box split between lines: the widths of its other parts to the left and right, were they one strip.</summary>
    public (float Before, float After) Slice { get; set; }
}
