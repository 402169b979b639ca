using ActorStack.Rendering.Style.Parsing;

namespace ActorStack.Rendering.Style.Values;

internal abstract record CssImage;

/// <summary>An image to load. The URL is absolute.</summary>
internal sealed record UrlImage(string Url) : CssImage;

/// <summary>A colour stop. Its position is Auto when unstated; a stop without a colour is an interpolation hint.</summary>
internal readonly record struct GradientStop(CssColor? Color, Length Position);

internal abstract record Gradient(GradientStop[] Stops, bool Repeating) : CssImage
{
    /// <summary>Null when the gradient names no colour space.</summary>
    public ColorMixing? Mixing { get; init; }
}

/// <summary>
/// The angle is in degrees, clockwise from up. When both corner signs (+1 is right or bottom) are set, they rule instead.
/// </summary>
internal sealed record LinearGradient(GradientStop[] Stops, bool Repeating, float Angle, int CornerX = 0, int CornerY = 0)
    : Gradient(Stops, Repeating);

/// <summary>The radii count only when the extent is Explicit.</summary>
internal sealed record RadialGradient(
    GradientStop[] Stops, bool Repeating, bool IsCircle, RadialExtent Extent, LengthPair Radii, LengthPair Center)
    : Gradient(Stops, Repeating);

/// <summary>Stop positions are percentages of a turn, which begins <c>From</c> degrees clockwise from up.</summary>
internal sealed record ConicGradient(GradientStop[] Stops, bool Repeating, float From, LengthPair Center) : Gradient(Stops, Repeating);
