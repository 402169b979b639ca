using ActorStack.Pages.Documents;
using ActorStack.Pages.Scripts;
using ActorStack.Rendering;
using AngleSharp.Css.Dom;
using AngleSharp.Css.Parser;
using AngleSharp.Dom;

namespace ActorStack.Pages.Dom;

/// <summary>Finds elements by CSS selectors.</summary>
internal static class Selectors
{
    /// <summary>Pseudo-classes that AngleSharp does not know, and what stands in for each.</summary>
    private static readonly (string Unknown, string Known)[] Substitutes =
        [(":defined", ":not(:not(*))"), (":popover-open", ":not(*)"), (":modal", ":not(*)"), (":autofill", ":not(*)")];

    private static readonly BoundedCache<string, ISelector> Parsed = new(capacity: 256 << 10);

    public static ISelector? TryParse(string text) => Parsed.Find(text)
        ?? (new CssSelectorParser()
            .ParseSelector(Substitutes.Aggregate(text, (all, each) => all.Replace(each.Unknown, each.Known, StringComparison.Ordinal)))
            is { } selector && text.Trim().Length > 0 ? Parsed.Add(text, selector, text.Length) : null);

    public static ISelector Parse(ScriptWindow window, string text) =>
        TryParse(text) ?? throw window.Error("SyntaxError", $"'{text}' is not a valid selector.");

    public static IEnumerable<IElement> FindAll(ScriptWindow window, INode root, string text)
    {
        var (selector, scope) = (Parse(window, text), root as IElement ?? (root as IDocument)?.DocumentElement);
        return root.ElementsInOrder().Where(element => selector.Match(element, scope));
    }

    /// <summary>
    /// What a person would take the selector to mean: a match in the document, its shadow trees or its frames, and a shown one first.
    /// </summary>
    public static IElement? FindAnywhere(ScriptWindow top, string text)
    {
        var selector = Parse(top, text);
        var matches = top.Tab.Windows.SelectMany(window => Tree.WithShadows(window.Document)
            .Where(element => selector.Match(element, null)).Select(element => (window, element))).ToList();
        return (matches.Count < 2 ? null : matches.Find(match => match.window.Layout.IsRendered(match.element)).element)
            ?? matches.FirstOrDefault().element;
    }
}
