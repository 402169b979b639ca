using ActorStack.Rendering.Style.Parsing;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Images;

/// <summary>A gradient's stops in Skia's terms: positions from 0 to 1 between two distances along the gradient line.</summary>
internal sealed record ColorRamp(SKColor[] Colors, float[] Positions, float Start, float End)
{
    /// <summary>Skia knows no hints, colour spaces or premultiplied blending. A stretch that needs them is cut into pieces.</summary>
    private const int Pieces = 16;

    public static ColorRamp Of(Gradient gradient, SKColor currentColor, float length)
    {
        var (stops, mixing) = (gradient.Stops, gradient.Mixing ?? ColorMixing.Default);
        var distances = Place(stops, length);
        var points = new List<(SKColor Color, float Distance)>();
        float? hint = null;
        for (var i = 0; i < stops.Length; i++)
        {
            if (stops[i].Color is not { } specified)
            {
                hint = distances[i];
                continue;
            }

            var color = specified.IsCurrent ? currentColor : specified.Value;
            if (points.Count > 0 && points[^1] is var from && distances[i] > from.Distance
                && (hint is not null || gradient.Mixing is not null || from.Color.Alpha != color.Alpha))
            {
                var middle = Math.Clamp((hint - from.Distance) / (distances[i] - from.Distance) ?? 0.5f, 0.001f, 0.999f);
                points.AddRange(Enumerable.Range(0, Pieces + 1).Select(piece => (float)piece / Pieces)
                    .Select(part => (Blend(mixing, from.Color, color, MathF.Pow(part, MathF.Log(0.5f, middle))),
                        float.Lerp(from.Distance, distances[i], part))));
            }

            points.Add((color, distances[i]));
            hint = null;
        }

        // Stops that all coincide still part the first colour from the last.
        var (start, end) = (points[0].Distance, Math.Max(points[^1].Distance, points[0].Distance + 0.01f));
        return new ColorRamp(
            [.. points.Select(point => point.Color)], [.. points.Select(point => (point.Distance - start) / (end - start))], start, end);
    }

    // https://www.w3.org/TR/css-images-3/#color-stop-fixup
    private static float[] Place(GradientStop[] stops, float length)
    {
        var distances = new float[stops.Length];
        for (int i = 0, placed = 0; i < stops.Length; i++)
        {
            if (!stops[i].Position.IsAuto || i == 0 || i == stops.Length - 1)
            {
                var own = stops[i].Position.IsAuto && i > 0 ? length : stops[i].Position.Resolve(length);
                distances[i] = i == 0 ? own : Math.Max(own, distances[placed]);
                for (var between = placed + 1; between < i; between++)
                {
                    distances[between] = float.Lerp(distances[placed], distances[i], (float)(between - placed) / (i - placed));
                }

                placed = i;
            }
        }

        return distances;
    }

    private static SKColor Blend(ColorMixing mixing, SKColor from, SKColor to, float part) =>
        ColorValues.Pack(mixing.Mix(ColorValues.Unpack(from), ColorValues.Unpack(to), part)).Value;
}
