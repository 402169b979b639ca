using SkiaSharp;

namespace ActorStack.Rendering.Layout.Fragments;

/// <summary>Used widths of a margin, border or padding, in pixels.</summary>
internal readonly record struct Edges(float Top, float Right, float Bottom, float Left)
{
    public float Horizontal => Left + Right;

    public float Vertical => Top + Bottom;

    public static Edges operator +(Edges a, Edges b) => new(a.Top + b.Top, a.Right + b.Right, a.Bottom + b.Bottom, a.Left + b.Left);

    public SKRect Inflate(SKRect rect) => new(rect.Left - Left, rect.Top - Top, rect.Right + Right, rect.Bottom + Bottom);

    public SKRect Deflate(SKRect rect) =>
        SKRect.Create(rect.Left + Left, rect.Top + Top, Math.Max(0, rect.Width - Horizontal), Math.Max(0, rect.Height - Vertical));
}
