using ActorStack.Rendering.Css.Selectors;
using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Fonts;
using ActorStack.Rendering.Style.Properties;

namespace ActorStack.Rendering.Css;

/// <summary>The at-rules around a rule. All of the media queries and container queries must hold.</summary>
/// <param name="Layer">The dotted name of the cascade layer; empty outside any.</param>
/// <param name="Media">The enclosing media query lists.</param>
/// <param name="Containers">The enclosing container queries.</param>
internal sealed record RuleScope(string Layer, MediaQuery[] Media, ContainerQuery[] Containers)
{
    public static RuleScope TopLevel { get; } = new("", [], []);
}

internal sealed record StyleRule(Selector[] Selectors, DeclarationBlock Declarations, RuleScope Scope);

/// <summary>The URL is absolute. The layers are those that the sheet names before this rule.</summary>
internal sealed record ImportRule(string Url, RuleScope Scope, int LayersBefore);

/// <summary>An <c>@property</c> rule.</summary>
internal sealed record PropertyRule(string Name, bool Inherits, Token[]? InitialValue);

/// <summary>An <c>@keyframes</c> rule, of which a still picture needs only the last frame.</summary>
internal sealed record KeyframesRule(string Name, DeclarationBlock LastFrame, RuleScope Scope);

/// <summary>A parsed sheet with its nesting flattened. It never changes, so pages and threads may share it.</summary>
internal sealed record StyleSheet(
    IReadOnlyList<ImportRule> Imports,
    IReadOnlyList<StyleRule> Rules,
    IReadOnlyList<RuleScope> Layers,
    IReadOnlyList<(FontFaceRule Face, RuleScope Scope)> FontFaces,
    IReadOnlyList<PropertyRule> Properties,
    IReadOnlyList<KeyframesRule> Keyframes)
{
    /// <summary>
    /// Never fails: what is not understood is skipped. Quirks mode admits lengths without a unit and colours without a hash.
    /// </summary>
    public static StyleSheet Parse(string text, string baseUrl, bool quirks = false) =>
        new StyleSheetParser(new SheetContext(baseUrl, quirks)).Parse(text);
}
