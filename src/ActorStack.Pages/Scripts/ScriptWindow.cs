using ActorStack.Pages.Documents;
using ActorStack.Pages.Dom;
using ActorStack.Pages.Input;
using ActorStack.Security.Loads;
using ActorStack.Security.Principals;
using ActorStack.Web.Urls;
using AngleSharp.Dom;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Native.Promise;
using Jint.Runtime;
using Jint.Runtime.Modules;

namespace ActorStack.Pages.Scripts;

/// <summary>One document with the engine that runs its scripts: the top one of a page, or that of a frame.</summary>
internal sealed class ScriptWindow
{
    private readonly Func<Principal> _principal;
    private readonly OrderedDictionary<JsValue, JsValue> _rejections = new(ReferenceEqualityComparer.Instance);
    private (long Version, WebUrl? Url, WebUrl Base) _base;
    private bool _isReporting;

    public ScriptWindow(Tab tab, PageDocument parsed, DocumentContext context, ScriptWindow? parent, IElement? frame)
    {
        (Tab, Parsed, Context, Parent, FrameElement) = (tab, parsed, context, parent, frame);
        (Url, Principal, _principal) = (parsed.Response.Url, context.Principal, () => Principal!);
        if (parent is not null && Url.Scheme == "about" && Principal.Equals(parent.Principal))
        {
            Principal = parent.Principal;
        }

        (Scripts, Modules, Parser, History) =
            (new ScriptElements(this), new ModuleMap(this), new DocumentParser(this), new Navigator(this));
        (Frames, Sheets, Layout, CustomElements) = (new Frames(this), new LiveSheets(this), new LiveLayout(this), new CustomElements(this));
        (Focus, Observers, Name) = (new Focus(this), new MutationObservers(this), frame?.GetAttribute("name") ?? "");
        Names = new NameIndex(Document);
        Engine = tab.NewEngine(options => options.EnableModules(Modules).UseHostFactory(_ => new PageHost(this)));
        Engine.Advanced.PromiseRejectionTracker += (_, change) => _ = change.Operation == PromiseRejectionOperation.Reject
            ? _rejections.TryAdd(change.Promise, change.Value ?? JsValue.Undefined)
            : _rejections.Remove(change.Promise);
        (Bindings, Target) = (new Bindings(this), new JsTarget(this, Engine.Global));
        Bindings.Install();
        Wrap(Document);
    }

    public Tab Tab { get; }

    /// <summary>The document as it was read, before any script.</summary>
    public PageDocument Parsed { get; }

    public IDocument Document => Parsed.Dom;

    public ScriptWindow? Parent { get; }

    public ScriptWindow Top => Parent?.Top ?? this;

    public IElement? FrameElement { get; }

    public Engine Engine { get; }

    public Bindings Bindings { get; }

    /// <summary>Holds the listeners of the global object.</summary>
    public JsTarget Target { get; }

    public ScriptElements Scripts { get; }

    public ModuleMap Modules { get; }

    public DocumentParser Parser { get; }

    public Navigator History { get; }

    public Frames Frames { get; }

    public LiveSheets Sheets { get; }

    public LiveLayout Layout { get; }

    public CustomElements CustomElements { get; }

    public MutationObservers Observers { get; }

    public Focus Focus { get; }

    public NameIndex Names { get; }

    public Dictionary<int, EventLoop.Job> Timers { get; } = [];

    public int LastTimer { get; set; }

    public required bool RunsScripts { get; init; }

    /// <summary>The policies so far: a <c>meta</c> element adds to them when it is inserted.</summary>
    public DocumentContext Context { get; set; }

    /// <summary>The principal of the window's objects, with its <c>document.domain</c>. Loads use that of <see cref="Context"/>.</summary>
    public Principal Principal { get; set; }

    public WebUrl Url { get; set; }

    public string Name { get; set; }

    public bool IsClosed { get; private set; }

    public JsValue CurrentEvent { get; set; } = JsValue.Undefined;

    /// <summary>What the library wants called when all that is due has been done, which is when a browser would paint.</summary>
    public JsValue? BeforeTimePasses { get; set; }

    /// <summary>Grows when a <c>base</c> element comes, goes or changes.</summary>
    public long BaseVersion { get; set; }

    public WebUrl FallbackBaseUrl => Url.Scheme == "about" && Parent is not null ? Parent.BaseUrl : Url;

    public WebUrl BaseUrl =>
        (_base.Version == BaseVersion && ReferenceEquals(_base.Url, Url) ? _base : _base = (BaseVersion, Url, FindBase())).Base;

    public WebUrl? Resolve(string? href) => href is null ? null : WebUrl.TryParse(href, BaseUrl, Parsed.Encoding);

    public LoadInfo InfoFor(ContentPolicyType type, IElement? element = null)
    {
        var info = LoadInfo.ForSubresource(Context, type);
        return info with
        {
            Referrer = Url,
            Nonce = element?.GetAttribute("nonce"),
            ReferrerPolicy = Referrers.ParseAttribute(element?.GetAttribute("referrerpolicy")) ?? info.ReferrerPolicy,
        };
    }

    public JsNode Wrap(INode node)
    {
        if (!Tab.Wrappers.TryGetValue(node, out var wrapper))
        {
            Tab.Wrappers[node] = wrapper = JsNode.For(node == Document ? this : Tab.WindowOf(node) ?? this, node);
        }

        return wrapper;
    }

    public ScriptSecurityManager.ContextPrincipal Enter() => Tab.Security.PushContextPrincipal(_principal);

    /// <summary>Runs this window's code, and reports what it throws. If no other script is under way, promise jobs follow.</summary>
    public void Run(Action work)
    {
        if (IsClosed)
        {
            return;
        }

        Guard(work);
        if (Tab.Security.Depth == 0)
        {
            Tab.Checkpoint();
        }
    }

    /// <summary>Runs a task of the browser's own. No script is under way, so promise jobs run after each callback that it makes.</summary>
    public void RunTask(Action work)
    {
        if (!IsClosed)
        {
            Catch(work);
            Tab.Checkpoint();
        }
    }

    public void Execute(string code, string location) => Run(() => Engine.Execute(ScriptCache.Script(this, code, location)));

    /// <summary>Calls a callback, which gives undefined if it throws.</summary>
    public JsValue Invoke(JsValue callback, JsValue self, params JsValue[] arguments)
    {
        var result = JsValue.Undefined;
        Run(() => result = Engine.Call(callback, self, arguments));
        return result;
    }

    public void RunMicrotasks()
    {
        if (!IsClosed)
        {
            Guard(Engine.Advanced.ProcessTasks);
        }

        if (_rejections.Count > 0)
        {
            Tab.Loop.Post(this, () => Run(ReportRejections));
        }
    }

    public JavaScriptException Error(string name, string message) => name == "TypeError"
        ? new JavaScriptException(Engine.Intrinsics.TypeError, message)
        : new JavaScriptException(Engine.Construct(Bindings.Library("DOMException"), message, name));

    public void ReportError(JsValue error, string file = "", int line = 0, int column = 0)
    {
        if (_isReporting)
        {
            return;
        }

        _isReporting = true;
        var message = $"Uncaught {Describe(error)}";
        var report = new JsEvent(this, "ErrorEvent", "error") { IsCancelable = true };
        report.With("message", message).With("error", error).With("filename", file).With("lineno", line).With("colno", column);
        Tab.Report(file.Length == 0 ? message : $"{message} ({(WebUrl.TryParse(file) is { } url ? PageReport.Brief(url) : file)}:{line})");
        report.Dispatch(Target);
        _isReporting = false;
    }

    public void Close()
    {
        IsClosed = true;
        Frames.CloseAll();
    }

    public static string Describe(JsValue error)
    {
        try
        {
            return error is ObjectInstance thrown && thrown.Get("message") is JsString message
                ? $"{(thrown.Get("name") is JsString name ? name : "Error")}: {message}"
                : TypeConverter.ToString(error);
        }
        catch (JavaScriptException)
        {
            return "exception";
        }
    }

    private void Guard(Action work)
    {
        using var subject = Enter();
        Catch(work);
    }

    private void Catch(Action work)
    {
        try
        {
            work();
        }
        catch (JavaScriptException error)
        {
            ReportError(error.Error, error.Location.SourceFile ?? "", error.Location.Start.Line, error.Location.Start.Column + 1);
        }
        catch (Exception error) when (error is not (ScriptLimitException or OperationCanceledException))
        {
            Tab.Report($"A script was stopped: {(error.InnerException ?? error).Message}");
        }
    }

    private void ReportRejections()
    {
        var rejections = _rejections.ToArray();
        _rejections.Clear();
        foreach (var (promise, reason) in rejections)
        {
            var report = new JsEvent(this, "PromiseRejectionEvent", "unhandledrejection") { IsCancelable = true };
            if (report.With("promise", promise).With("reason", reason).Dispatch(Target))
            {
                Tab.Report($"Uncaught (in promise) {Describe(reason)}");
            }
        }
    }

    private WebUrl FindBase() =>
        BaseVersion > 0 && Document.ElementsInOrder()
            .FirstOrDefault(element => element.LocalName == "base" && element.HasAttribute("href")) is { } first
        && WebUrl.TryParse(first.GetAttribute("href"), FallbackBaseUrl) is { Scheme: not ("data" or "javascript") } url
        && Context.CheckBase(url) is null
            ? url
            : FallbackBaseUrl;

    private sealed class PageHost(ScriptWindow window) : Host
    {
        public override void EnsureCanCompileStrings(Realm callerRealm, Realm evalRealm)
        {
            if (!window.RunsScripts || window.Context.CheckEval("") is not null)
            {
                throw new JavaScriptException(
                    Engine.Construct(window.Bindings.EvalError, "The document's policy forbids evaluating a string."));
            }
        }

        public override void FinalizeImportMeta(ObjectInstance importMeta, Module moduleRecord)
        {
            var location = moduleRecord.Location;
            importMeta.Set("url", ModuleMap.UrlOf(location));
            importMeta.Set("resolve", window.Bindings.Function("resolve", call => window.Modules.Locate(call.Text(0), location).Href));
        }
    }
}
