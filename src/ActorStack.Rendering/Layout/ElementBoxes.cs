using ActorStack.Rendering.Layout.Fragments;
using AngleSharp.Dom;
using SkiaSharp;

namespace ActorStack.Rendering.Layout;

internal static class ElementBoxes
{
    public static IReadOnlyList<(IElement Element, SKRect Rect)> Of(IDocument document, FragmentTree tree) => [];
}
