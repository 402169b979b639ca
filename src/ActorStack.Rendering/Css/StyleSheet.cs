namespace ActorStack.Rendering.Css;

internal sealed record ImportRule(string Url);

internal sealed class StyleSheet
{
    public IReadOnlyList<ImportRule> Imports { get; } = [];

    public static StyleSheet Parse(string text, string baseUrl, bool quirks = false) => new();
}
