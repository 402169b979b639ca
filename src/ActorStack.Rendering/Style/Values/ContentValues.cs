namespace ActorStack.Rendering.Style.Values;

/// <summary>The name of a counter style, or literal text.</summary>
internal readonly record struct ListStyleType(string Name, bool IsLiteral = false);

internal readonly record struct CounterChange(string Name, int Value);

internal abstract record ContentItem;

internal sealed record TextContent(string Text) : ContentItem;

internal sealed record AttributeContent(string Name) : ContentItem;

internal sealed record ImageContent(CssImage Image) : ContentItem;

/// <summary>With a separator, all counters of the name from the outermost in.</summary>
internal sealed record CounterContent(string Name, string? Separator, string Style) : ContentItem;

internal sealed record QuoteContent(bool Opens, bool IsSilent) : ContentItem;
