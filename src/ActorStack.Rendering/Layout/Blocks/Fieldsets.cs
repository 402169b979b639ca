using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Layout.Sizing;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Layout.Blocks;

/// <summary>Sets a fieldset's legend into its top border.</summary>
internal static class Fieldsets
{
    /// <summary>Returns how far the legend pushes the contents down.</summary>
    public static float PlaceLegend(Box legend, in ContentKey content, BoxFragment fieldset)
    {
        var fragment = legend.LayOut(content.ChildSpace);
        fragment.X = content.Left + BlockLayout.AlignInline(legend, fragment.Margin, content.Width - fragment.OuterWidth);
        fragment.Y = Math.Max(0, Units.Snap((fieldset.Border.Top - fragment.Height) / 2));
        fieldset.Children.Add(fragment);
        return Math.Max(0, fragment.Y + fragment.Height + fragment.Margin.Bottom - fieldset.Border.Top);
    }

    /// <summary>Replaces the border with segments that run through the middle of the legend and leave a gap for it.</summary>
    public static void BreakBorder(Box box, BoxFragment fieldset, float contentHeight, in ContentKey content)
    {
        var (legend, border, style) = (fieldset.Children[0].Rect, fieldset.Border, box.Style);
        var top = Math.Max(0, legend.MidY - (border.Top / 2));
        var (right, bottom) = (fieldset.Width, content.HeightFor(contentHeight) + border.Vertical + fieldset.Padding.Vertical);
        fieldset.PaintsBorder = false;
        fieldset.CollapsedBorders =
        [
            Segment(Side.Top, new(0, top, legend.Left, top + border.Top)),
            Segment(Side.Top, new(legend.Right, top, right, top + border.Top)),
            Segment(Side.Left, new(0, top, border.Left, bottom)),
            Segment(Side.Right, new(right - border.Right, top, right, bottom)),
            Segment(Side.Bottom, new(0, bottom - border.Bottom, right, bottom)),
        ];

        BorderSegment Segment(Side side, SKRect rect) => new(rect, side, style.BorderStyle[side], style.Resolve(style.BorderColor[side]));
    }
}
