using ActorStack.Rendering.Fonts;
using AngleSharp.Dom;
using SkiaSharp;

namespace ActorStack.Rendering.Style;

internal sealed record StyleOptions(SKSize Viewport, string BaseUrl, FontSet Fonts)
{
    public DocumentLimits Limits { get; init; } = new();

    public Func<IElement, string, bool>? AllowsStyleAttribute { get; init; }

    public bool ScriptsEnabled { get; init; }
}

internal sealed class StyleResolver
{
    public static StyledDocument Resolve(IDocument document, StyleSheetSets sheets, StyleOptions options, CancellationToken cancellation) => new();
}
