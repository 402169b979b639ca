using SkiaSharp;

namespace ActorStack.Rendering.Style.Values;

/// <summary>
/// A computed colour. <c>currentcolor</c> inherits as a keyword, so <see cref="ComputedStyle.Resolve"/> has the last word.
/// </summary>
internal readonly record struct CssColor(SKColor Value, bool IsCurrent = false)
{
    public static CssColor Current => new(default, IsCurrent: true);
}
