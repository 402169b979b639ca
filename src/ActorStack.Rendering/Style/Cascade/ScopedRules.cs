using ActorStack.Rendering.Css;
using AngleSharp.Dom;

namespace ActorStack.Rendering.Style.Cascade;

/// <summary>
/// The author's rules for the document and for each shadow tree, and the few ways in which they reach one another's elements.
/// </summary>
internal sealed class ScopedRules
{
    private readonly Dictionary<IElement, RuleIndex> _byHost = [];

    public ScopedRules(StyleSheetSets sheets, StyleOptions options)
    {
        Document = new(sheets.Sheets.Where(sheet => sheet.Host is null), sheets.Imports, options);

        // The instances of one component have the same sheets, and share an index.
        var known = new Dictionary<StyleSheet[], RuleIndex>(
            EqualityComparer<StyleSheet[]>.Create((a, b) => a!.SequenceEqual(b!), key => HashCode.Combine(key[0], key[^1])));
        foreach (var tree in sheets.Sheets.Where(sheet => sheet is { Host: not null, Disabled: false }).GroupBy(sheet => sheet.Host!))
        {
            var key = tree.Select(sheet => sheet.Sheet).ToArray();
            if (!known.TryGetValue(key, out var index))
            {
                known[key] = index = new AuthorRules(tree, sheets.Imports, options).Index;
            }

            _byHost[tree.Key] = index;
        }
    }

    public AuthorRules Document { get; }

    public void Match(
        StyledElement element, StyledElement? flatParent, Func<ContainerQuery, StyledElement, bool> holds, List<MatchedBlock> matches)
    {
        IndexOf(element)?.Match(element, holds, matches);
        MatchThrough(element.ShadowRoot);
        MatchThrough(flatParent?.Assigned is null ? null : flatParent);
        MatchThrough(element.ScopeHost is { } host && element.Has("part") ? host : null);

        void MatchThrough(StyledElement? other)
        {
            if (other is not null)
            {
                IndexOf(other)?.MatchAcross(element, other, matches);
            }
        }
    }

    private RuleIndex? IndexOf(StyledElement element) =>
        element.ScopeHost is { } host ? _byHost.GetValueOrDefault(host.Element) : Document.Index;
}
