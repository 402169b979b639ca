using AngleSharp.Dom;

namespace ActorStack.Rendering.Style;

/// <summary>Mirrors the DOM as <see cref="StyledElement"/>s, within the limits and without recursion.</summary>
internal static class StyledTreeBuilder
{
    public static (StyledElement Root, string? Truncation) Build(
        IElement root, TreeOptions options, DocumentLimits limits, CancellationToken cancellation)
    {
        var top = new StyledElement(root, null, options);
        var open = new Stack<(StyledElement Parent, int Next)>([(top, 0)]);
        var (count, hosts) = (1, new List<StyledElement>());
        string? truncation = null;
        while (open.TryPop(out var place))
        {
            cancellation.ThrowIfCancellationRequested();
            var (parent, next) = place;
            var children = parent.IsShadowRoot ? parent.Element.ShadowRoot!.ChildNodes : parent.Element.ChildNodes;
            if (next == 0 && !parent.IsShadowRoot && parent.Element.ShadowRoot is not null)
            {
                hosts.Add(parent);
                open.Push((parent.AttachShadowRoot(), 0));
            }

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
                    open.Push((new StyledElement((IElement)node, parent, options), 0));
                    break;
                }
            }
        }

        hosts.ForEach(AssignSlots);
        return (top, truncation);
    }

    private static void AssignSlots(StyledElement host)
    {
        var slots = host.ShadowRoot!.Descendants().Where(element => element.Tag == "slot").ToLookup(slot => slot["name"] ?? "");
        foreach (var child in host.Children)
        {
            if (slots[child.Element?["slot"] ?? ""].FirstOrDefault() is { } slot)
            {
                (slot.Assigned ??= []).Add(child);
            }
        }
    }
}
