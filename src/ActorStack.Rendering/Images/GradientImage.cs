using ActorStack.Rendering.Layout;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Images;

/// <summary>A CSS gradient: https://www.w3.org/TR/css-images-4/#gradients</summary>
internal sealed class GradientImage(Gradient gradient, SKColor currentColor) : PageImage
{
    public override NaturalSize Size => default;

    public override bool IsOpaque =>
        gradient.Stops.All(stop => stop.Color is not { } color || (color.IsCurrent ? currentColor : color.Value).Alpha == 255);

    private SKShaderTileMode Mode => gradient.Repeating ? SKShaderTileMode.Repeat : SKShaderTileMode.Clamp;

    public override void Draw(SKCanvas canvas, SKRect destination, bool smooth)
    {
        using var shader = gradient switch
        {
            LinearGradient linear => Linear(linear, destination),
            RadialGradient radial => Radial(radial, destination),
            _ => Conic((ConicGradient)gradient, destination),
        };
        using var paint =
            new SKPaint { Shader = shader, IsAntialias = true, Color = shader is null ? SKColors.Transparent : SKColors.Black };
        canvas.DrawRect(destination, paint);
    }

    private static SKSize Radii(RadialGradient radial, SKRect box, SKPoint center)
    {
        if (radial.Extent == RadialExtent.Explicit)
        {
            return new SKSize(radial.Radii.X.Resolve(box.Width),
                radial.IsCircle ? radial.Radii.X.Resolve(box.Width) : radial.Radii.Y.Resolve(box.Height));
        }

        Func<float, float, float> pick = radial.Extent is RadialExtent.ClosestSide or RadialExtent.ClosestCorner ? Math.Min : Math.Max;
        var x = pick(Math.Abs(center.X - box.Left), Math.Abs(box.Right - center.X));
        var y = pick(Math.Abs(center.Y - box.Top), Math.Abs(box.Bottom - center.Y));
        var toCorner = radial.Extent is RadialExtent.ClosestCorner or RadialExtent.FarthestCorner;
        var circle = toCorner ? float.Hypot(x, y) : pick(x, y);
        return radial.IsCircle
            ? new SKSize(circle, circle)
            : toCorner ? new SKSize(x * MathF.Sqrt(2), y * MathF.Sqrt(2)) : new SKSize(x, y);
    }

    private SKShader? Linear(LinearGradient linear, SKRect box)
    {
        var angle = linear is { CornerX: not 0, CornerY: not 0 }
            ? Math.Atan2(linear.CornerX * box.Height, -linear.CornerY * box.Width)
            : double.DegreesToRadians(linear.Angle);
        var (x, y) = ((float)Math.Round(Math.Sin(angle), 9), (float)Math.Round(-Math.Cos(angle), 9));
        var length = Math.Abs(box.Width * x) + Math.Abs(box.Height * y);
        var ramp = ColorRamp.Of(gradient, currentColor, length);
        return SKShader.CreateLinearGradient(At(ramp.Start), At(ramp.End), ramp.Colors, ramp.Positions, Mode);

        SKPoint At(float distance) => new(box.MidX + (x * (distance - (length / 2))), box.MidY + (y * (distance - (length / 2))));
    }

    private SKShader? Radial(RadialGradient radial, SKRect box)
    {
        const float Tiny = 0.001f;
        var center = radial.Center.PointIn(box);
        var radii = Radii(radial, box, center);
        var ramp = ColorRamp.Of(gradient, currentColor, Math.Max(radii.Width, Tiny));
        var squash = SKMatrix.CreateScale(1, Math.Max(radii.Height, Tiny) / Math.Max(radii.Width, Tiny), center.X, center.Y);

        // A radius cannot be negative. A repeating ramp is the same some periods on; of any other, that part is not seen.
        var shift = ramp.Start < 0 && gradient.Repeating
            ? MathF.Ceiling(-ramp.Start / (ramp.End - ramp.Start)) * (ramp.End - ramp.Start)
            : 0;
        var (start, end) = (Math.Max(0, ramp.Start + shift), Math.Max(Tiny, ramp.End + shift));
        var positions = Array.ConvertAll(
            ramp.Positions, part => Math.Max(0, (float.Lerp(ramp.Start, ramp.End, part) + shift - start) / (end - start)));
        return SKShader.CreateTwoPointConicalGradient(center, start, center, end, ramp.Colors, positions, Mode, squash);
    }

    private SKShader? Conic(ConicGradient conic, SKRect box)
    {
        var (center, ramp) = (conic.Center.PointIn(box), ColorRamp.Of(gradient, currentColor, 360));
        var turn = SKMatrix.CreateRotationDegrees(conic.From - 90, center.X, center.Y);
        return SKShader.CreateSweepGradient(center, ramp.Colors, ramp.Positions, Mode, ramp.Start, ramp.End, turn);
    }
}
