using ActorStack.Pages.Scripts;
using AngleSharp.Dom;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime.Descriptors;

namespace ActorStack.Pages.Dom;

/// <summary><c>NodeList</c> and <c>HTMLCollection</c>.</summary>
internal static class Collections
{
    public static IEnumerable<WebInterface> Interfaces() =>
    [
        Indexed("NodeList"), Indexed("HTMLCollection").Method("namedItem", call => call.As<JsList>().Named(call.Text(0))),
        new("RadioNodeList", "NodeList"), new("HTMLOptionsCollection", "HTMLCollection"),
        new("HTMLFormControlsCollection", "HTMLCollection"),
    ];

    public static bool IsNamed(IElement element, string name) => element.GetAttribute("id") == name || element.GetAttribute("name") == name;

    public static JsValue Fixed(ScriptWindow window, IEnumerable<INode> nodes, string name = "NodeList")
    {
        List<INode> list = [.. nodes];
        return new JsList(window, name, () => list);
    }

    /// <summary>A list that is worked out again when it is read after a change.</summary>
    public static JsValue Live(ScriptWindow window, Func<IEnumerable<INode>> find, string name = "HTMLCollection")
    {
        var (version, list) = (-1L, new List<INode>());
        return new JsList(window, name, () =>
            version == window.Tab.Version ? list : ((version, list) = (window.Tab.Version, [.. find()])).list);
    }

    private static WebInterface Indexed(string name) => new WebInterface(name)
        .Property("length", call => (int)call.As<JsList>().Length)
        .Method("item", call => call.As<JsList>().TryGetIndex((uint)call.Integer(0), out var item) ? item : null);

    private sealed class JsList : ArrayLikeObject
    {
        private readonly ScriptWindow _window;
        private readonly Func<List<INode>> _nodes;
        private readonly bool _hasNames;

        public JsList(ScriptWindow window, string name, Func<List<INode>> nodes)
            : base(window.Engine) =>
            (_window, _nodes, _hasNames, Prototype) =
                (window, nodes, name.StartsWith("HTML", StringComparison.Ordinal), window.Bindings.Prototype(name));

        public override uint Length => (uint)_nodes().Count;

        public override bool TryGetIndex(uint index, out JsValue value)
        {
            var nodes = _nodes();
            value = index < nodes.Count ? _window.Wrap(nodes[(int)index]) : Undefined;
            return index < nodes.Count;
        }

        public JsValue? Named(string name) => _nodes().FindAll(node => node is IElement element && IsNamed(element, name)) switch
        {
            [] => null,
            [IElement { LocalName: "input" }, _, ..] group => Fixed(_window, group, "RadioNodeList"),
            [var first, ..] => _window.Wrap(first),
        };

        public override PropertyDescriptor GetOwnProperty(JsValue property) =>
            base.GetOwnProperty(property) is var own && own == PropertyDescriptor.Undefined && _hasNames && property is JsString
            && Prototype?.HasProperty(property) != true && Named(property.ToString()) is { } named
                ? new PropertyDescriptor(named, PropertyFlag.Configurable)
                : own;
    }
}
