using AngleSharp.Dom;

namespace ActorStack.Rendering.Style;

/// <summary>Mirrors the DOM as <see cref="StyledElement"/>s, within the limits and without recursion.</summary>
internal static class StyledTreeBuilder
{
    public static (StyledElement Root, string? Truncation) Build(IElement root, bool quirks, DocumentLimits limits, CancellationToken cancellation)
    {
        var top = new StyledElement(root, null, quirks);
        var open = new Stack<(StyledElement Parent, int Next)>([(top, 0)]);
        var count = 1;
        string? truncation = null;
        while (open.TryPop(out var place))
        {
            cancellation.ThrowIfCancellationRequested();
            var (parent, next) = place;
            var children = parent.Element.ChildNodes;
            while (next < children.Length)
            {
                var node = children[next++];
                if (node.NodeType is NodeType.Text or NodeType.CharacterData && node.TextContent is { Length: > 0 } text)
                {
                    parent.Children.Add(new(null, text));
                }
                else if (node.NodeType == NodeType.Element && parent.Depth + 1 >= limits.MaxDepth)
                {
                    truncation ??= $"elements nested more than {limits.MaxDepth} deep were left out";
                }
                else if (node.NodeType == NodeType.Element)
                {
                    if (++count > limits.MaxElements)
                    {
                        return (top, $"elements after the first {limits.MaxElements} were left out");
                    }

                    open.Push((parent, next));
                    open.Push((new StyledElement((IElement)node, parent, quirks), 0));
                    break;
                }
            }
        }

        return (top, truncation);
    }
}
