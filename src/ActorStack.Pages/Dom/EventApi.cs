using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace ActorStack.Pages.Dom;

/// <summary><c>EventTarget</c>, and the interfaces of events.</summary>
internal static class EventApi
{
    public const string ElementEvents =
        "abort animationend animationiteration animationstart auxclick beforeinput beforetoggle blur cancel canplay change click " +
        "close contextmenu copy cut dblclick drag dragend dragenter dragleave dragover dragstart drop ended error focus focusin " +
        "focusout formdata input invalid keydown keypress keyup load loadeddata loadedmetadata loadstart mousedown mouseenter " +
        "mouseleave mousemove mouseout mouseover mouseup paste pause play playing pointercancel pointerdown pointerenter pointerleave " +
        "pointermove pointerout pointerover pointerup progress reset resize scroll scrollend select selectionchange selectstart " +
        "slotchange submit timeupdate toggle transitionend wheel";

    public const string WindowEvents =
        "beforeunload hashchange message offline online pagehide pageshow popstate storage unhandledrejection unload";

    private const string Modifiers = "altKey? ctrlKey? metaKey? shiftKey?";

    /// <summary>Each attribute ends in a mark for its default: ? false, # zero, $ empty, and none for null.</summary>
    private static readonly (string Name, string Parent, string Attributes)[] Events =
    [
        ("CustomEvent", "Event", "detail"), ("UIEvent", "Event", "view detail# which#"), ("FocusEvent", "UIEvent", "relatedTarget"),
        ("MouseEvent", "UIEvent",
            $"screenX# screenY# clientX# clientY# pageX# pageY# offsetX# offsetY# button# buttons# relatedTarget {Modifiers}"),
        ("PointerEvent", "MouseEvent", "pointerId# pointerType$ isPrimary? width# height# pressure#"),
        ("DragEvent", "MouseEvent", "dataTransfer"),
        ("WheelEvent", "MouseEvent", "deltaX# deltaY# deltaZ# deltaMode#"), ("CompositionEvent", "UIEvent", "data$"),
        ("TextEvent", "UIEvent", "data$"),
        ("KeyboardEvent", "UIEvent", $"key$ code$ location# repeat? isComposing? keyCode# charCode# {Modifiers}"),
        ("InputEvent", "UIEvent", "data inputType$ isComposing? dataTransfer"), ("SubmitEvent", "Event", "submitter"),
        ("ErrorEvent", "Event", "message$ filename$ lineno# colno# error"), ("PromiseRejectionEvent", "Event", "promise reason"),
        ("MessageEvent", "Event", "data origin$ lastEventId$ source ports"), ("ProgressEvent", "Event", "lengthComputable? loaded# total#"),
        ("PopStateEvent", "Event", "state"), ("HashChangeEvent", "Event", "oldURL$ newURL$"),
        ("PageTransitionEvent", "Event", "persisted?"),
        ("StorageEvent", "Event", "key oldValue newValue url$ storageArea"), ("CloseEvent", "Event", "code# reason$ wasClean?"),
        ("AnimationEvent", "Event", "animationName$ elapsedTime# pseudoElement$"),
        ("TransitionEvent", "Event", "propertyName$ elapsedTime# pseudoElement$"),
        ("FormDataEvent", "Event", "formData"), ("ClipboardEvent", "Event", "clipboardData"),
        ("ToggleEvent", "Event", "oldState$ newState$"),
    ];

    public static bool IsWindowEvent(string type) =>
        type is "load" or "resize" or "scroll" or "hashchange" or "message" or "pageshow" or "popstate";

    public static WebInterface WithHandlers(this WebInterface target, string types) => types.Split(' ').Aggregate(target, (_, type) =>
        target.Property($"on{type}", call => HandlerTarget(call, type).GetHandler(type), call =>
            HandlerTarget(call, type).SetHandler(type, call[0])));

    public static IEnumerable<WebInterface> Interfaces() =>
    [
        new WebInterface("EventTarget") { Construct = call => new JsTarget(call.Window) }
            .Command("addEventListener", AddListener)
            .Command("removeEventListener", call =>
                TargetOf(call).Remove(call.Text(0), TargetOf(call).Find(call.Text(0), call[1], Captures(call))))
            .Method("dispatchEvent", Dispatch),
        BaseEvent(),
        .. Events.Select(DerivedEvent),
    ];

    private static JsTarget TargetOf(Call call) => call.Self as JsTarget ?? WindowApi.WindowOf(call, "addEventListener").Target;

    private static JsTarget HandlerTarget(Call call, string type) =>
        call.Self is JsNode { Node: AngleSharp.Html.Dom.IHtmlBodyElement } && IsWindowEvent(type) ? call.Home.Target : TargetOf(call);

    private static bool Captures(Call call) => call[2] is ObjectInstance ? call.Flag(2, "capture") : call.Flag(2);

    private static void AddListener(Call call)
    {
        var listener = new Listener(call[1], Captures(call))
        {
            IsOnce = call.Flag(2, "once"),
            IsPassive = call.Flag(2, "passive"),
            Signal = call.Option(2, "signal"),
        };
        if (call[1] is ObjectInstance && TargetOf(call).Find(call.Text(0), call[1], listener.Captures) is var known
            && (known is null || (known.Signal is ObjectInstance signal && signal.Get("aborted") == true)))
        {
            TargetOf(call).Remove(call.Text(0), known);
            TargetOf(call).Add(call.Text(0), listener);
        }
    }

    private static object Dispatch(Call call)
    {
        var dispatched = call[0] as JsEvent ?? throw call.Window.Error("TypeError", "Argument 1 is not an Event.");
        if (dispatched.Path.Count > 0)
        {
            throw call.Window.Error("InvalidStateError", "The event is being dispatched.");
        }

        dispatched.IsTrusted = false;
        return dispatched.Dispatch(TargetOf(call));
    }

    private static WebInterface BaseEvent() => new WebInterface("Event") { Construct = call => Construct(call, "Event") }
        .Numbered("NONE CAPTURING_PHASE AT_TARGET BUBBLING_PHASE", index => index)
        .Property("type", call => call.As<JsEvent>().Kind)
        .Property("target srcElement", call => call.As<JsEvent>().Target?.Self)
        .Property("currentTarget", call => call.As<JsEvent>().CurrentTarget?.Self)
        .Property("eventPhase", call => call.As<JsEvent>().Phase)
        .Property("bubbles", call => call.As<JsEvent>().Bubbles)
        .Property("cancelable", call => call.As<JsEvent>().IsCancelable)
        .Property("composed", call => call.As<JsEvent>().IsComposed)
        .Property("isTrusted", call => call.As<JsEvent>().IsTrusted)
        .Property("timeStamp", call => call.As<JsEvent>().Time)
        .Property("defaultPrevented", call => call.As<JsEvent>().IsCanceled)
        .Property("cancelBubble", call => call.As<JsEvent>().IsStopped, call => call.As<JsEvent>().IsStopped |= call.Flag(0))
        .Property("returnValue", call => !call.As<JsEvent>().IsCanceled, call => (call.Flag(0) ? null : call.As<JsEvent>())?.Cancel())
        .Method("composedPath", call => call.As<JsEvent>().Path.Select(step => step.Current.Self))
        .Command("preventDefault", call => call.As<JsEvent>().Cancel())
        .Command("stopPropagation", call => call.As<JsEvent>().IsStopped = true)
        .Command("stopImmediatePropagation", call => call.As<JsEvent>().IsStopped = call.As<JsEvent>().IsStoppedAtOnce = true)
        .Command("initEvent", call => Initialize(call));

    private static WebInterface DerivedEvent((string Name, string Parent, string Attributes) row)
    {
        var derived = new WebInterface(row.Name, row.Parent) { Construct = call => Construct(call, row.Name) };
        foreach (var (name, fallback) in AttributesOf(row.Attributes))
        {
            derived.Property(name, call => call.As<JsEvent>().Detail(name) ?? fallback);
        }

        if (row.Attributes.EndsWith(Modifiers, StringComparison.Ordinal))
        {
            derived.Method("getModifierState", call => call.As<JsEvent>().Detail(call.Text(0) switch
            {
                "Control" => "ctrlKey",
                "Alt" or "Meta" or "Shift" => $"{call.Text(0).ToLowerInvariant()}Key",
                var other => $"modifier{other}",
            }) ?? JsBoolean.False);
        }

        return derived.Command($"init{row.Name}", call => Initialize(call).With("detail", call[row.Name == "CustomEvent" ? 3 : 4]));
    }

    private static IEnumerable<(string Name, JsValue Default)> AttributesOf(string attributes) => attributes.Split(' ').Select(attribute =>
        (attribute.TrimEnd('?', '#', '$'), attribute[^1] switch { '?' => JsBoolean.False, '#' => 0, '$' => "", _ => JsValue.Null }));

    private static JsEvent Initialize(Call call)
    {
        var made = call.As<JsEvent>();
        (made.Kind, made.Bubbles, made.IsCancelable) = (call.Text(0), call.Flag(1), call.Flag(2));
        return made;
    }

    public static JsEvent Construct(Call call, string name)
    {
        var made = new JsEvent(call.Window, name, call.Text(0))
        {
            Bubbles = call.Flag(1, "bubbles"),
            IsCancelable = call.Flag(1, "cancelable"),
            IsComposed = call.Flag(1, "composed"),
            IsTrusted = false,
        };
        for (var row = RowOf(name); row.Name is not null; row = RowOf(row.Parent))
        {
            foreach (var (attribute, fallback) in AttributesOf(row.Attributes).Where(each => made.Detail(each.Name) is null))
            {
                var given = call.Option(1, attribute);
                made.With(attribute, given.IsUndefined() ? fallback : fallback.IsBoolean() ? TypeConverter.ToBoolean(given) : given);
            }
        }

        return made;

        static (string? Name, string Parent, string Attributes) RowOf(string name) => Array.Find(Events, row => row.Name == name);
    }
}
