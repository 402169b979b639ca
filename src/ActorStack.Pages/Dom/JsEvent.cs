using ActorStack.Pages.Scripts;
using AngleSharp.Dom;
using Jint;
using Jint.Native;
using Jint.Native.Object;

namespace ActorStack.Pages.Dom;

/// <summary>An event of any interface, and its dispatch.</summary>
internal sealed class JsEvent : ObjectInstance
{
    private readonly ScriptWindow _window;
    private Dictionary<string, JsValue>? _details;
    private bool _isInPassiveListener;

    public JsEvent(ScriptWindow window, string interfaceName, string type)
        : base(window.Engine) =>
        (_window, Kind, Prototype, Time) = (window, type, window.Bindings.Prototype(interfaceName), window.Tab.Loop.Now);

    /// <summary>Its <c>type</c>.</summary>
    public string Kind { get; set; }

    public double Time { get; }

    public bool Bubbles { get; set; }

    public bool IsCancelable { get; set; }

    public bool IsComposed { get; set; }

    public bool IsTrusted { get; set; } = true;

    public bool IsCanceled { get; private set; }

    public bool IsStopped { get; set; }

    public bool IsStoppedAtOnce { get; set; }

    public int Phase { get; private set; }

    public JsTarget? Target { get; private set; }

    public JsTarget? CurrentTarget { get; private set; }

    /// <summary>Each object on its way, with the target as that object may see it.</summary>
    public List<(JsTarget Current, JsTarget Target)> Path { get; private set; } = [];

    /// <summary>An event from the user, which bubbles out of shadow trees.</summary>
    public static JsEvent FromUser(ScriptWindow window, string interfaceName, string type, bool isCancelable = true) =>
        new JsEvent(window, interfaceName, type) { Bubbles = true, IsComposed = true, IsCancelable = isCancelable }
            .With("view", window.Engine.Global);

    public static bool Fire(JsTarget target, string type, bool bubbles = false, bool isCancelable = false) =>
        new JsEvent(target.Window, "Event", type) { Bubbles = bubbles, IsCancelable = isCancelable }.Dispatch(target);

    public JsValue? Detail(string name) => _details?.GetValueOrDefault(name);

    public JsEvent With(string name, object? value)
    {
        (_details ??= [])[name] = _window.Bindings.ToScript(value);
        return this;
    }

    public void Cancel() => IsCanceled |= IsCancelable && !_isInPassiveListener;

    /// <returns>False if it was canceled.</returns>
    // https://dom.spec.whatwg.org/#concept-event-dispatch
    public bool Dispatch(JsTarget target)
    {
        Path = PathFrom(target);
        var activation = Kind == "click" && target is JsNode && Detail("button") is not null ? Input.Activation.Begin(this) : null;
        for (var i = Path.Count - 1; i >= 0; i--)
        {
            Visit(Path[i], captures: true);
        }

        foreach (var step in Path.Where(step => Bubbles || step.Current == step.Target))
        {
            Visit(step, captures: false);
        }

        (Target, CurrentTarget, Path, Phase, IsStopped, IsStoppedAtOnce) = (Path[^1].Target, null, [], 0, false, false);
        activation?.Invoke();
        return !IsCanceled;
    }

    private List<(JsTarget, JsTarget)> PathFrom(JsTarget target)
    {
        List<(JsTarget, JsTarget)> path = [(target, target)];
        if (target is not JsNode { Node: var node })
        {
            return path;
        }

        var (window, origin) = (target.Window, Tree.RootOf(node));
        var seenRoot = origin;
        while (Above(node) is { } next)
        {
            if (node == seenRoot)
            {
                (target, seenRoot) = (window.Wrap(next), Tree.RootOf(next));
            }

            path.Add((window.Wrap(node = next), target));
        }

        if (node is IDocument && Kind != "load" && window.Tab.WindowOf(node) is { } home)
        {
            path.Add((home.Target, target));
        }

        return path;

        INode? Above(INode below) => below switch
        {
            IShadowRoot shadow => IsComposed || shadow != origin ? shadow.Host : null,
            _ => Tree.SlotOf(below) ?? below.Parent,
        };
    }

    private void Visit((JsTarget Current, JsTarget Target) step, bool captures)
    {
        if (IsStopped)
        {
            return;
        }

        (CurrentTarget, Target, Phase) = (step.Current, step.Target, step.Current == step.Target ? 2 : captures ? 1 : 3);
        if (!captures)
        {
            step.Current.CompileAttribute(Kind);
        }

        foreach (var listener in step.Current.ListenersOf(Kind))
        {
            if (listener.Captures == captures && !listener.IsRemoved && !IsStoppedAtOnce && listener.Callback is ObjectInstance)
            {
                step.Current.Window.Run(() => Notify(step.Current, listener));
            }
        }
    }

    private void Notify(JsTarget current, Listener listener)
    {
        var (window, callback) = (current.Window, listener.Callback);
        var isAborted = listener.Signal is ObjectInstance signal && signal.Get("aborted") == true;
        current.Remove(Kind, listener.IsOnce || isAborted ? listener : null);
        if (isAborted)
        {
            return;
        }

        var outer = window.CurrentEvent;
        (window.CurrentEvent, _isInPassiveListener) = (this, listener.IsPassive);
        try
        {
            if (listener.IsHandler && current == window.Target && Detail("lineno") is { } line)
            {
                window.Engine.Call(callback, current.Self,
                    [Detail("message")!, Detail("filename")!, line, Detail("colno")!, Detail("error")!]);
            }
            else if (!callback.IsCallable())
            {
                window.Engine.Call(callback.Get("handleEvent"), callback, [this]);
            }
            else if (window.Engine.Call(callback, current.Self, [this]) == false && listener.IsHandler)
            {
                Cancel();
            }
        }
        finally
        {
            (window.CurrentEvent, _isInPassiveListener) = (outer, false);
        }
    }
}
