using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Painting;

/// <summary>The filter functions: https://www.w3.org/TR/filter-effects-1/#ShorthandEquivalents</summary>
internal static class Filters
{
    // Blurs and offsets widen the layer that must be painted, so both are bounded.
    private const float MaxDeviation = 128, MaxOffset = 1024;
    private const int MaxFilters = 16;

    /// <summary>How far the filters carry ink.</summary>
    public static float Reach(Filter[] filters) => filters.Take(MaxFilters).Sum(filter => filter.Kind switch
    {
        FilterKind.Blur => 3 * Deviation(filter.Amount),
        FilterKind.DropShadow =>
            (3 * Deviation(filter.Shadow.Blur)) + Math.Max(Math.Abs(Offset(filter.Shadow.X)), Math.Abs(Offset(filter.Shadow.Y))),
        _ => 0,
    });

    /// <param name="filters">In the order in which they apply.</param>
    /// <param name="style">For <c>currentcolor</c>.</param>
    /// <param name="edges">What a blur finds beyond the picture.</param>
    public static SKImageFilter? Chain(Filter[] filters, ComputedStyle style, SKShaderTileMode edges)
    {
        SKImageFilter? chain = null;
        foreach (var filter in filters.Take(MaxFilters))
        {
            // For a filter that changes nothing Skia may return its input, and with it the same wrapper.
            var next = Create(filter, chain, style, edges);
            if (next != chain)
            {
                chain?.Dispose();
                chain = next;
            }
        }

        return chain;
    }

    private static float Deviation(float amount) => Math.Clamp(amount, 0, MaxDeviation);

    private static float Offset(float amount) => Math.Clamp(amount, -MaxOffset, MaxOffset);

    private static SKImageFilter Create(Filter filter, SKImageFilter? input, ComputedStyle style, SKShaderTileMode edges)
    {
        if (filter is { Kind: FilterKind.DropShadow, Shadow: var shadow })
        {
            return SKImageFilter.CreateDropShadow(
                Offset(shadow.X), Offset(shadow.Y), Deviation(shadow.Blur), Deviation(shadow.Blur), style.Resolve(shadow.Color), input);
        }

        if (filter is { Kind: FilterKind.Blur, Amount: > 0.1f })
        {
            return SKImageFilter.CreateBlur(Deviation(filter.Amount), Deviation(filter.Amount), edges, input);
        }

        using var colors = SKColorFilter.CreateColorMatrix(ColorMatrix(filter));
        return SKImageFilter.CreateColorFilter(colors, input);
    }

    private static float[] ColorMatrix(Filter filter)
    {
        float[] identity = [1, 0, 0, 0, 1, 0, 0, 0, 1];
        float[] gray = [0.213f, 0.715f, 0.072f, 0.213f, 0.715f, 0.072f, 0.213f, 0.715f, 0.072f];
        float[] sepia = [0.393f, 0.769f, 0.189f, 0.349f, 0.686f, 0.168f, 0.272f, 0.534f, 0.131f];
        float[] quarterTurn = [-0.213f, -0.715f, 0.928f, 0.143f, 0.140f, -0.283f, -0.787f, 0.715f, 0.072f];
        var (amount, part) = (filter.Amount, Math.Min(filter.Amount, 1));
        var (sine, cosine) = MathF.SinCos(float.DegreesToRadians(amount));
        var (m, shift) = filter.Kind switch
        {
            FilterKind.Brightness => (Mix(identity, amount, identity, 0), 0),
            FilterKind.Contrast => (Mix(identity, amount, identity, 0), (1 - amount) / 2),
            FilterKind.Invert => (Mix(identity, 1 - (2 * part), identity, 0), part),
            FilterKind.Grayscale => (Mix(identity, 1 - part, gray, part), 0),
            FilterKind.Sepia => (Mix(identity, 1 - part, sepia, part), 0),
            FilterKind.Saturate => (Mix(identity, amount, gray, 1 - amount), 0),
            FilterKind.HueRotate => (Mix(Mix(identity, cosine, gray, 1 - cosine), 1, quarterTurn, sine), 0),
            _ => (identity, 0f),
        };
        var alpha = filter.Kind == FilterKind.Opacity ? part : 1;
        return [m[0], m[1], m[2], 0, shift, m[3], m[4], m[5], 0, shift, m[6], m[7], m[8], 0, shift, 0, 0, 0, alpha, 0];

        static float[] Mix(float[] a, float ofA, float[] b, float ofB) => [.. a.Zip(b, (x, y) => (x * ofA) + (y * ofB))];
    }
}
