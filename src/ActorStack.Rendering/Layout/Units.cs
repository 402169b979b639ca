using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout;

/// <summary>Layout works in sixty-fourths of a pixel, as Chromium does. Floats hold those exactly up to 262,144 px.</summary>
internal static class Units
{
    public const float Epsilon = 1 / 64f;

    /// <summary>Rounds towards zero, forgiving the error of the multiplication that made the value.</summary>
    public static float Snap(float pixels) => MathF.Truncate((Math.Clamp(pixels, -1e9f, 1e9f) * 64) + MathF.CopySign(0.002f, pixels)) / 64;

    public static float Round(float pixels) => MathF.Round(pixels * 64) / 64;

    public static float SnapUp(float pixels) => MathF.Ceiling(pixels * 64) / 64;

    /// <summary>The used value. Keywords give zero.</summary>
    public static float Of(in this Length length, float basis) => length is { IsFixed: true, Pixels: 0 } ? 0 : Snap(length.Resolve(basis));

    /// <summary>The used value, or null for a keyword or a percentage of an unknown basis.</summary>
    public static float? Definite(in this Length length, float? basis) =>
        length.IsFixed || (length.HasPercent && basis is not null) ? length.Of(basis ?? 0) : null;

    /// <summary>Unlike <see cref="Math.Clamp(float, float, float)"/>, the minimum wins a conflict.</summary>
    public static float Clamp(float value, float min, float max) => Math.Max(min, Math.Min(value, max));
}
