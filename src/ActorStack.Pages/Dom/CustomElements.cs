using ActorStack.Pages.Scripts;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using Jint;
using Jint.Native;
using Jint.Native.Object;

namespace ActorStack.Pages.Dom;

/// <summary>A custom element's class. <paramref name="Tag"/> differs from its name for one that extends a built-in element.</summary>
internal sealed record CustomDefinition(string Name, string Tag, JsValue Class, Dictionary<string, JsValue> Callbacks,
    HashSet<string> Observed)
{
    /// <summary>The elements that are being upgraded, which their constructors' <c>super()</c> gives.</summary>
    public Stack<JsNode> Upgrading { get; } = [];
}

/// <summary>A window's registry of custom elements.</summary>
internal sealed class CustomElements(ScriptWindow window)
{
    private static readonly string[] CallbackNames = ["connectedCallback", "disconnectedCallback", "attributeChangedCallback"];

    private readonly Dictionary<string, CustomDefinition> _definitions = [];

    public JsValue Registry => field ??= new JsObject(window.Engine) { Prototype = window.Bindings.Prototype("CustomElementRegistry") };

    public static IEnumerable<WebInterface> Interfaces() =>
    [
        new WebInterface("CustomElementRegistry")
            .Command("define", call => call.Window.CustomElements.Define(call))
            .Method("get", call => call.Window.CustomElements._definitions.GetValueOrDefault(call.Text(0))?.Class ?? JsValue.Undefined)
            .Method("getName", call => call.Window.CustomElements.Of(call[0])?.Name)
            .Command("upgrade", call => call.Window.CustomElements.UpgradeAll(call.NodeAt(0))),
    ];

    /// <summary>The constructor of every HTML element interface.</summary>
    public static ObjectInstance Construct(Call call)
    {
        var definition = call.Window.CustomElements.Of(call.Self) ?? throw call.Window.Error("TypeError", "Illegal constructor");
        var element =
            definition.Upgrading.TryPop(out var waiting) ? waiting : call.Window.Wrap(call.Window.Document.CreateElement(definition.Tag));
        element.Definition = definition;
        return element;
    }

    public void UpgradeAll(INode root)
    {
        if (_definitions.Count > 0)
        {
            Tree.WithShadows(root).ToList().ForEach(element => TryUpgrade(element));
        }
    }

    public bool TryUpgrade(IElement element, string? name = null)
    {
        if (_definitions.Count == 0 || element is not IHtmlElement
            || !_definitions.TryGetValue(name ?? element.GetAttribute("is") ?? element.LocalName, out var definition)
            || definition.Tag != element.LocalName || window.Wrap(element) is not { Definition: null } wrapper)
        {
            return false;
        }

        var (attributes, wasConnected) =
            (element.Attributes.Select(each => (each.LocalName, each.Value)).ToList(), Tree.IsConnected(element));
        wrapper.Definition = definition;
        window.Run(() =>
        {
            definition.Upgrading.Push(wrapper);
            window.Engine.Construct(definition.Class);
            foreach (var (attribute, value) in attributes.Where(each => definition.Observed.Contains(each.LocalName)))
            {
                Notify(element, "attributeChangedCallback", attribute, null, value, null);
            }

            Notify(element, wasConnected ? "connectedCallback" : "");
        });
        definition.Upgrading.Clear();
        return true;
    }

    public void Notify(IElement element, string callback, params string?[] arguments)
    {
        if (window.Tab.Wrappers.GetValueOrDefault(element) is { Definition: { } definition } wrapper
            && definition.Callbacks.TryGetValue(callback, out var function))
        {
            window.Invoke(function, wrapper, [.. arguments.Select(window.Bindings.ToScript)]);
        }
    }

    private CustomDefinition? Of(JsValue constructor) =>
        _definitions.Values.FirstOrDefault(known => ReferenceEquals(known.Class, constructor));

    private void Define(Call call)
    {
        var (name, constructor) =
            (call.Text(0), call[1].IsCallable() ? call[1] : throw window.Error("TypeError", "Argument 2 is not a class."));
        if (name is not [>= 'a' and <= 'z', ..] || !name.Contains('-', StringComparison.Ordinal) || name.Any(char.IsAsciiLetterUpper))
        {
            throw window.Error("SyntaxError", $"\"{name}\" is not a valid custom element name.");
        }

        if (_definitions.ContainsKey(name) || Of(constructor) is not null)
        {
            throw window.Error("NotSupportedError", $"\"{name}\" or its class has already been defined.");
        }

        var prototype = constructor.Get("prototype");
        _definitions[name] = new CustomDefinition(
            name,
            call.Option(2, "extends") is JsString tag ? tag.ToString() : name,
            constructor,
            CallbackNames.Select(each => (each, Function: prototype.Get(each))).Where(each => each.Function.IsCallable()).ToDictionary(),
            [.. Call.Items(window.Bindings.CallLibrary("$toArray", constructor.Get("observedAttributes")))
                .Select(each => each.ToString())]);
        UpgradeAll(window.Document);
        window.Bindings.CallLibrary("$defined", name, constructor);
    }
}
