using ActorStack.Rendering.Fonts;
using AngleSharp.Dom;
using SkiaSharp;

namespace ActorStack.Rendering.Style;

/// <summary>What styles depend on besides the document and its sheets.</summary>
/// <param name="Viewport">In CSS pixels.</param>
/// <param name="BaseUrl">For URLs in attributes.</param>
/// <param name="Fonts">For the units that measure a font.</param>
internal sealed record StyleOptions(SKSize Viewport, string BaseUrl, FontSet Fonts)
{
    public DocumentLimits Limits { get; init; } = new();

    /// <summary>Asked with each <c>style</c> attribute's text, for a content security policy to refuse it.</summary>
    public Func<IElement, string, bool>? AllowsStyleAttribute { get; init; }

    public bool ScriptsEnabled { get; init; }
}
