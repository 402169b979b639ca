using AngleSharp.Dom;

namespace ActorStack.Pages.Dom;

/// <summary>
/// A document's elements by id and by name. Elements are only ever added; those that no longer fit are dropped when asked for.
/// </summary>
internal sealed class NameIndex(IDocument document)
{
    private readonly Dictionary<string, List<IElement>> _elements = [];

    public void Add(IElement element)
    {
        Add(element.GetAttribute("id"), element);
        Add(element.GetAttribute("name"), element);
    }

    /// <summary>In tree order.</summary>
    public IReadOnlyList<IElement> Find(string name)
    {
        if (!_elements.TryGetValue(name, out var found))
        {
            return [];
        }

        found.RemoveAll(element => !Collections.IsNamed(element, name) || Tree.RootOf(element) != document);
        return found.Count < 2 ? found : _elements[name] =
            [.. Tree.Inclusive(document).Where(element => Collections.IsNamed(element, name))];
    }

    private void Add(string? name, IElement element)
    {
        if (!string.IsNullOrEmpty(name) && !_elements.TryAdd(name, [element]))
        {
            _elements[name].Add(element);
        }
    }
}
