using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Layout.Tables;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Layout.Boxes;

/// <summary>
/// Lets every algorithm be written for horizontal text. Each box gets its style as seen in its parent's writing mode, where width runs
/// along the lines and top is where blocks start; fragments are turned back to the page's axes at the end.
/// </summary>
internal sealed class WritingFrames
{
    private readonly Dictionary<(ComputedStyle, WritingMode), ComputedStyle> _turned = [];

    /// <summary>Finishes a tree: links parents, turns styles, and returns the box that stands for this one in the given frame.</summary>
    public Box Prepare(Box box, WritingMode frame)
    {
        box.Context.Check();
        var original = box.Style;
        var own = box.Kind is BoxKind.Replaced or >= BoxKind.Inline ? frame : original.WritingMode;
        box.Style = Turn(original, own);
        if (own != WritingMode.HorizontalTb && box is { Kind: BoxKind.Replaced, Natural: { } size })
        {
            box.Natural = new(size.Height, size.Width, 1 / size.Ratio);
        }

        box.ContentNeedsHeight = box.Kind is BoxKind.Flex or BoxKind.Grid or BoxKind.Table || original.IsMulticolumn;
        for (var i = 0; i < box.Children.Count; i++)
        {
            box.Children[i] = Adopt(box.Children[i]);
        }

        box.Marker = box.Marker is null ? null : Adopt(box.Marker);
        box.Legend = box.Legend is null ? null : Adopt(box.Legend);
        box.Table = box.Kind == BoxKind.Table ? new TableGrid(box) : null;
        return own == frame ? box : box.Parent = new(BoxKind.Turned, Turn(original, frame), box.Context)
        {
            Source = box.Source,
            Children = [box],
            ClipsOverflow = box.ClipsOverflow,
        };

        Box Adopt(Box child)
        {
            // Absolutely positioned boxes are placed last, in the page's own axes.
            child = child.Kind == BoxKind.Text ? child : Prepare(child, child.IsAbsolute ? WritingMode.HorizontalTb : own);
            child.Parent = box;
            box.ContentNeedsHeight |= child.Kind != BoxKind.Text && !child.IsAbsolute && NeedsParentHeight(child);
            return child;
        }
    }

    /// <summary>Maps a rectangle in a box's frame to the page's axes. The size is the box's on the page.</summary>
    public static SKRect ToPhysical(SKRect rect, WritingMode mode, SKSize size) => mode switch
    {
        WritingMode.HorizontalTb => rect,
        WritingMode.VerticalLr => SKRect.Create(rect.Top, rect.Left, rect.Height, rect.Width),
        WritingMode.SidewaysLr => SKRect.Create(rect.Top, size.Height - rect.Right, rect.Height, rect.Width),
        _ => SKRect.Create(size.Width - rect.Bottom, rect.Left, rect.Height, rect.Width),
    };

    public static Edges ToPhysical(Edges edges, WritingMode mode)
    {
        var (logical, physical) = (new Sides<float>(edges.Top, edges.Right, edges.Bottom, edges.Left), default(Sides<float>));
        for (var side = Side.Top; side <= Side.Left; side++)
        {
            physical[WritingModes.ToPhysical(mode, side)] = logical[side];
        }

        return new(physical.Top, physical.Right, physical.Bottom, physical.Left);
    }

    public static Edges ToLogical(Edges edges, WritingMode mode)
    {
        var sides = Turn(new Sides<float>(edges.Top, edges.Right, edges.Bottom, edges.Left), mode);
        return new(sides.Top, sides.Right, sides.Bottom, sides.Left);
    }

    private static bool NeedsParentHeight(Box box) => box.Kind == BoxKind.Turned || IsRelative(box.Style.Height)
        || IsRelative(box.Style.MinHeight) || IsRelative(box.Style.MaxHeight)
        || box.Style.Inset.Top.HasPercent || box.Style.Inset.Bottom.HasPercent
        || (box.ContentNeedsHeight && (box.IsAnonymous || box.Kind == BoxKind.Inline || box.Context.Mode == DocumentMode.Quirks));

    private static bool IsRelative(in Length length) => length.Kind is LengthKind.Percentage or LengthKind.Stretch;

    private static Sides<T> Turn<T>(Sides<T> physical, WritingMode mode) => new(
        physical[WritingModes.ToPhysical(mode, Side.Top)], physical[WritingModes.ToPhysical(mode, Side.Right)],
        physical[WritingModes.ToPhysical(mode, Side.Bottom)], physical[WritingModes.ToPhysical(mode, Side.Left)]);

    private ComputedStyle Turn(ComputedStyle style, WritingMode mode)
    {
        if (mode == WritingMode.HorizontalTb)
        {
            return style;
        }

        if (!_turned.TryGetValue((style, mode), out var turned))
        {
            _turned[(style, mode)] = turned = style.Clone();
            (turned.Width, turned.MinWidth, turned.MaxWidth) = (style.Height, style.MinHeight, style.MaxHeight);
            (turned.Height, turned.MinHeight, turned.MaxHeight) = (style.Width, style.MinWidth, style.MaxWidth);
            (turned.Margin, turned.Padding, turned.Inset) = (Turn(style.Margin, mode), Turn(style.Padding, mode), Turn(style.Inset, mode));
            (turned.BorderWidth, turned.BorderStyle) = (Turn(style.BorderWidth, mode), Turn(style.BorderStyle, mode));
            (turned.ContainedWidth, turned.ContainedHeight) = (style.ContainedHeight, style.ContainedWidth);
            turned.BorderColor = Turn(style.BorderColor, mode);
            turned.AspectRatio = style.AspectRatio with { Ratio = 1 / style.AspectRatio.Ratio };
        }

        return turned;
    }
}
