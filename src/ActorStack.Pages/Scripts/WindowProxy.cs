using ActorStack.Pages.Dom;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Descriptors;

namespace ActorStack.Pages.Scripts;

/// <summary>
/// Another window, as one window's scripts see it. Each access is checked, and across origins the answer is always an object of the
/// viewer's own, so nothing of the other engine can be reached from it.
/// </summary>
internal sealed class WindowProxy(ScriptWindow viewer, ScriptWindow first) : ObjectInstance(viewer.Engine)
{
    /// <summary>The window that the frame holds now.</summary>
    public ScriptWindow Target => first.Parent?.Frames.Children.GetValueOrDefault(first.FrameElement!) ?? first;

    private ScriptSecurityManager Security => viewer.Tab.Security;

    private bool IsOpen => Security.Subsumes(Target.Principal);

    public override JsValue Get(JsValue property, JsValue receiver)
    {
        var (target, name) = (Target, property.ToString());
        if (name == "postMessage")
        {
            return viewer.Bindings.Function(name, call => WindowApi.PostMessage(viewer, Target, call));
        }

        if (IsOpen)
        {
            var value = target.Engine.Global.Get(property);
            return viewer.Tab.WindowOf(value) is { } window ? viewer.Frames.ProxyOf(window) : value;
        }

        if (property.IsSymbol() || name == "then")
        {
            return Undefined;
        }

        if (WindowApi.FindFrame(target, name) is { } frame)
        {
            return viewer.Frames.ProxyOf(frame);
        }

        Check("Window", name, isWrite: false);
        return name switch
        {
            "location" => new ForeignLocation(this, viewer),
            "closed" => target.IsClosed,
            "length" => target.Frames.Elements.Count,
            "opener" => Null,
            "top" => viewer.Frames.ProxyOf(target.Top),
            "parent" => viewer.Frames.ProxyOf(target.Parent ?? target),
            "close" or "focus" or "blur" => viewer.Bindings.Function(name, _ => Undefined),
            _ => this,
        };
    }

    public override bool Set(JsValue property, JsValue value, JsValue receiver)
    {
        Check("Window", property.ToString(), isWrite: true);
        return property.ToString() == "location" ? Navigate(value) : Target.Engine.Global.Set(property, value);
    }

    public override bool HasProperty(JsValue property) =>
        IsOpen ? Target.Engine.Global.HasProperty(property) : !Get(property).IsUndefined();

    public override PropertyDescriptor GetOwnProperty(JsValue property) =>
        HasProperty(property)
            ? new PropertyDescriptor(Get(property), PropertyFlag.Configurable | PropertyFlag.Writable)
            : PropertyDescriptor.Undefined;

    public override bool DefineOwnProperty(JsValue property, PropertyDescriptor desc) => Opened(property).DefineOwnProperty(property, desc);

    public override bool Delete(JsValue property) => Opened(property).Delete(property);

    public override List<JsValue> GetOwnPropertyKeys(Types types = Types.String | Types.Symbol) =>
        IsOpen ? Target.Engine.Global.GetOwnPropertyKeys(types) : [];

    private ObjectInstance Opened(JsValue property) =>
        IsOpen ? Target.Engine.Global : throw viewer.Error("SecurityError", $"{property} of a window of another origin cannot be changed.");

    private void Check(string className, string property, bool isWrite)
    {
        if (Security.CheckPropertyAccess(Target.Principal, className, property, isWrite) is { } refusal)
        {
            throw viewer.Error("SecurityError", refusal.Reason);
        }
    }

    private bool Navigate(JsValue address)
    {
        Target.History.Navigate(viewer.Resolve(TypeConverter.ToString(address))
            ?? throw viewer.Error("SyntaxError", "The URL is malformed."), viewer);
        return true;
    }

    private sealed class ForeignLocation(WindowProxy window, ScriptWindow viewer) : ObjectInstance(viewer.Engine)
    {
        public override JsValue Get(JsValue property, JsValue receiver)
        {
            if (property.IsSymbol() || property.ToString() == "then")
            {
                return Undefined;
            }

            window.Check("Location", property.ToString(), isWrite: false);
            return viewer.Bindings.Function("replace", call => window.Navigate(call[0]));
        }

        public override bool Set(JsValue property, JsValue value, JsValue receiver)
        {
            window.Check("Location", property.ToString(), isWrite: true);
            return window.Navigate(value);
        }
    }
}
