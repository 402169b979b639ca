using ActorStack.Rendering.DisplayLists;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Painting;

internal readonly record struct BorderSide(float Width, BorderStyle Style, SKColor Color);

/// <summary>Four sides inside a shape, and how to draw them. Borders, outlines and collapsed table borders all come to this.</summary>
/// <param name="Outer">The outer edge.</param>
/// <param name="Sides">Clockwise from the top.</param>
internal sealed record Border(RoundedRect Outer, BorderSide[] Sides)
{
    /// <summary>What browsers shade for a three-dimensional border that has no colour of its own.</summary>
    private static readonly SKColor DefaultShade = new(238, 238, 238);

    public RoundedRect Inner => Inset(1);

    public bool IsOpaque => Array.TrueForAll(Sides, side => side is { Width: > 0, Style: BorderStyle.Solid, Color.Alpha: byte.MaxValue });

    public static Border Of(ComputedStyle style, BoxShape shape)
    {
        return new Border(shape.Outer, [Of(Side.Top, shape.Border.Top), Of(Side.Right, shape.Border.Right),
            Of(Side.Bottom, shape.Border.Bottom), Of(Side.Left, shape.Border.Left)]);

        BorderSide Of(Side side, float width)
        {
            var (color, line) = (style.BorderColor[side], style.BorderStyle[side]);
            return new BorderSide(Geometry.Snap(width), line,
                color.IsCurrent && line is >= BorderStyle.Inset and <= BorderStyle.Ridge ? DefaultShade : style.Resolve(color));
        }
    }

    public static Border OfSegment(SKRect rect, BorderSegment segment)
    {
        var sides = new BorderSide[4];
        sides[(int)segment.Side] = new BorderSide(
            segment.Side is Side.Top or Side.Bottom ? rect.Height : rect.Width, segment.Style, segment.Color);
        return new Border(new RoundedRect(rect), sides);
    }

    public void Draw(SKCanvas canvas)
    {
        using var paint = new SKPaint { IsAntialias = true };
        var drawn = Array.FindAll(Sides, side => side.Width > 0);
        if (drawn.Length > 0 && Array.TrueForAll(drawn, side => side.Style == BorderStyle.Solid && side.Color == drawn[0].Color))
        {
            paint.Color = drawn[0].Color;
            Outer.DrawRing(canvas, Inner, paint);
            return;
        }

        for (var side = 0; side < 4; side++)
        {
            if (Sides[side] is { Width: > 0, Color.Alpha: > 0 })
            {
                canvas.Save();
                ClipToSide(canvas, side);
                DrawSide(canvas, side, paint);
                canvas.Restore();
            }
        }
    }

    private static SKColor Shade(SKColor color, bool isDark)
    {
        var brightest = Math.Max(color.Red, Math.Max(color.Green, color.Blue));
        const int Step = 84;
        if (brightest <= 32)
        {
            // Black cannot get darker, so both shades are lighter.
            var lift = isDark ? Step : 2 * Step;
            return new SKColor((byte)(color.Red + lift), (byte)(color.Green + lift), (byte)(color.Blue + lift), color.Alpha);
        }

        var scale = isDark ? Math.Max(0, brightest - Step) / (float)brightest : 1;
        return new SKColor((byte)(color.Red * scale), (byte)(color.Green * scale), (byte)(color.Blue * scale), color.Alpha);
    }

    /// <summary>The edge that lies a part of the way through the border, on whole pixels.</summary>
    private RoundedRect Inset(float part) => Outer.Inset(
        Geometry.Snap(Sides[0].Width * part), Geometry.Snap(Sides[1].Width * part), Geometry.Snap(Sides[2].Width * part),
        Geometry.Snap(Sides[3].Width * part));

    private void DrawSide(SKCanvas canvas, int index, SKPaint paint)
    {
        var (side, isTopOrLeft) = (Sides[index], index is 0 or 3);
        switch (side.Style)
        {
            case BorderStyle.Dotted or BorderStyle.Dashed:
                DrawDashes(canvas, index);
                break;
            case BorderStyle.Double when side.Width >= 3:
                Band(0, 1 / 3f, side.Color);
                Band(2 / 3f, 1, side.Color);
                break;
            case BorderStyle.Groove or BorderStyle.Ridge:
                Band(0, 0.5f, Shade(side.Color, isTopOrLeft == (side.Style == BorderStyle.Groove)));
                Band(0.5f, 1, Shade(side.Color, isTopOrLeft != (side.Style == BorderStyle.Groove)));
                break;
            case BorderStyle.Inset or BorderStyle.Outset:
                Band(0, 1, Shade(side.Color, isTopOrLeft == (side.Style == BorderStyle.Inset)));
                break;
            case not (BorderStyle.None or BorderStyle.Hidden):
                Band(0, 1, side.Color);
                break;
        }

        void Band(float from, float to, SKColor color)
        {
            paint.Color = color;
            Inset(from).DrawRing(canvas, Inset(to), paint);
        }
    }

    private void DrawDashes(SKCanvas canvas, int index)
    {
        var (side, rect) = (Sides[index], Outer.Rect);
        if (Outer.IsRounded)
        {
            using var builder = new SKPathBuilder();
            using var middle = Outer.Inset(Sides[0].Width / 2, Sides[1].Width / 2, Sides[2].Width / 2, Sides[3].Width / 2).ToSkia();
            builder.AddRoundRect(middle);
            using var path = builder.Detach();
            DashedLine.DrawAlong(canvas, path, side.Width, side.Style == BorderStyle.Dotted, side.Color);
            return;
        }

        var strip = index switch
        {
            0 => rect with { Bottom = rect.Top + side.Width },
            1 => rect with { Left = rect.Right - side.Width },
            2 => rect with { Top = rect.Bottom - side.Width },
            _ => rect with { Right = rect.Left + side.Width },
        };
        DashedLine.Draw(canvas, strip, isHorizontal: index % 2 == 0, side.Style == BorderStyle.Dotted, side.Color);
    }

    /// <summary>
    /// A side reaches to the diagonals of its corners. Two sides share a diagonal's pixels without a seam unless one is clear.
    /// </summary>
    private void ClipToSide(SKCanvas canvas, int index)
    {
        var ((outerStart, innerStart), (outerEnd, innerEnd)) = (Corner(index), Corner((index + 1) % 4));
        using var builder = new SKPathBuilder();
        builder.AddPoly([outerStart, outerEnd, innerEnd, innerStart], close: true);
        using var wedge = builder.Detach();
        var meetsClearSide = Sides[(index + 1) % 4] is { Width: > 0, Color.Alpha: 0 }
            || Sides[(index + 3) % 4] is { Width: > 0, Color.Alpha: 0 };
        canvas.ClipPath(wedge, antialias: meetsClearSide);
    }

    /// <summary>The diagonal at the start of a side. At a rounded corner it goes on until it is clear of the inner curve.</summary>
    private (SKPoint Outer, SKPoint Inner) Corner(int index)
    {
        var (rect, inner) = (Outer.Rect, Inner);
        var (point, x, y, radius) = index switch
        {
            0 => (new SKPoint(rect.Left, rect.Top), Sides[3].Width, Sides[0].Width, inner.TopLeft),
            1 => (new SKPoint(rect.Right, rect.Top), -Sides[1].Width, Sides[0].Width, inner.TopRight),
            2 => (new SKPoint(rect.Right, rect.Bottom), -Sides[1].Width, -Sides[2].Width, inner.BottomRight),
            _ => (new SKPoint(rect.Left, rect.Bottom), Sides[3].Width, -Sides[2].Width, inner.BottomLeft),
        };
        var reach = radius.IsEmpty ? 1 : 1 + (1 / ((Math.Abs(x) / radius.X) + (Math.Abs(y) / radius.Y)));
        return (point, point + new SKPoint(x * reach, y * reach));
    }
}
