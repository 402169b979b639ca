using ActorStack.Pages.Forms;
using ActorStack.Pages.Scripts;
using AngleSharp.Dom;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime.Descriptors;

namespace ActorStack.Pages.Dom;

/// <summary>What scripts hold of a node, with the state that the node has only in a live document.</summary>
internal class JsNode(ScriptWindow window, INode node) : JsTarget(window)
{
    private Dictionary<string, JsValue>? _kept;

    public INode Node => node;

    /// <summary>Where it last was among its siblings. AngleSharp would search for it at each step.</summary>
    public int IndexHint { get; set; }

    /// <summary>Of a script: it has been run, or never will be.</summary>
    public bool HasStarted { get; set; }

    /// <summary>Of an inserted script: <c>async</c> was set to false.</summary>
    public bool KeepsOrder { get; set; }

    /// <summary>Of a shadow root.</summary>
    public bool IsClosed { get; set; }

    /// <summary>Of a shadow root: markup made it, so <c>attachShadow</c> may take it over once.</summary>
    public bool IsDeclared { get; set; }

    /// <summary>Of a text field.</summary>
    public (int Start, int End)? Selection { get; set; }

    /// <summary>Of a control: what <c>setCustomValidity</c> was given.</summary>
    public string CustomError { get; set; } = "";

    public bool IsBeingClicked { get; set; }

    public CustomDefinition? Definition { get; set; }

    public List<MutationObservers.Registration>? Registrations { get; set; }

    public static JsNode For(ScriptWindow window, INode node)
    {
        var name = node switch
        {
            IElement element => HtmlApi.InterfaceOf(element),
            IText => "Text",
            IComment => "Comment",
            IShadowRoot => "ShadowRoot",
            IDocumentFragment => "DocumentFragment",
            AngleSharp.Html.Dom.IHtmlDocument => "HTMLDocument",
            IDocument => "XMLDocument",
            IDocumentType => "DocumentType",
            IProcessingInstruction => "ProcessingInstruction",
            _ => "Node",
        };
        var wrapper =
            name is "HTMLFormElement" or "HTMLSelectElement" or "HTMLDocument" ? new WithNames(window, node) : new JsNode(window, node);
        wrapper.Prototype = window.Bindings.Prototype(name);
        return wrapper;
    }

    /// <summary>The object that a property such as <c>style</c> gives every time.</summary>
    public JsValue Keep(string name, Func<JsNode, JsValue> make) =>
        (_kept ??= []).TryGetValue(name, out var kept) ? kept : _kept[name] = make(this);

    /// <summary>A form has its controls as properties, a select its options, and a document its named forms and images.</summary>
    private sealed class WithNames(ScriptWindow window, INode node) : JsNode(window, node)
    {
        public override JsValue Get(JsValue property, JsValue receiver) =>
            base.Get(property, receiver) is var value && value is not JsUndefined || property is JsSymbol
                ? value
                : Find(property.ToString());

        private JsValue Find(string name)
        {
            if (name.StartsWith("__", StringComparison.Ordinal))
            {
                return Undefined;
            }

            var members = Node is IDocument
                ? NamedElements.Find(Window, Node, name).Where(found => found.LocalName is "form" or "img" or "embed" or "object")
                : Node is IElement { LocalName: "form" } form ? Controls.Of(form) : Controls.OptionsOf((IElement)Node);
            List<IElement> found = int.TryParse(name, out var index)
                ? [.. members.Skip(index).Take(1)]
                : [.. members.Where(each => Collections.IsNamed(each, name))];
            return found switch { [] => Undefined, [var one] => Window.Wrap(one), _ => Collections.Fixed(Window, found, "RadioNodeList") };
        }
    }
}

/// <summary>Makes elements with an id, and frames, properties of the window.</summary>
internal sealed class NamedElements(ScriptWindow window) : ObjectInstance(window.Engine)
{
    public static IEnumerable<IElement> Find(ScriptWindow window, INode root, string name) =>
        root == window.Document ? window.Names.Find(name) : Tree.Inclusive(root).Where(element => Collections.IsNamed(element, name));

    public override PropertyDescriptor GetOwnProperty(JsValue property)
    {
        var name = property is JsSymbol ? "" : property.ToString();
        var value = WindowApi.FindFrame(window, name) is { } frame ? window.Frames.ProxyOf(frame)
            : window.Names.Find(name).FirstOrDefault(found => found.Id == name || found.LocalName is "form" or "img") is { } element
                ? window.Wrap(element)
            : null;
        return value is null
            ? PropertyDescriptor.Undefined
            : new PropertyDescriptor(value, PropertyFlag.Configurable | PropertyFlag.Writable);
    }
}
