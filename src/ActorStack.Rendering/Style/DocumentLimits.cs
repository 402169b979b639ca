namespace ActorStack.Rendering.Style;

/// <summary>How much of a document is styled and laid out.</summary>
/// <param name="MaxDepth">Elements nested deeper than this are left out.</param>
/// <param name="MaxElements">Elements after this many are left out.</param>
internal sealed record DocumentLimits(int MaxDepth = 512, int MaxElements = 500_000);
