using ActorStack.Rendering.DisplayLists;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Painting;

/// <summary>The edges of a box as they are painted: on whole pixels, with its radii scaled so that no two overlap.</summary>
/// <param name="Outer">The border edge.</param>
/// <param name="Border">The widths of the border.</param>
/// <param name="Content">The content box.</param>
/// <param name="Slice">How far an inline box's background goes on to the left and right, in its parts on other lines.</param>
internal readonly record struct BoxShape(RoundedRect Outer, Edges Border, SKRect Content, (float Before, float After) Slice)
{
    public static BoxShape Of(BoxFragment box, SKRect placed)
    {
        var (style, rect) = (box.Style, placed.Snapped());
        var (topLeft, bottomLeft) = box.Slice.Before > 0 ? default : (Radius(style.TopLeftRadius), Radius(style.BottomLeftRadius));
        var (topRight, bottomRight) = box.Slice.After > 0 ? default : (Radius(style.TopRightRadius), Radius(style.BottomRightRadius));
        var scale = Math.Min(
            Math.Min(Fit(rect.Width, topLeft.X + topRight.X), Fit(rect.Width, bottomLeft.X + bottomRight.X)),
            Math.Min(Fit(rect.Height, topLeft.Y + bottomLeft.Y), Fit(rect.Height, topRight.Y + bottomRight.Y)));
        var outer = new RoundedRect(rect, Scaled(topLeft), Scaled(topRight), Scaled(bottomRight), Scaled(bottomLeft));
        return new BoxShape(outer, box.Border, (box.Border + box.Padding).Deflate(placed).Snapped(), box.Slice);

        SKPoint Radius(LengthPair radius) =>
            (radius.X.Resolve(rect.Width), radius.Y.Resolve(rect.Height)) is ( > 0 and var x, > 0 and var y) ? new(x, y) : default;

        SKPoint Scaled(SKPoint radius) => new(radius.X * scale, radius.Y * scale);

        static float Fit(float room, float wanted) => wanted > room ? room / wanted : 1;
    }

    public RoundedRect Area(BoxArea area)
    {
        var (outer, padding) = (Outer.Rect, Border.Deflate(Outer.Rect).Snapped());
        var inner = area switch { BoxArea.PaddingBox => padding, BoxArea.ContentBox => Content, _ => outer };
        return Outer.Inset(inner.Top - outer.Top, outer.Right - inner.Right, outer.Bottom - inner.Bottom, inner.Left - outer.Left);
    }

    /// <summary>What a background image is sized and placed in.</summary>
    public SKRect PositioningArea(BoxArea origin) =>
        Area(origin).Rect is var rect
            ? (rect with { Left = rect.Left - Slice.Before, Right = rect.Right + Slice.After }).Snapped()
            : default;
}
