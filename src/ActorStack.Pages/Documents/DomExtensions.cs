using AngleSharp.Dom;

namespace ActorStack.Pages.Documents;

internal static class DomExtensions
{
    public static bool HasLinkType(this IElement link, string type) =>
        link.GetAttribute("rel")?.Split([' ', '\t', '\n', '\f', '\r']).Contains(type, StringComparer.OrdinalIgnoreCase) == true;

    /// <summary>Walks by index, because AngleSharp finds a sibling by searching the parent's children.</summary>
    public static IEnumerable<IElement> ElementsInOrder(this INode root)
    {
        var open = new Stack<(INodeList Nodes, int Next)>([(root.ChildNodes, 0)]);
        while (open.TryPop(out var level))
        {
            for (var (nodes, i) = level; i < nodes.Length;)
            {
                if (nodes[i++] is IElement element)
                {
                    yield return element;
                    open.Push((nodes, i));
                    (nodes, i) = (element.ChildNodes, 0);
                }
            }
        }
    }
}
