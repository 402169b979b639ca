using System.Numerics;

namespace ActorStack.Rendering.Style.Parsing;

/// <summary>A colour space with its conversions: https://drafts.csswg.org/css-color-4/#color-conversion-code.</summary>
/// <param name="Channels">The letters that name the channels.</param>
/// <param name="Range">What 100% means in each channel.</param>
/// <param name="ToSrgb">Gives gamma-encoded sRGB from 0 to 1, not clamped.</param>
/// <param name="FromSrgb">The inverse.</param>
internal sealed record ColorSpace(string Channels, Vector3 Range, Func<Vector3, Vector3> ToSrgb, Func<Vector3, Vector3> FromSrgb)
{
    private static readonly Vector3 WhiteD50 = new(0.9642957f, 1, 0.8251046f);
    private static readonly Matrix P3ToLinear =
        new(1.2249402f, -0.2249402f, 0, -0.0420570f, 1.0420570f, 0, -0.0196376f, -0.0786360f, 1.0982736f);
    private static readonly Matrix XyzToLinear =
        new(3.2409699f, -1.5373832f, -0.4986108f, -0.9692436f, 1.8759675f, 0.0415551f, 0.0556301f, -0.2039770f, 1.0569715f);
    private static readonly Matrix D50ToLinear =
        new(3.1341360f, -1.6173863f, -0.4906619f, -0.9787955f, 1.9162546f, 0.0334427f, 0.0719554f, -0.2289768f, 1.4053861f);
    private static readonly Matrix OklabToLms = new(1, 0.3963378f, 0.2158038f, 1, -0.1055613f, -0.0638542f, 1, -0.0894842f, -1.2914855f);
    private static readonly Matrix LmsToLinear =
        new(4.0767417f, -3.3077116f, 0.2309699f, -1.2684380f, 2.6097574f, -0.3413194f, -0.0041961f, -0.7034186f, 1.7076147f);

    public static ColorSpace Srgb { get; } = new("rgb", Vector3.One, color => color, color => color);

    public int HueIndex => Channels.IndexOf('h');

    public static ColorSpace? Named(string name) => name switch
    {
        "srgb" => Srgb,
        "rgb" => new("rgb", new(255), color => color / 255, color => color * 255),
        "hsl" => new("hsl", new(360, 100, 100), FromHsl, ToHsl),
        "hwb" => new("hwb", new(360, 100, 100), FromHwb, color => new(ToHsl(color).X, Least(color) * 100, 100 - (Most(color) * 100))),
        "srgb-linear" => new("rgb", Vector3.One, Encode, Decode),
        "display-p3" => new("rgb", Vector3.One, c => Encode(P3ToLinear.Apply(Decode(c))), c => Encode(P3ToLinear.Undo(Decode(c)))),
        "xyz" or "xyz-d65" => new("xyz", Vector3.One, c => Encode(XyzToLinear.Apply(c)), c => XyzToLinear.Undo(Decode(c))),
        "xyz-d50" => new("xyz", Vector3.One, c => Encode(D50ToLinear.Apply(c)), c => D50ToLinear.Undo(Decode(c))),
        "lab" => new("lab", new(100, 125, 125), FromLab, ToLab),
        "lch" => new("lch", new(100, 150, 360), color => FromLab(FromPolar(color)), color => ToPolar(ToLab(color))),
        "oklab" => new("lab", new(1, 0.4f, 0.4f), FromOklab, ToOklab),
        "oklch" => new("lch", new(1, 0.4f, 360), color => FromOklab(FromPolar(color)), color => ToPolar(ToOklab(color))),
        _ => null,
    };

    private static Vector3 Map(Vector3 color, Func<float, float> map) => new(map(color.X), map(color.Y), map(color.Z));

    private static float Least(Vector3 color) => Math.Min(color.X, Math.Min(color.Y, color.Z));

    private static float Most(Vector3 color) => Math.Max(color.X, Math.Max(color.Y, color.Z));

    private static Vector3 Encode(Vector3 linear) =>
        Map(linear, c => c <= 0.0031308f ? 12.92f * c : (1.055f * MathF.Pow(c, 1 / 2.4f)) - 0.055f);

    private static Vector3 Decode(Vector3 color) => Map(color, c => c <= 0.04045f ? c / 12.92f : MathF.Pow((c + 0.055f) / 1.055f, 2.4f));

    private static Vector3 FromPolar(Vector3 lch) => new(lch.X, lch.Y * float.CosPi(lch.Z / 180), lch.Y * float.SinPi(lch.Z / 180));

    private static Vector3 ToPolar(Vector3 lab) =>
        new(lab.X, float.Hypot(lab.Y, lab.Z), ((float.Atan2Pi(lab.Z, lab.Y) * 180) + 360) % 360);

    private static Vector3 FromHsl(Vector3 hsl)
    {
        var lightness = Math.Clamp(hsl.Z / 100, 0, 1);
        var reach = Math.Clamp(hsl.Y / 100, 0, 1) * Math.Min(lightness, 1 - lightness);
        return Map(new(0, 8, 4), phase =>
        {
            var k = (phase + 12 + (hsl.X % 360 / 30)) % 12;
            return lightness - (reach * Math.Clamp(Math.Min(k - 3, 9 - k), -1, 1));
        });
    }

    private static Vector3 ToHsl(Vector3 rgb)
    {
        var (most, spread) = (Most(rgb), Most(rgb) - Least(rgb));
        var lightness = most - (spread / 2);
        if (spread == 0)
        {
            return new(0, 0, lightness * 100);
        }

        var sixth = most == rgb.X ? ((rgb.Y - rgb.Z) / spread) + 6 : most == rgb.Y
            ? ((rgb.Z - rgb.X) / spread) + 2
            : ((rgb.X - rgb.Y) / spread) + 4;
        return new(sixth % 6 * 60, spread / 2 / Math.Min(lightness, 1 - lightness) * 100, lightness * 100);
    }

    private static Vector3 FromHwb(Vector3 hwb) => hwb.Y + hwb.Z >= 100
        ? new(hwb.Y / (hwb.Y + hwb.Z))
        : (FromHsl(new(hwb.X, 100, 50)) * (1 - ((hwb.Y + hwb.Z) / 100))) + new Vector3(hwb.Y / 100);

    private static Vector3 FromLab(Vector3 lab)
    {
        var y = (lab.X + 16) / 116;
        var xyz = Map(new(y + (lab.Y / 500), y, y - (lab.Z / 200)), f => f > 6 / 29f ? f * f * f : ((116 * f) - 16) * 27 / 24389);
        return Encode(D50ToLinear.Apply(xyz * WhiteD50));
    }

    private static Vector3 ToLab(Vector3 rgb)
    {
        var f = Map(D50ToLinear.Undo(Decode(rgb)) / WhiteD50, c => c > 216 / 24389f ? MathF.Cbrt(c) : ((24389 / 27f * c) + 16) / 116);
        return new((116 * f.Y) - 16, 500 * (f.X - f.Y), 200 * (f.Y - f.Z));
    }

    private static Vector3 FromOklab(Vector3 lab) => Encode(LmsToLinear.Apply(Map(OklabToLms.Apply(lab), c => c * c * c)));

    private static Vector3 ToOklab(Vector3 rgb) => OklabToLms.Undo(Map(LmsToLinear.Undo(Decode(rgb)), MathF.Cbrt));

    /// <summary>Three rows of three, applied to a column.</summary>
    private sealed class Matrix(params float[] m)
    {
        private readonly Matrix4x4 _forward = new(m[0], m[3], m[6], 0, m[1], m[4], m[7], 0, m[2], m[5], m[8], 0, 0, 0, 0, 1);

        public Vector3 Apply(Vector3 color) => Vector3.Transform(color, _forward);

        public Vector3 Undo(Vector3 color) => Matrix4x4.Invert(_forward, out var inverse) ? Vector3.Transform(color, inverse) : color;
    }
}
