using ActorStack.Pages.Scripts;
using ActorStack.Web.Encodings;
using ActorStack.Web.Urls;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime.Descriptors;

namespace ActorStack.Pages.Dom;

/// <summary>The members of the global object.</summary>
internal static class WindowApi
{
    private const double FrameTime = 16;

    public static WebInterface Members { get; } = new WebInterface("Window")
        .WithHandlers($"{EventApi.ElementEvents} {EventApi.WindowEvents}")
        .Property("window", call => call.Window)
        .Property("document", call => WindowOf(call, "document").Document)
        .Property("top", call => call.Window.Top)
        .Property("location", call => call.Window.Bindings.Library("$location"), call =>
            call.Window.Bindings.Library("$location").AsObject().Set("href", call[0]))
        .Property("name", call => WindowOf(call, "name").Name, call => WindowOf(call, "name").Name = call.Text(0))
        .Property("frameElement", call =>
            call.Window.Parent is { } parent && call.Window.Tab.Security.Subsumes(parent.Principal) ? call.Window.FrameElement : null)
        .Replaceable("self frames", window => window)
        .Replaceable("parent", window => window.Parent ?? window)
        .Replaceable("opener", _ => null)
        .Replaceable("status", _ => "")
        .Replaceable("closed", window => window.IsClosed)
        .Replaceable("length", window => window.Frames.Elements.Count)
        .Replaceable("origin", window => window.Principal.Origin)
        .Replaceable("event", window => window.CurrentEvent)
        .Replaceable("isSecureContext", window => new Net.Cookies.CookieRequest(window.Top.Url).IsSecure)
        .Replaceable("innerWidth outerWidth", window => window.Layout.Viewport.Width)
        .Replaceable("innerHeight outerHeight", window => window.Layout.Viewport.Height)
        .Replaceable("scrollX pageXOffset screenX screenY screenLeft screenTop", _ => 0)
        .Replaceable("scrollY pageYOffset", window => window.Layout.ScrollY)
        .Replaceable("devicePixelRatio", _ => 1)
        .Replaceable("customElements", window => window.CustomElements.Registry)
        .Replaceable("localStorage", window => window.Bindings.CallLibrary("$storage", "local"))
        .Replaceable("sessionStorage", window => window.Bindings.CallLibrary("$storage", "session"))
        .Method("setTimeout", call => SetTimer(call, call.Number(1), repeats: false, [.. call.Arguments.Skip(2)]))
        .Method("setInterval", call => SetTimer(call, call.Number(1), repeats: true, [.. call.Arguments.Skip(2)]))
        .Method("requestAnimationFrame", call => SetTimer(call, FrameTime, repeats: false, null))
        .Command("clearTimeout clearInterval cancelAnimationFrame cancelIdleCallback", call =>
            call.Window.Timers.GetValueOrDefault(call.Integer(0))?.IsCancelled = true)
        .Command("postMessage", call => PostMessage(call.Window, WindowOf(call, "postMessage"), call))
        .Command("reportError", call => call.Window.ReportError(call[0]))
        .Command("alert print focus blur stop close moveTo moveBy resizeTo resizeBy captureEvents releaseEvents", _ => { })
        .Method("confirm", _ => true)
        .Method("prompt", _ => null)
        .Method("open", Open)
        .Method("getComputedStyle", call => JsStyle.Computed(call.Window.Tab.WindowOf(call.ElementAt(0)) ?? call.Window, call.ElementAt(0)))
        .Method("btoa", call => call.Text(0).All(each => each <= 0xFF)
            ? Convert.ToBase64String(System.Text.Encoding.Latin1.GetBytes(call.Text(0)))
            : throw call.Window.Error("InvalidCharacterError", "The text has characters beyond Latin-1."))
        .Method("atob", call => System.Text.Encoding.Latin1.GetString(
            ForgivingBase64.Decode(call.Text(0)) ?? throw call.Window.Error("InvalidCharacterError", "The text is not base64.")));

    /// <summary>The window that a function is applied to, if the running script may do that.</summary>
    public static ScriptWindow WindowOf(Call call, string function)
    {
        var window = call.Self is WindowProxy proxy ? proxy.Target : call.Window;
        return window != call.Window && call.Window.Tab.Security.CheckFunctionAccess(function, window.Principal) is { } refusal
            ? throw call.Window.Error("SecurityError", refusal.Reason)
            : window;
    }

    /// <summary>The frame with an index or a name.</summary>
    public static ScriptWindow? FindFrame(ScriptWindow window, string name) =>
        (int.TryParse(name, out var index)
            ? window.Frames.Elements.ElementAtOrDefault(index)
            : window.Names.Find(name)
                .FirstOrDefault(element => Frames.IsFrame(element) && element.GetAttribute("name") == name)) is { } frame
            ? window.Frames.WindowIn(frame)
            : null;

    public static JsValue PostMessage(ScriptWindow source, ScriptWindow target, Call call)
    {
        var wanted = (call[1] is ObjectInstance ? call.Option(1, "targetOrigin") : call[1]) is JsString given ? given.ToString() : "/";

        // Only text passes from one engine to the other.
        var packed = Jint.Runtime.TypeConverter.ToString(source.Bindings.CallLibrary("$pack", call[0]));
        if (wanted == "*" || (wanted == "/"
            ? source.Principal.Equals(target.Principal)
            : WebUrl.TryParse(wanted)?.Origin.ToString() == target.Principal.Origin))
        {
            target.Tab.Loop.Post(target, () => target.Run(() => new JsEvent(target, "MessageEvent", "message")
                .With("data", target.Bindings.CallLibrary("$unpack", packed)).With("origin", source.Principal.Origin).With("source", source)
                .With("ports", Array.Empty<JsValue>()).Dispatch(target.Target)));
        }

        return JsValue.Undefined;
    }

    /// <summary>A property that becomes an ordinary variable when a script assigns to it.</summary>
    private static WebInterface Replaceable(this WebInterface target, string names, Func<ScriptWindow, object?> get) =>
        names.Split(' ').Aggregate(target, (_, name) => target.Property(
            name,
            call => get(WindowOf(call, name)),
            call => call.Window.Engine.Global.DefineOwnProperty(name,
                new PropertyDescriptor(call[0], PropertyFlag.ConfigurableEnumerableWritable))));

    /// <summary>Without arguments of its own, the callback is given the time.</summary>
    private static int SetTimer(Call call, double delay, bool repeats, JsValue[]? arguments)
    {
        var (window, callback) = (WindowOf(call, "setTimeout"), call[0]);
        var (id, code) = (++window.LastTimer, callback.IsCallable() ? null : call.Text(0));
        Schedule();
        return id;

        void Schedule() => window.Timers[id] = window.Tab.Loop.SetTimer(window, Fire, delay);

        void Fire()
        {
            var job = window.Timers[id];
            if (code is null)
            {
                window.Invoke(callback, window.Engine.Global, arguments is null ? [window.Tab.Loop.Now] : [.. arguments]);
            }
            else if (window.RunsScripts && window.Context.CheckEval(code) is null)
            {
                window.Execute(code, window.Url.Href);
            }

            window.Timers.Remove(id);
            if (repeats && !job.IsCancelled)
            {
                Schedule();
            }
        }
    }

    /// <summary>As with a pop-up blocker, no window opens. Its address is still one that the page leads to.</summary>
    private static object? Open(Call call)
    {
        if (call.OptionalText(0) is { Length: > 0 } address && call.Window.Resolve(address) is { } url)
        {
            call.Window.Tab.Discover(url);
            (call.OptionalText(1) switch { "_self" => call.Window, "_top" => call.Window.Top, _ => null })?.History.Navigate(url,
                call.Window);
        }

        return null;
    }
}
