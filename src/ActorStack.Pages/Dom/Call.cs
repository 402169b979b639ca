using ActorStack.Pages.Scripts;
using AngleSharp.Dom;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace ActorStack.Pages.Dom;

/// <summary>A script's call of a member, with its arguments converted as Web IDL says.</summary>
internal readonly struct Call(ScriptWindow window, JsValue self, JsValue[] arguments)
{
    /// <summary>The window that the function belongs to.</summary>
    public ScriptWindow Window => window;

    public JsValue Self => self;

    /// <summary>Jint uses the array again, so nothing may read an argument after the call has returned.</summary>
    public JsValue[] Arguments => arguments;

    public JsNode Wrapper => As<JsNode>();

    public INode Node => Wrapper.Node;

    public IElement Element => NodeAs<IElement>();

    /// <summary>The window that shows the node, which is another one after the node was moved into a frame.</summary>
    public ScriptWindow Home => window.Tab.WindowOf(Node) ?? window;

    public JsValue this[int index] => index < arguments.Length ? arguments[index] : JsValue.Undefined;

    public T As<T>()
        where T : class => self as T ?? throw window.Error("TypeError", "Illegal invocation");

    public T NodeAs<T>()
        where T : class => Node as T ?? throw window.Error("TypeError", "Illegal invocation");

    public bool Has(int index) => !this[index].IsUndefined();

    public string Text(int index) => TypeConverter.ToString(this[index]);

    public string? OptionalText(int index) => this[index].IsNull() || !Has(index) ? null : Text(index);

    /// <summary>Text where null means none, as for <c>innerHTML</c>.</summary>
    public string Content(int index) => this[index].IsNull() ? "" : Text(index);

    public double Number(int index) => TypeConverter.ToNumber(this[index]) is var number && double.IsFinite(number) ? number : 0;

    public int Integer(int index) => TypeConverter.ToInt32(this[index]);

    public bool Flag(int index) => TypeConverter.ToBoolean(this[index]);

    public JsValue Option(int index, string name) => this[index] is ObjectInstance options ? options.Get(name) : JsValue.Undefined;

    public bool Flag(int index, string name) => TypeConverter.ToBoolean(Option(index, name));

    public INode NodeAt(int index) =>
        (this[index] as JsNode)?.Node ?? throw window.Error("TypeError", $"Argument {index + 1} is not a Node.");

    public INode? OptionalNode(int index) => this[index].IsNull() || !Has(index) ? null : NodeAt(index);

    public IElement ElementAt(int index) =>
        NodeAt(index) as IElement ?? throw window.Error("TypeError", $"Argument {index + 1} is not an Element.");

    public static IEnumerable<JsValue> Items(JsValue list) => list is ObjectInstance items
        ? Enumerable.Range(0, TypeConverter.ToInt32(items.Get("length"))).Select(index => items.Get(index))
        : [];
}
