using System.Runtime.CompilerServices;
using ActorStack.Rendering.Fonts;
using ActorStack.Rendering.Style;
using SkiaSharp;

namespace ActorStack.Rendering.Layout;

/// <summary>What all the boxes of one layout share.</summary>
internal sealed class LayoutContext(StyledDocument document, FontSet fonts, CancellationToken cancellation)
{
    private readonly Dictionary<ComputedStyle, FontGroup> _fonts = [];

    public SKSize Viewport => document.Viewport;

    public DocumentMode Mode => document.Mode;

    public bool ScriptsEnabled => document.ScriptsEnabled;

    public bool HasFirstLineRules { get; set; }

    public FontGroup FontOf(ComputedStyle style) =>
        _fonts.TryGetValue(style, out var group) ? group : _fonts[style] = fonts.GetGroup(style.FontFamilies, style.Font);

    public float LineHeightOf(ComputedStyle style) => style.LineHeight is { } height
        ? height.IsFactor ? Units.Snap(height.Value * Units.Round(style.FontSize)) : Units.Round(height.Value)
        : FontOf(style).Metrics.NormalLineHeight;

    /// <summary>Called at each step of recursion and of every long loop. It throws when time or stack has run out.</summary>
    public void Check()
    {
        cancellation.ThrowIfCancellationRequested();
        RuntimeHelpers.EnsureSufficientExecutionStack();
    }
}
