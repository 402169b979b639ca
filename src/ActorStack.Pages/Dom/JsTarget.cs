using ActorStack.Pages.Scripts;
using ActorStack.Security.Csp;
using AngleSharp.Dom;
using Jint;
using Jint.Native;
using Jint.Native.Object;

namespace ActorStack.Pages.Dom;

/// <summary>A listener, or with <see cref="IsHandler"/> the place that an <c>on…</c> property holds among them.</summary>
internal sealed class Listener(JsValue callback, bool captures)
{
    public JsValue Callback { get; set; } = callback;

    public bool Captures => captures;

    public bool IsOnce { get; init; }

    public bool IsPassive { get; init; }

    public bool IsHandler { get; init; }

    public JsValue Signal { get; init; } = JsValue.Undefined;

    public bool IsRemoved { get; set; }
}

/// <summary>Something that events are dispatched to.</summary>
/// <param name="window">Whose engine it lives in.</param>
/// <param name="self">What scripts see of it, if not this object.</param>
internal class JsTarget(ScriptWindow window, ObjectInstance? self = null) : ObjectInstance(window.Engine)
{
    private Dictionary<string, Listener[]>? _listeners;

    public ScriptWindow Window => window;

    public ObjectInstance Self => self ?? this;

    /// <summary>Each change makes a new array, so a dispatch under way keeps the one that it began with.</summary>
    public Listener[] ListenersOf(string type) => _listeners?.GetValueOrDefault(type) ?? [];

    public void Add(string type, Listener listener) => (_listeners ??= [])[type] = [.. ListenersOf(type), listener];

    public Listener? Find(string type, JsValue callback, bool captures) =>
        Array.Find(ListenersOf(type), known => !known.IsHandler && known.Captures == captures && ReferenceEquals(known.Callback, callback));

    public void Remove(string type, Listener? listener)
    {
        if (listener is not null)
        {
            listener.IsRemoved = true;
            _listeners![type] = Array.FindAll(ListenersOf(type), known => known != listener);
        }
    }

    public JsValue GetHandler(string type)
    {
        CompileAttribute(type);
        return HandlerOf(type)?.Callback ?? Null;
    }

    public void SetHandler(string type, JsValue callback)
    {
        if (HandlerOf(type) is { } handler)
        {
            handler.Callback = callback.IsCallable() ? callback : Null;
        }
        else
        {
            Add(type, new Listener(callback.IsCallable() ? callback : Null, captures: false) { IsHandler = true });
        }
    }

    public void ForgetHandler(string type) => Remove(type, HandlerOf(type));

    /// <summary>Makes the handler that an attribute such as <c>onclick</c> gives, unless there is one.</summary>
    public void CompileAttribute(string type)
    {
        // For the window's events, the body's attributes are the window's and not its own.
        var element = (this as JsNode)?.Node switch
        {
            null when this == window.Target && EventApi.IsWindowEvent(type) => window.Document.Body,
            IElement { LocalName: "body" } when EventApi.IsWindowEvent(type) => null,
            var node => node as IElement,
        };
        if (element is not { Attributes.Length: > 0 } || element.GetAttribute("on" + type) is not { } code || HandlerOf(type) is not null
            || window.Tab.WindowOf(element) is not { RunsScripts: true } home)
        {
            return;
        }

        var handler = new Listener(Null, captures: false) { IsHandler = true };
        (_listeners ??= [])[type] = [handler, .. ListenersOf(type)];
        if (home.Context.CheckInline(InlineKind.ScriptAttribute, code) is null)
        {
            var source = $"(function (event) {{ with (document) with (this.form || {{}}) with (this) {{ {code}\n}} }})";
            home.Run(() => handler.Callback = home.Engine.Evaluate(ScriptCache.Script(home, source, home.Url.Href)));
        }
    }

    private Listener? HandlerOf(string type) => Array.Find(ListenersOf(type), known => known.IsHandler);
}
