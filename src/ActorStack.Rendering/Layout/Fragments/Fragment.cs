using ActorStack.Rendering.Style;
using SkiaSharp;

namespace ActorStack.Rendering.Layout.Fragments;

/// <summary>
/// A placed piece of a box. During layout its position is relative to its parent's border box; in a finished
/// <see cref="FragmentTree"/> it is in page coordinates, before transforms and not snapped to pixels.
/// </summary>
internal abstract class Fragment(ComputedStyle style)
{
    public float X;
    public float Y;
    public float Width;
    public float Height;

    public ComputedStyle Style { get; set; } = style;

    /// <summary>The border box.</summary>
    public SKRect Rect => SKRect.Create(X, Y, Width, Height);
}
