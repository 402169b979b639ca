namespace ActorStack.Core.Configuration;

/// <summary>One setting as it was written, and the file, variable or flag that wrote it.</summary>
internal sealed record Setting(IReadOnlyList<string> Values, bool IsList, string Source);
