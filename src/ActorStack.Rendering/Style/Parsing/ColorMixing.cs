using System.Numerics;

namespace ActorStack.Rendering.Style.Parsing;

/// <summary>How colours are interpolated: https://drafts.csswg.org/css-color-4/#interpolation.</summary>
/// <param name="Space">The space in which the way between two colours is straight.</param>
/// <param name="TakesLongWay">A hue goes the longer way round its circle.</param>
internal sealed record ColorMixing(ColorSpace Space, bool TakesLongWay)
{
    public static ColorMixing Default { get; } = new(ColorSpace.Srgb, TakesLongWay: false);

    /// <summary>The colour a part of the way between two, each weighted by its alpha. All are sRGB, from 0 to 1.</summary>
    public Vector4 Mix(Vector4 first, Vector4 second, float part)
    {
        var alpha = float.Lerp(first.W, second.W, part);
        var (from, to) = (Space.FromSrgb(first.AsVector3()), Space.FromSrgb(second.AsVector3()));
        if (Space.HueIndex is >= 0 and var hue)
        {
            // Grey has no hue, and takes the other colour's.
            (from[hue], to[hue]) = (IsGrey(first) ? to[hue] : from[hue], IsGrey(second) ? from[hue] : to[hue]);
            to[hue] -= 360 * MathF.Round((to[hue] - from[hue]) / 360);
            to[hue] += !TakesLongWay ? 0 : to[hue] > from[hue] ? -360 : 360;
        }

        var weightOfSecond = alpha > 0 ? second.W * part / alpha : first.W > 0 ? 0 : 1;
        return new(Space.ToSrgb(Vector3.Lerp(from, to, weightOfSecond)), alpha);
    }

    private static bool IsGrey(Vector4 color) => color.X == color.Y && color.Y == color.Z;
}
