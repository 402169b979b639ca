using SkiaSharp;

namespace ActorStack.Rendering.Style.Values;

/// <summary>
/// A computed colour. <c>currentcolor</c> inherits as a keyword, so <see cref="ComputedStyle.Resolve"/> has the last word.
/// </summary>
internal readonly record struct CssColor(SKColor Value, bool IsCurrent = false)
{
    public static CssColor Current => new(default, IsCurrent: true);
}

/// <summary>A <c>fill</c> or <c>stroke</c>: a colour, or else the id of a gradient or pattern.</summary>
internal readonly record struct SvgPaint(CssColor Color, string? Id = null);
