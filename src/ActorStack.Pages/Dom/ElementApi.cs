using System.Buffers;
using AngleSharp.Dom;
using Jint.Native;

namespace ActorStack.Pages.Dom;

/// <summary><c>Element</c>, and its kinds outside HTML.</summary>
internal static class ElementApi
{
    private static readonly SearchValues<char> NotInNames = SearchValues.Create(" \t\n\f\r/=>\0");

    public static IEnumerable<WebInterface> Interfaces() =>
    [
        new WebInterface("Element", "Node").AsParent().AsChild().WithSearches().WithInnerHtml().WithHandlers(EventApi.ElementEvents)
            .WithAttributes().WithGeometry()
            .Reflect("id className=class slot role? nonce")
            .Property("tagName", call => call.Element.NodeName)
            .Property("localName", call => call.Element.LocalName)
            .Property("namespaceURI", call => call.Element.NamespaceUri)
            .Property("prefix", call => call.Element.Prefix is { Length: > 0 } prefix ? prefix : null)
            .Property("style", call => call.Wrapper.Keep("style", JsStyle.Inline), call =>
                Tree.SetAttribute(call.Window, call.Element, "style", call.Content(0)))
            .Property("outerHTML", call => Markup.Outer(call.Window, call.Node), SetOuterHtml)
            .Property("shadowRoot", call => call.Element.ShadowRoot is { } shadow && !call.Window.Wrap(shadow).IsClosed ? shadow : null)
            .Property("assignedSlot", call => Tree.SlotOf(call.Node))
            .Method("attachShadow", AttachShadow)
            .Method("matches webkitMatchesSelector", call => Selectors.Parse(call.Window, call.Text(0)).Match(call.Element, call.Element))
            .Method("closest", Closest)
            .Method("insertAdjacentElement", call => PutAdjacent(call, _ => call.NodeAt(1)))
            .Command("insertAdjacentText", call => PutAdjacent(call, _ => call.Node.Owner!.CreateTextNode(call.Text(1))))
            .Command("insertAdjacentHTML", call => PutAdjacent(call, parent => Markup.ParseInert(call.Window, call.Text(1), parent)))
            .Command("focus", call => call.Home.Focus.TryMove(call.Element))
            .Command("blur", call => call.Home.Focus.Leave(call.Element)),
        new WebInterface("SVGElement", "Element"), new WebInterface("SVGGraphicsElement", "SVGElement"),
        new WebInterface("MathMLElement", "Element"),
        new WebInterface("SVGSVGElement", "SVGGraphicsElement"), new WebInterface("SVGAElement", "SVGGraphicsElement"),
    ];

    private static WebInterface WithAttributes(this WebInterface target) => target
        .Method("getAttribute", call => call.Element.GetAttribute(call.Text(0)))
        .Method("getAttributeNS", call => call.Element.GetAttribute(Space(call), call.Text(1)))
        .Method("hasAttribute", call => call.Element.HasAttribute(call.Text(0)))
        .Method("hasAttributeNS", call => call.Element.HasAttribute(Space(call), call.Text(1)))
        .Method("hasAttributes", call => call.Element.Attributes.Length > 0)
        .Method("getAttributeNames", call => call.Element.Attributes.Select(attribute => attribute.Name))
        .Command("setAttribute", call => Tree.SetAttribute(call.Window, call.Element, Name(call, 0), call.Text(1)))
        .Command("setAttributeNS", call => Tree.SetAttribute(call.Window, call.Element, Name(call, 1), call.Text(2), Space(call)))
        .Command("removeAttribute", call => Tree.SetAttribute(call.Window, call.Element, call.Text(0), null))
        .Command("removeAttributeNS", call => Tree.SetAttribute(call.Window, call.Element, call.Text(1), null, Space(call)))
        .Method("toggleAttribute", call =>
        {
            var (has, name) = (call.Element.HasAttribute(call.Text(0)), Name(call, 0));
            var wanted = call.Has(1) ? call.Flag(1) : !has;
            if (wanted != has)
            {
                Tree.SetAttribute(call.Window, call.Element, name, wanted ? "" : null);
            }

            return wanted;
        });

    private static WebInterface WithGeometry(this WebInterface target) =>
        "clientWidth clientHeight clientLeft clientTop scrollWidth scrollHeight offsetWidth offsetHeight offsetLeft offsetTop".Split(' ')
            .Aggregate(target, (_, name) => target.Property(name, call => call.Home.Layout.Measure(call.Element, name)))
            .Property("offsetParent", call => call.Home.Layout.OffsetParent(call.Element))
            .Method("checkVisibility", call => call.Home.Layout.IsRendered(call.Element));

    private static string? Space(Call call) => call.OptionalText(0) is { Length: > 0 } space ? space : null;

    private static string Name(Call call, int index) =>
        call.Text(index) is { Length: > 0 } name && !name.AsSpan().ContainsAny(NotInNames)
        ? name
        : throw call.Window.Error("InvalidCharacterError", $"'{call.Text(index)}' is not a valid attribute name.");

    private static object? Closest(Call call)
    {
        var (selector, element) = (Selectors.Parse(call.Window, call.Text(0)), call.Element);
        return element.GetInclusiveAncestors().OfType<IElement>().FirstOrDefault(each => selector.Match(each, element));
    }

    private static JsValue AttachShadow(Call call)
    {
        if (call.Element.ShadowRoot is not { } existing)
        {
            return Tree.AttachShadow(call.Window, call.Element, call.Option(0, "mode").ToString());
        }

        var shadow = call.Window.Wrap(existing);
        if (!shadow.IsDeclared)
        {
            throw call.Window.Error("NotSupportedError", "The element already has a shadow root.");
        }

        shadow.IsDeclared = false;
        Tree.ReplaceAll(call.Window, existing, []);
        return shadow;
    }

    private static void SetOuterHtml(Call call)
    {
        if (call.Node.Parent is { } parent)
        {
            Tree.Insert(call.Window, parent, Markup.ParseInert(call.Window, call.Content(0), parent), call.Node);
            Tree.Remove(call.Window, call.Node);
        }
    }

    private static INode? PutAdjacent(Call call, Func<INode, INode> make)
    {
        var (parent, before) = call.Text(0).ToLowerInvariant() switch
        {
            "beforebegin" => (call.Node.Parent, call.Node),
            "afterbegin" => (call.Node, call.Node.FirstChild),
            "beforeend" => (call.Node, null),
            "afterend" => (call.Node.Parent, Tree.Sibling(call.Window, call.Node, 1)),
            _ => throw call.Window.Error("SyntaxError", $"'{call.Text(0)}' is not a position."),
        };
        return parent is null ? null : Tree.Insert(call.Window, parent, make(parent), before);
    }
}
