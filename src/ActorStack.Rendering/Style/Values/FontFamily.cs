namespace ActorStack.Rendering.Style.Values;

/// <summary>An entry of <c>font-family</c>. Generic names (serif, monospace, system-ui and so on) are in lower case.</summary>
internal readonly record struct FontFamily(string Name, bool IsGeneric);
