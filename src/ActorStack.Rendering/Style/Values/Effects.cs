using System.Numerics;

namespace ActorStack.Rendering.Style.Values;

internal readonly record struct Shadow(float X, float Y, float Blur, float Spread, CssColor Color, bool Inset);

/// <summary>The amount is in pixels for a blur, in degrees for a hue rotation, and otherwise a factor.</summary>
internal readonly record struct Filter(FilterKind Kind, float Amount, Shadow Shadow = default);

/// <summary>A translation by lengths, which may be percentages of the box, after a matrix in System.Numerics' row-vector form.</summary>
internal readonly record struct TransformStep(Matrix4x4 Matrix, LengthPair Translation = default);

/// <summary>A decoration in force on text, from its own element or an ancestor. Thickness and offset may be Auto.</summary>
internal readonly record struct TextDecoration(
    TextDecorationLines Lines, TextDecorationStyle Style, CssColor Color, Length Thickness, Length UnderlineOffset);

/// <summary>A <c>clip-path</c>.</summary>
internal abstract record ClipShape
{
    /// <summary>The box that it is measured from.</summary>
    public BoxArea Area { get; init; }
}

/// <summary>The reference box itself, with its corners.</summary>
internal sealed record BoxAreaShape : ClipShape;

/// <summary>SVG path data.</summary>
internal sealed record PathShape(string Data, bool EvenOdd) : ClipShape;

/// <summary>A <c>clipPath</c> element of the page.</summary>
internal sealed record ElementShape(string Id) : ClipShape;

internal sealed record InsetShape(Sides<Length> Insets, Length Radius) : ClipShape;

/// <summary>A circle uses only the horizontal radius. An Auto radius reaches the closest side.</summary>
internal sealed record EllipseShape(bool IsCircle, LengthPair Radii, LengthPair Center) : ClipShape;

internal sealed record PolygonShape(LengthPair[] Points, bool EvenOdd) : ClipShape;
