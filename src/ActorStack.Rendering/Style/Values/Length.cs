using SkiaSharp;

namespace ActorStack.Rendering.Style.Values;

internal enum LengthKind : byte { Fixed, Percentage, Auto, None, MinContent, MaxContent, FitContent, Stretch, Content }

/// <summary>A computed length: pixels plus a percentage, or a sizing keyword. The default is 0px.</summary>
/// <param name="Kind">Percentage whenever the value depends on a basis.</param>
/// <param name="Pixels">The absolute part.</param>
/// <param name="Percent">The relative part, where 100 is the whole basis.</param>
/// <param name="Formula">Maps the basis to pixels when <c>min()</c> or the like makes the value more than a sum.</param>
internal readonly record struct Length(LengthKind Kind, float Pixels = 0, float Percent = 0, Func<float, float>? Formula = null)
{
    public static Length Auto => new(LengthKind.Auto);

    public static Length None => new(LengthKind.None);

    public bool IsAuto => Kind == LengthKind.Auto;

    public bool IsFixed => Kind == LengthKind.Fixed;

    public bool HasPercent => Kind == LengthKind.Percentage;

    public bool IsNumeric => Kind <= LengthKind.Percentage;

    public static Length Px(float pixels) => new(LengthKind.Fixed, pixels);

    public static Length Percentage(float percent) => new(LengthKind.Percentage, 0, percent);

    /// <summary>The value in pixels. Keywords give zero.</summary>
    public float Resolve(float basis) => Kind switch
    {
        LengthKind.Fixed => Pixels,
        LengthKind.Percentage => Formula?.Invoke(basis) ?? Pixels + (basis * Percent / 100),
        _ => 0,
    };
}

/// <summary>A horizontal and a vertical length: a position, a size or the radii of one corner.</summary>
internal readonly record struct LengthPair(Length X, Length Y)
{
    public static LengthPair Center => new(Length.Percentage(50), Length.Percentage(50));

    public SKPoint PointIn(SKRect box) => new(box.Left + X.Resolve(box.Width), box.Top + Y.Resolve(box.Height));
}
