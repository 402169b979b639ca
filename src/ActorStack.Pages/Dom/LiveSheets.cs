using ActorStack.Pages.Documents;
using ActorStack.Pages.Loading;
using ActorStack.Pages.Scripts;
using ActorStack.Rendering.Css;
using ActorStack.Rendering.Style;
using AngleSharp.Dom;

namespace ActorStack.Pages.Dom;

/// <summary>
/// The style sheets of a document that scripts are changing. Each is loaded and parsed again only when its source differs.
/// </summary>
internal sealed class LiveSheets(ScriptWindow window)
{
    private readonly SheetLoader _loader = new(window.Tab.Page, window.Parsed);
    private readonly Dictionary<string, Task<StyleSheet?>> _sheets = [];
    private readonly Dictionary<IElement, (string Source, string Text)> _overrides = [];
    private readonly Dictionary<INode, string[]> _adopted = [];

    /// <summary>Gives a <c>style</c> element the rules that a script made through its <c>sheet</c>, until its text changes.</summary>
    public void Override(IElement style, string text)
    {
        _overrides[style] = (style.TextContent, text);
        window.Tab.Version++;
    }

    public void Adopt(INode root, string[] texts)
    {
        _adopted[root] = texts;
        window.Tab.Version++;
    }

    public Task<StyleSheet?> Load(IElement element)
    {
        var isLink = element.LocalName == "link";
        var source = isLink ? window.Resolve(element.GetAttribute("href"))?.Href ?? "" : element.TextContent;
        if (_overrides.TryGetValue(element, out var changed) && changed.Source == source)
        {
            return Parse(changed.Text);
        }

        var key = string.Join(
            ' ', element.LocalName, element.GetAttribute("nonce"), element.GetAttribute("type"), element.HasAttribute("disabled"), source);
        if (!_sheets.TryGetValue(key, out var sheet))
        {
            // The loader goes on reading its element on other threads, and resolves by the base URL that the markup gave.
            var copy = (IElement)element.Clone();
            copy.SetAttribute("href", isLink && element.GetAttribute("href") is { Length: > 0 } ? source : "");
            _sheets[key] = sheet = _loader.LoadAsync(copy, window.Context);
        }

        return sheet;
    }

    /// <summary>The sheets as they are now. It waits for those that are still loading, as a browser does before it measures.</summary>
    public StyleSheetSets Collect()
    {
        var sets = new StyleSheetSets();
        List<(IElement? Owner, INode Root, Task<StyleSheet?> Sheet)> found =
        [
            .. Tree.WithShadows(window.Document)
                .Where(element => element.LocalName == "style" || (element.LocalName == "link" && element.HasLinkType("stylesheet")))
                .Select(element => (element, Tree.RootOf(element), Load(element))),
            .. _adopted.Where(root => Tree.IsConnected(root.Key))
            .SelectMany(root => root.Value.Select(text => ((IElement?)null, root.Key, Parse(text)))),
        ];
        foreach (var (owner, root, load) in found)
        {
            if (window.Tab.Budget.Wait(load) is { } sheet)
            {
                sets.Add(new DocumentSheet(sheet)
                {
                    Host = (root as IShadowRoot)?.Host,
                    Media = owner?.GetAttribute("media"),
                    Title = owner?.GetAttribute("title"),
                    IsAlternate = owner?.HasLinkType("alternate") == true,
                });
            }
        }

        _loader.Imports.ToList().ForEach(import => sets.Imports[import.Url] = import.Sheet);
        return sets;
    }

    private Task<StyleSheet?> Parse(string text) => _sheets.TryGetValue(text, out var sheet)
        ? sheet
        : _sheets[text] = Task.FromResult<StyleSheet?>(StyleSheet.Parse(text, window.BaseUrl.Href, window.Parsed.IsQuirky));
}
