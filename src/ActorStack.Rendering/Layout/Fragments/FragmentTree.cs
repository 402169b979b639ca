using ActorStack.Rendering.Style;
using SkiaSharp;

namespace ActorStack.Rendering.Layout.Fragments;

/// <summary>The output of layout.</summary>
/// <param name="Root">The root element's fragment, or null when it has no box.</param>
/// <param name="Viewport">The size of the initial containing block.</param>
/// <param name="ContentSize">How far the page scrolls, and at least the viewport.</param>
/// <param name="CanvasStyle">The style, the root's or the body's, whose background covers the canvas. It is positioned on the
/// root.</param>
/// <param name="Truncation">The limit that left part of the page out, or null.</param>
internal sealed record FragmentTree(
    BoxFragment? Root, SKSize Viewport, SKSize ContentSize, ComputedStyle? CanvasStyle, string? Truncation);
