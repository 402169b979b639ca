using ActorStack.Pages.Documents;
using ActorStack.Pages.Scripts;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;

namespace ActorStack.Pages.Dom;

/// <summary>Walks and changes the DOM. Every change that a script makes passes here, so that all who care hear of it.</summary>
internal static class Tree
{
    public static INode RootOf(INode node)
    {
        while (node.Parent is { } parent)
        {
            node = parent;
        }

        return node;
    }

    public static bool IsConnected(INode node) =>
        RootOf(node) is var root && (root is IShadowRoot shadow ? IsConnected(shadow.Host) : root is IDocument);

    public static bool Contains(INode outer, INode? inner)
    {
        while (inner is not null && inner != outer)
        {
            inner = inner.Parent;
        }

        return inner is not null;
    }

    public static IDocument DocumentOf(INode node) => node as IDocument ?? node.Owner!;

    /// <summary>What holds a node's markup: a template's content, and otherwise the node.</summary>
    public static INode ContentOf(INode node) => node is IHtmlTemplateElement template ? template.Content : node;

    public static IEnumerable<IElement> Inclusive(INode root) =>
        root is IElement element ? root.ElementsInOrder().Prepend(element) : root.ElementsInOrder();

    public static IEnumerable<IElement> WithShadows(INode root) =>
        Inclusive(root).SelectMany(element => element.ShadowRoot is { } shadow ? WithShadows(shadow).Prepend(element) : [element]);

    public static IElement? SlotOf(INode node) => node is IElement or IText && node.ParentElement?.ShadowRoot is { } shadow
        ? shadow.ElementsInOrder().FirstOrDefault(slot => slot.LocalName == "slot" && NameIn(slot, "name") == NameIn(node, "slot"))
        : null;

    public static List<INode> AssignedTo(IElement slot) => RootOf(slot) is IShadowRoot shadow
        ? [.. shadow.Host.ChildNodes.Where(child => NameIn(child, "slot") == NameIn(slot, "name") && SlotOf(child) == slot)]
        : [];

    public static int IndexOf(ScriptWindow window, INode node)
    {
        var (siblings, wrapper) = (node.Parent!.ChildNodes, window.Tab.Wrappers.GetValueOrDefault(node));
        for (var (hint, distance) = (Math.Min(wrapper?.IndexHint ?? 0, siblings.Length - 1), 0); ; distance++)
        {
            var index = hint >= distance && siblings[hint - distance] == node ? hint - distance
                : hint + distance < siblings.Length && siblings[hint + distance] == node ? hint + distance
                : -1;
            if (index >= 0)
            {
                wrapper?.IndexHint = index;
                return index;
            }
        }
    }

    /// <summary>The first child from <paramref name="index"/> on in a direction, or the first that is an element.</summary>
    public static INode? Child(ScriptWindow window, INode parent, int index, int step, bool isElement)
    {
        for (var children = parent.ChildNodes; index >= 0 && index < children.Length; index += step)
        {
            if (!isElement || children[index] is IElement)
            {
                window.Wrap(children[index]).IndexHint = index;
                return children[index];
            }
        }

        return null;
    }

    public static INode? Sibling(ScriptWindow window, INode node, int step, bool isElement = false) =>
        node.Parent is { } parent ? Child(window, parent, IndexOf(window, node) + step, step, isElement) : null;

    public static JsNode AttachShadow(ScriptWindow window, IElement host, string mode)
    {
        var shadow = window.Wrap(host.AttachShadow(ShadowRootMode.Open));
        shadow.IsClosed = mode == "closed";
        window.Tab.Version++;
        return shadow;
    }

    // https://dom.spec.whatwg.org/#concept-node-pre-insert
    public static INode Insert(ScriptWindow window, INode parent, INode node, INode? before)
    {
        if (parent is not (IElement or IDocumentFragment or IDocument) || node is IDocument || Contains(node, parent))
        {
            throw window.Error("HierarchyRequestError", "The node cannot be inserted there.");
        }

        if (before is not null && before.Parent != parent)
        {
            throw window.Error("NotFoundError", "The node to insert before is not a child of this node.");
        }

        before = before == node ? Sibling(window, node, 1) : before;
        Add(window, parent, Take(window, node), before, []);
        return node;
    }

    public static void Remove(ScriptWindow window, INode node)
    {
        if (node.Parent is { } parent)
        {
            var index = IndexOf(window, node);
            ((Node)parent).RemoveNode(index, (Node)node);
            Changed(window, parent, [], [node], index);
        }
    }

    public static void ReplaceAll(ScriptWindow window, INode parent, IEnumerable<INode> nodes)
    {
        List<INode> added = [.. nodes.SelectMany(node => Contains(node, parent)
            ? throw window.Error("HierarchyRequestError", "A node cannot contain itself.")
            : Take(window, node))];
        Add(window, parent, added, null, DetachChildren(parent));
    }

    public static void SetText(ScriptWindow window, INode node, string text)
    {
        if (node is ICharacterData data)
        {
            var old = data.Data;
            data.Data = text;
            Owner(window, node).Observers.NoticeData(node, old);
            window.Tab.Version++;
        }
        else if (node is IElement or IDocumentFragment)
        {
            ReplaceAll(window, node, text.Length == 0 ? [] : [node.Owner!.CreateTextNode(text)]);
        }
    }

    /// <summary>Sets an attribute, or with null removes it.</summary>
    public static void SetAttribute(ScriptWindow window, IElement element, string name, string? value, string? space = null)
    {
        name = space is null && element is IHtmlElement ? name.ToLowerInvariant() : name;
        var (prefix, local) = space is not null && name.Split(':', 2) is [var before, var after] ? (before, after) : (null, name);
        var attribute = space is null ? element.Attributes.GetNamedItem(name) : element.Attributes.GetNamedItem(space, local);
        var old = attribute?.Value;
        if (value is null && attribute is null)
        {
            return;
        }

        if (value is null)
        {
            element.Attributes.RemoveNamedItem(attribute!.Name);
        }
        else if (attribute is null)
        {
            element.Attributes.SetNamedItemWithNamespaceUri(new Attr(prefix, local, value, space));
        }
        else
        {
            attribute.Value = value;
        }

        window.Tab.Version++;
        Owner(window, element).Observers.NoticeAttribute(element, local, old);
        Reactions.ToAttribute(window, element, local, old, value);
    }

    /// <summary>For the parser: takes a node out, and nobody hears of it.</summary>
    public static void Detach(INode node) => ((Node)node.Parent!).RemoveNode(node.Parent.ChildNodes.Index(node), (Node)node);

    public static List<INode> DetachChildren(INode parent)
    {
        List<INode> children = [.. parent.ChildNodes];
        for (var i = children.Count - 1; i >= 0; i--)
        {
            ((Node)parent).RemoveNode(i, (Node)children[i]);
        }

        return children;
    }

    private static string NameIn(INode node, string attribute) => (node as IElement)?.GetAttribute(attribute) ?? "";

    private static ScriptWindow Owner(ScriptWindow caller, INode node) =>
        node.Owner == caller.Document ? caller : caller.Tab.WindowOf(node) ?? caller;

    private static List<INode> Take(ScriptWindow window, INode node)
    {
        if (node is not IDocumentFragment)
        {
            Remove(window, node);
            return [node];
        }

        var children = DetachChildren(node);
        Changed(window, node, [], children, 0);
        return children;
    }

    private static void Add(ScriptWindow window, INode parent, List<INode> nodes, INode? before, List<INode> removed)
    {
        var (document, start) = (DocumentOf(parent), before?.Parent == parent ? IndexOf(window, before) : parent.ChildNodes.Length);
        for (var i = 0; i < nodes.Count; i++)
        {
            if (nodes[i].Parent is not null)
            {
                throw window.Error("HierarchyRequestError", "The node was put elsewhere while it was being moved.");
            }

            ((Node)parent).InsertNode(start + i, (Node)(nodes[i].Owner == document ? nodes[i] : document.Adopt(nodes[i])));
            window.Tab.Wrappers.GetValueOrDefault(nodes[i])?.IndexHint = start + i;
        }

        Changed(window, parent, nodes, removed, start);
    }

    private static void Changed(ScriptWindow window, INode parent, List<INode> added, List<INode> removed, int index)
    {
        if (added.Count + removed.Count == 0)
        {
            return;
        }

        window.Tab.Version++;
        Owner(window, parent).Observers.NoticeChildren(parent, added, removed, index);
        if (IsConnected(parent) && window.Tab.WindowOf(parent) is { } home)
        {
            Reactions.ToChildren(home, parent, added, removed);
        }
    }
}
