using ActorStack.Rendering.Style;

namespace ActorStack.Rendering.Layout.Fragments;

internal enum MarkerSymbol : byte { Disc, Circle, Square, DisclosureOpen, DisclosureClosed }

/// <summary>A list marker drawn as a shape that fills <see cref="Fragment.Rect"/>, in the style's colour.</summary>
internal sealed class SymbolFragment(ComputedStyle style, MarkerSymbol symbol) : Fragment(style)
{
    public MarkerSymbol Symbol { get; } = symbol;
}
