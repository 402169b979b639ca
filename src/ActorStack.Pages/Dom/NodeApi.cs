using ActorStack.Pages.Documents;
using ActorStack.Pages.Scripts;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using Jint.Runtime;

namespace ActorStack.Pages.Dom;

/// <summary><c>Node</c>, its small kinds, and the members that parents and children share.</summary>
internal static class NodeApi
{
    public static IEnumerable<WebInterface> Interfaces() =>
    [
        BaseNode(),
        new WebInterface("CharacterData", "Node").AsChild()
            .Property("data", call => call.NodeAs<ICharacterData>().Data, call => Tree.SetText(call.Window, call.Node, call.Content(0)))
            .Property("length", call => call.NodeAs<ICharacterData>().Length),
        new WebInterface("Text", "CharacterData") { Construct = Maker((document, text) => document.CreateTextNode(text)) }
            .Property("assignedSlot", call => Tree.SlotOf(call.Node)),
        new WebInterface("Comment", "CharacterData") { Construct = Maker((document, text) => document.CreateComment(text)) },
        new WebInterface("CDATASection", "Text"),
        new WebInterface("ProcessingInstruction", "CharacterData").Property("target", call => call.Node.NodeName),
        new WebInterface("DocumentType", "Node").AsChild()
            .Property("name", call => call.Node.NodeName)
            .Property("publicId", call => call.NodeAs<IDocumentType>().PublicIdentifier)
            .Property("systemId", call => call.NodeAs<IDocumentType>().SystemIdentifier),
        new WebInterface("DocumentFragment", "Node") { Construct = Maker((document, _) => document.CreateDocumentFragment()) }.AsParent()
            .Method("getElementById", call => ById(call.Window, call.Node, call.Text(0))),
        new WebInterface("ShadowRoot", "DocumentFragment").WithInnerHtml()
            .Property("host", call => call.NodeAs<IShadowRoot>().Host)
            .Property("mode", call => call.Wrapper.IsClosed ? "closed" : "open")
            .Property("activeElement", call => call.Home.Focus.SeenFrom(call.Node)),
    ];

    public static IElement? ById(ScriptWindow window, INode root, string id) =>
        NamedElements.Find(window, root, id).FirstOrDefault(element => element.GetAttribute("id") == id);

    public static WebInterface WithInnerHtml(this WebInterface target) => target
        .Property("innerHTML", call => Markup.Inner(call.Window, call.Node), SetInnerHtml)
        .Method("getHTML", call => Markup.Inner(call.Window, call.Node))
        .Command("setHTMLUnsafe", SetInnerHtml);

    public static WebInterface AsParent(this WebInterface target) => target
        .Property("children", call =>
            call.Wrapper.Keep("children", parent => Collections.Live(parent.Window, parent.Node.ChildNodes.OfType<IElement>)))
        .Property("childElementCount", call => call.Node.ChildNodes.Count(child => child is IElement))
        .Property("firstElementChild", call => Tree.Child(call.Window, call.Node, 0, 1, isElement: true))
        .Property("lastElementChild", call => Tree.Child(call.Window, call.Node, call.Node.ChildNodes.Length - 1, -1, isElement: true))
        .Command("append", call => Tree.Insert(call.Window, call.Node, Gather(call), null))
        .Command("prepend", call => Tree.Insert(call.Window, call.Node, Gather(call), call.Node.FirstChild))
        .Command("replaceChildren", call => Tree.ReplaceAll(call.Window, call.Node, [Gather(call)]))
        .Method("querySelector", call => Selectors.FindAll(call.Window, call.Node, call.Text(0)).FirstOrDefault())
        .Method("querySelectorAll", call => Collections.Fixed(call.Window, Selectors.FindAll(call.Window, call.Node, call.Text(0))));

    public static WebInterface WithSearches(this WebInterface target) => target
        .Method("getElementsByTagName", call => ByTag(call, call.Text(0)))
        .Method("getElementsByTagNameNS", call => ByTag(call, call.Text(1)))
        .Method("getElementsByClassName", call => call.Text(0).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) is var names
            ? Search(call, element => names.Length > 0 && element.HasAttribute("class") && names.All(element.ClassList.Contains))
            : null);

    public static WebInterface AsChild(this WebInterface target) => target
        .Property("nextElementSibling", call => Tree.Sibling(call.Window, call.Node, 1, isElement: true))
        .Property("previousElementSibling", call => Tree.Sibling(call.Window, call.Node, -1, isElement: true))
        .Command("remove", call => Tree.Remove(call.Window, call.Node))
        .Command("before", call => PutBeside(call, isAfter: false, replaces: false))
        .Command("after", call => PutBeside(call, isAfter: true, replaces: false))
        .Command("replaceWith", call => PutBeside(call, isAfter: true, replaces: true));

    public static object Search(Call call, Func<IElement, bool> isWanted)
    {
        var root = call.Node;
        return Collections.Live(call.Window, () => root.ElementsInOrder().Where(isWanted));
    }

    /// <summary>A copy. Scripts that have run stay spent in it, and custom elements stay custom.</summary>
    public static INode Clone(ScriptWindow window, INode node, bool isDeep)
    {
        var copy = node.Clone(isDeep);
        foreach (var (original, twin) in Tree.Inclusive(node).Zip(Tree.Inclusive(copy)).ToList())
        {
            if (window.Tab.Wrappers.GetValueOrDefault(original) is { HasStarted: true } or { Definition: not null })
            {
                window.Wrap(twin).HasStarted = true;
                window.CustomElements.TryUpgrade(twin);
            }
        }

        return copy;
    }

    private static Func<Call, JsNode> Maker(Func<IDocument, string, INode> make) =>
        call => call.Window.Wrap(make(call.Window.Document, call.OptionalText(0) ?? ""));

    private static WebInterface BaseNode() => new WebInterface("Node", "EventTarget")
        .Numbered(
            "ELEMENT_NODE ATTRIBUTE_NODE TEXT_NODE CDATA_SECTION_NODE ENTITY_REFERENCE_NODE ENTITY_NODE PROCESSING_INSTRUCTION_NODE " +
            "COMMENT_NODE DOCUMENT_NODE DOCUMENT_TYPE_NODE DOCUMENT_FRAGMENT_NODE",
            index => index + 1)
        .Numbered(
            "DOCUMENT_POSITION_DISCONNECTED DOCUMENT_POSITION_PRECEDING DOCUMENT_POSITION_FOLLOWING DOCUMENT_POSITION_CONTAINS " +
            "DOCUMENT_POSITION_CONTAINED_BY DOCUMENT_POSITION_IMPLEMENTATION_SPECIFIC",
            index => 1 << index)
        .Property("nodeType", call => (int)call.Node.NodeType)
        .Property("nodeName", call => call.Node is IShadowRoot ? "#document-fragment" : call.Node.NodeName)
        .Property("baseURI", call => call.Home.BaseUrl.Href)
        .Property("isConnected", call => Tree.IsConnected(call.Node))
        .Property("ownerDocument", call => call.Node is IDocument ? null : call.Node.Owner)
        .Property("parentNode", call => call.Node.Parent)
        .Property("parentElement", call => call.Node.Parent as IElement)
        .Property("childNodes", call =>
            call.Wrapper.Keep("childNodes", parent => Collections.Live(parent.Window, () => parent.Node.ChildNodes, "NodeList")))
        .Property("firstChild", call => Tree.Child(call.Window, call.Node, 0, 1, isElement: false))
        .Property("lastChild", call => Tree.Child(call.Window, call.Node, call.Node.ChildNodes.Length - 1, -1, isElement: false))
        .Property("nextSibling", call => Tree.Sibling(call.Window, call.Node, 1))
        .Property("previousSibling", call => Tree.Sibling(call.Window, call.Node, -1))
        .Property("nodeValue", call => (call.Node as ICharacterData)?.Data, call => SetText(call, call.Node is ICharacterData))
        .Property("textContent", call => call.Node is IDocument or IDocumentType ? null : call.Node.TextContent, call =>
            SetText(call, true))
        .Method("hasChildNodes", call => call.Node.HasChildNodes)
        .Method("getRootNode", call =>
            call.Flag(0, "composed") && Tree.IsConnected(call.Node) ? Tree.DocumentOf(call.Node) : Tree.RootOf(call.Node))
        .Method("contains", call => Tree.Contains(call.Node, call.OptionalNode(0)))
        .Method("isSameNode", call => call.Node == call.OptionalNode(0))
        .Method("isEqualNode", call => call.OptionalNode(0) is { } other && call.Node.Equals(other))
        .Method("compareDocumentPosition", call => Compare(call.Window, call.Node, call.NodeAt(0)))
        .Method("cloneNode", call => Clone(call.Window, call.Node, call.Flag(0)))
        .Method("appendChild", call => Tree.Insert(call.Window, call.Node, call.NodeAt(0), null))
        .Method("insertBefore", call => Tree.Insert(call.Window, call.Node, call.NodeAt(0), call.OptionalNode(1)))
        .Method("removeChild", call => RemoveChild(call, call.NodeAt(0)))
        .Method("replaceChild", call => Tree.Insert(call.Window, call.Node, call.NodeAt(0), call.NodeAt(1)) == call.NodeAt(1)
            ? call[1]
            : RemoveChild(call, call.NodeAt(1)))
        .Command("normalize", call =>
        {
            call.Node.Normalize();
            call.Window.Tab.Version++;
        });

    private static object ByTag(Call call, string tag) => Search(call, element =>
        tag == "*" || tag.Equals(element.LocalName, element is IHtmlElement ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal)
            || tag == element.NodeName);

    private static void SetText(Call call, bool isSettable)
    {
        if (isSettable)
        {
            Tree.SetText(call.Window, call.Node, call.OptionalText(0) ?? "");
        }
    }

    private static void SetInnerHtml(Call call)
    {
        var fragment = Markup.ParseInert(call.Window, call.Content(0), call.Node);
        Tree.ReplaceAll(call.Window, Tree.ContentOf(call.Node), [fragment]);
        if (call.Node is not IHtmlTemplateElement && !Tree.IsConnected(call.Node))
        {
            call.Window.Tab.WindowOf(call.Node)?.CustomElements.UpgradeAll(call.Node);
        }
    }

    private static INode RemoveChild(Call call, INode child)
    {
        Tree.Remove(call.Window, child.Parent == call.Node
            ? child
            : throw call.Window.Error("NotFoundError", "The node is not a child of this node."));
        return child;
    }

    private static INode Gather(Call call)
    {
        var (window, document) = (call.Window, Tree.DocumentOf(call.Node));
        var nodes = Array.ConvertAll(call.Arguments, value =>
            (value as JsNode)?.Node ?? document.CreateTextNode(TypeConverter.ToString(value)));
        return nodes is [var one] ? one : nodes.Aggregate(document.CreateDocumentFragment(), (fragment, node) =>
            (IDocumentFragment)Tree.Insert(window, fragment, node, null).Parent!);
    }

    private static void PutBeside(Call call, bool isAfter, bool replaces)
    {
        if (call.Node.Parent is not { } parent)
        {
            return;
        }

        var (window, given) = (call.Window, call.Arguments.OfType<JsNode>().Select(each => each.Node).ToList());
        var next = isAfter ? Tree.Sibling(window, call.Node, 1) : call.Node;
        while (next is not null && given.Contains(next))
        {
            next = Tree.Sibling(window, next, 1);
        }

        var node = Gather(call);
        if (replaces && !given.Contains(call.Node))
        {
            Tree.Remove(window, call.Node);
        }

        Tree.Insert(window, parent, node, next);
    }

    private static int Compare(ScriptWindow window, INode node, INode other)
    {
        var (mine, theirs) = (Line(node), Line(other));
        var shared = mine.Zip(theirs).TakeWhile(pair => pair.First == pair.Second).Count();
        return node == other ? 0
            : shared == 0 ? 1 | 32 | (node.GetHashCode() < other.GetHashCode() ? 4 : 2)
            : shared == mine.Count ? 16 | 4
            : shared == theirs.Count ? 8 | 2
            : Tree.IndexOf(window, mine[shared]) < Tree.IndexOf(window, theirs[shared]) ? 4 : 2;

        static List<INode> Line(INode node) => [.. node.GetInclusiveAncestors().Reverse()];
    }
}
