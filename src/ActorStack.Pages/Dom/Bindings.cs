using ActorStack.Pages.Scripts;
using AngleSharp.Dom;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Native.Symbol;
using Jint.Runtime.Descriptors;
using Jint.Runtime.Interop;

namespace ActorStack.Pages.Dom;

/// <summary>
/// Makes the web's interfaces in one window's engine, each when it is first used. Nothing is bound by reflection, and a member can
/// return only what <see cref="ToScript"/> lists, so no script ever holds a .NET object.
/// </summary>
internal sealed class Bindings(ScriptWindow window)
{
    private const PropertyFlag Hidden = PropertyFlag.Configurable | PropertyFlag.Writable;

    private static readonly Dictionary<string, WebInterface> Interfaces = new[]
    {
        EventApi.Interfaces(), NodeApi.Interfaces(), ElementApi.Interfaces(), DocumentApi.Interfaces(), HtmlApi.Interfaces(),
        Collections.Interfaces(), MutationObservers.Interfaces(), CustomElements.Interfaces(), JsStyle.Interfaces(),
        [new WebInterface("Window", "EventTarget")],
    }.SelectMany(group => group).ToDictionary(each => each.Name);

    private readonly Dictionary<string, (InterfaceObject Constructor, ObjectInstance Prototype)> _made = [];
    private readonly Dictionary<LibraryFile, ObjectInstance> _exports = [];
    private JsValue _files = JsValue.Undefined;
    private JsObject? _natives;

    public JsValue SyntaxError { get; private set; } = JsValue.Undefined;

    public JsValue EvalError { get; private set; } = JsValue.Undefined;

    public LanguageMends Language { get; } = new(window);

    private Engine Engine => window.Engine;

    /// <summary>The name of an interface as it is spelled, or null if there is none.</summary>
    public static string? Find(string name) =>
        Interfaces.Keys.FirstOrDefault(known => known.Equals(name, StringComparison.OrdinalIgnoreCase));

    public void Install()
    {
        var global = Engine.Global;
        (SyntaxError, EvalError) = (global.Get("SyntaxError"), global.Get("EvalError"));

        // Evaluating a script runs the waiting promise jobs too, so it cannot be left until some script needs a file.
        _files = Engine.Evaluate(LibraryFile.AsFunctions);
        foreach (var name in Interfaces.Keys)
        {
            Engine.Advanced.AddLazyGlobal(name, _ => Make(name).Constructor, Hidden);
        }

        foreach (var name in LibraryFile.ByExport.Keys.Where(name => name[0] != '$'))
        {
            Engine.Advanced.AddLazyGlobal(name, _ => Library(name), Hidden);
        }

        Collation.Install(window);
        Language.Install();
        Define(global, WindowApi.Members);
        var prototype = Prototype("Window");
        prototype.Prototype = new NamedElements(window) { Prototype = prototype.Prototype };
        global.Prototype = prototype;
    }

    public ObjectInstance Prototype(string name) => Make(name).Prototype;

    /// <summary>Something that the part of the platform that is written in JavaScript exports.</summary>
    public JsValue Library(string name)
    {
        var file = LibraryFile.ByExport[name];
        if (!_exports.TryGetValue(file, out var exports))
        {
            if (_natives is null)
            {
                Define(_natives = new JsObject(Engine), Natives.Members);
            }

            _exports[file] = exports = (ObjectInstance)Engine.Call(_files.Get(file.Index), _natives);
        }

        return exports.Get(name);
    }

    public JsValue CallLibrary(string name, params JsValue[] arguments) => Engine.Call(Library(name), arguments);

    public ClrFunction Function(string name, Member body) => new(Engine, name, (self, arguments) =>
    {
        try
        {
            return ToScript(body(new Call(window, self, arguments)));
        }
        catch (DomException error)
        {
            throw window.Error($"{(DomError)error.Code}Error", error.Message);
        }
        catch (Exception error)
            when (error is ArgumentException or InvalidCastException or InvalidOperationException or NullReferenceException)
        {
            throw window.Error("TypeError", $"{name} cannot be used in this way.");
        }
    });

    public JsValue ToScript(object? value) => value switch
    {
        null => JsValue.Null,
        JsValue ready => ready,
        string text => text,
        INode node => window.Wrap(node),
        bool flag => flag,
        int number => number,
        float number => (double)number,
        double number => number,
        byte[] bytes => Engine.Intrinsics.Uint8Array.Construct(bytes),
        ScriptWindow other => window.Frames.ProxyOf(other),
        System.Collections.IEnumerable items => new JsArray(Engine, [.. items.Cast<object?>().Select(ToScript)]),
        _ => throw new NotSupportedException($"{value.GetType()} is not for scripts."),
    };

    public JsObject Record(params ReadOnlySpan<(string Name, object? Value)> fields)
    {
        var record = new JsObject(Engine);
        foreach (var (name, value) in fields)
        {
            record.FastSetDataProperty(name, ToScript(value));
        }

        return record;
    }

    private (InterfaceObject Constructor, ObjectInstance Prototype) Make(string name)
    {
        if (_made.TryGetValue(name, out var made))
        {
            return made;
        }

        var definition = Interfaces[name];
        var (constructor, prototype) = _made[name] = (new InterfaceObject(window, definition), new JsObject(Engine));
        if (definition.Parent is { } parent)
        {
            (constructor.Prototype, prototype.Prototype) = Make(parent);
        }

        constructor.DefineOwnProperty("prototype", new PropertyDescriptor(prototype, PropertyFlag.AllForbidden));
        prototype.FastSetProperty("constructor", new PropertyDescriptor(constructor, Hidden));
        prototype.FastSetProperty(GlobalSymbolRegistry.ToStringTag, new PropertyDescriptor(name, PropertyFlag.Configurable));
        Define(prototype, definition);
        foreach (var (constant, value) in definition.Constants)
        {
            constructor.FastSetDataProperty(constant, value);
            prototype.FastSetDataProperty(constant, value);
        }

        if (LibraryFile.ByExport.ContainsKey($"${name}"))
        {
            var members = (ObjectInstance)Library($"${name}");
            members.GetOwnPropertyKeys().ForEach(key => prototype.FastSetProperty(key, members.GetOwnProperty(key)));
        }

        return (constructor, prototype);
    }

    private void Define(ObjectInstance target, WebInterface definition)
    {
        foreach (var (name, get, set) in definition.Properties)
        {
            var setter = set is null ? null : Function(name, call =>
            {
                set(call);
                return JsValue.Undefined;
            });
            target.FastSetProperty(name, new GetSetPropertyDescriptor(Function(name, get), setter, enumerable: true, configurable: true));
        }

        foreach (var (name, body) in definition.Methods)
        {
            target.FastSetDataProperty(name, Function(name, body));
        }
    }

    private sealed class InterfaceObject(ScriptWindow window, WebInterface definition) : Constructor(window.Engine, definition.Name)
    {
        public override ObjectInstance Construct(JsValue[] arguments, JsValue newTarget)
        {
            var made = definition.Construct?.Invoke(new Call(window, newTarget, arguments))
                ?? throw window.Error("TypeError", "Illegal constructor");
            made.Prototype = newTarget.Get("prototype") as ObjectInstance ?? made.Prototype;
            return made;
        }
    }
}
