using ActorStack.Pages.Documents;
using ActorStack.Pages.Dom;
using ActorStack.Pages.Loading;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;
using AngleSharp.Dom;
using Jint;
using Jint.Native;

namespace ActorStack.Pages.Scripts;

/// <summary>A load that will replace a window's document.</summary>
internal sealed record Navigation(WebUrl Url, LoadInfo Info, ScriptRequest? Request = null);

/// <summary>All that the windows of one scripted page share, through its navigations. One thread uses it.</summary>
internal sealed class Tab : IDisposable
{
    private const int MaxErrors = 50, MaxErrorLength = 500, MaxNavigations = 1000, MaxNavigationsInARow = 10, MaxWindows = 100;

    /// <summary>Jint's own limit of 64 is within reach of a comment thread or a rich-text document.</summary>
    private const int MaxJsonDepth = 2048;

    private readonly List<ScriptWindow> _windows = [];
    private readonly List<string> _errors = [];
    private Navigation? _next;

    public Tab(Page page)
    {
        (Page, Options) = (page, page.Options.Scripts!);
        (Budget, Loads) = (new ScriptBudget(Options, page.Time, page.Cancellation), new ScriptLoads(page, Options));
        (Loop, Opened, Storage) = (new EventLoop(this), page.Time.GetUtcNow(), new WebStorage(Options.Storage));
    }

    public Page Page { get; }

    public ScriptOptions Options { get; }

    public ScriptBudget Budget { get; }

    public ScriptLoads Loads { get; }

    public EventLoop Loop { get; }

    public DateTimeOffset Opened { get; }

    public ScriptSecurityManager Security { get; } = new();

    /// <summary>Null if the last response is not a document.</summary>
    public ScriptWindow? Top { get; private set; }

    public IEnumerable<ScriptWindow> Windows => _windows.Where(window => !window.IsClosed);

    /// <summary>The window in which an element last got the focus.</summary>
    public ScriptWindow? FocusedWindow { get; set; }

    /// <summary>The one object that stands for each node, in every window.</summary>
    public Dictionary<INode, JsNode> Wrappers { get; } = new(ReferenceEqualityComparer.Instance);

    public WebStorage Storage { get; }

    /// <summary>Grows with each change to any tree or sheet, so that what was derived from them can be kept until then.</summary>
    public long Version { get; set; }

    /// <summary>What the styles and boxes that scripts asked for have taken.</summary>
    public TimeSpan LayoutTime { get; set; }

    public IReadOnlyList<string> Errors => _errors;

    public List<string> Navigations { get; } = [];

    /// <summary>The JSON of each field that the operator's script has emitted.</summary>
    public OrderedDictionary<string, string> Fields { get; } = [];

    /// <summary>The operator's script, whose promise jobs run with the page's.</summary>
    public OperatorScript? Operator { get; set; }

    /// <summary>Why the last navigation brought no document, or null.</summary>
    public string? NavigationFailure { get; private set; }

    public ScriptWindow? WindowOf(INode node) =>
        (node as IDocument ?? node.Owner) is { } document && Wrappers.TryGetValue(document, out var wrapper)
        && wrapper.Window.Document == document && !wrapper.Window.IsClosed ? wrapper.Window : null;

    public ScriptWindow? WindowOf(JsValue value) =>
        value is WindowProxy proxy ? proxy.Target : _windows.Find(window => ReferenceEquals(window.Engine.Global, value));

    public void Report(string error)
    {
        error = error.Length > MaxErrorLength ? error[..MaxErrorLength] + "..." : error;
        if (_errors.Contains(error))
        {
            return;
        }

        // The last place goes to the latest, which may be the limit that ended the page.
        if (_errors.Count == MaxErrors)
        {
            _errors.RemoveAt(MaxErrors - 1);
        }

        _errors.Add(error);
    }

    /// <summary>Remembers an address that a browser would have gone to.</summary>
    public void Discover(WebUrl url)
    {
        if (url.IsHttp && Navigations.Count < MaxNavigations && !Navigations.Contains(url.Href))
        {
            Navigations.Add(url.Href);
        }
    }

    public void Navigate(Navigation navigation) => _next = Options.FollowsNavigation ? navigation : null;

    public void Open(PageResource response)
    {
        Top?.Close();
        Page.Response = response;
        Loads.RestartTimeout();
        Loop.ExtendHorizon();
        Top = NewWindow(response, null, null);
        Top?.Parser.Run();
    }

    public ScriptWindow? NewWindow(PageResource response, ScriptWindow? parent, IElement? frame)
    {
        if (Windows.Count() >= MaxWindows)
        {
            Report($"Frames after the first {MaxWindows} are left empty.");
            return null;
        }

        var context = Page.OpenDocument(response);
        var runsScripts = Options.RunsPageScripts
            && ScriptSecurityManager.CanExecuteScripts(context, Budget.Wait(Page.Loader.MayRunScriptsAsync(context)));
        var reading = Page.RunAsync((_, timeout) => DocumentReader.Read(Page, response, timeout, parent?.Parsed, runsScripts));
        if (Budget.Wait(reading) is not { } parsed)
        {
            return null;
        }

        _windows.Add(new ScriptWindow(this, parsed, context, parent, frame) { RunsScripts = runsScripts });
        return _windows[^1];
    }

    /// <summary>
    /// Runs tasks and follows navigations until the page has nothing more to do soon, or <paramref name="isDone"/> holds.
    /// </summary>
    public void Settle(Func<bool>? isDone = null)
    {
        for (var navigations = 0; ;)
        {
            if (_next is { } next)
            {
                _next = null;
                if (++navigations <= MaxNavigationsInARow)
                {
                    Follow(next);
                }
                else
                {
                    Report($"The page navigates more than {MaxNavigationsInARow} times in a row.");
                }
            }
            else if (isDone?.Invoke() == true || (!Loop.Turn() && Operator?.NoticeIdle() != true))
            {
                return;
            }
        }
    }

    /// <summary>Runs the promise jobs of every engine, each as its own principal.</summary>
    public void Checkpoint()
    {
        do
        {
            for (var i = 0; i < _windows.Count; i++)
            {
                _windows[i].RunMicrotasks();
            }
        }
        while (Operator?.RunMicrotasks() == true);
    }

    /// <summary>After a limit: no script runs again, and each document gets the markup that its parser had not reached.</summary>
    public void Abandon()
    {
        _windows.ForEach(window => window.Parser.Abandon());
        Version++;
    }

    public Engine NewEngine(Action<Options> configure) => new(options =>
    {
        options.Constraints.Constraints.Add(Budget);
        options.Constraints.StackOverflowGuard = true;
        options.Constraints.RegexTimeout = Options.Timeout;
        (options.TimeZone, options.TimeSystem, options.RetainFunctionSourceText) = (TimeZoneInfo.Utc, new VirtualTime(this), true);
        options.AgentCanSuspend = false;
        options.Json.MaxParseDepth = MaxJsonDepth;
        configure(options);
    });

    public void Dispose()
    {
        Loads.Dispose();
        _windows.ForEach(window => window.Engine.Dispose());
    }

    private void Follow(Navigation navigation)
    {
        Loads.RestartTimeout();
        var response = Budget.Wait(Loads.StartAsync(navigation.Url, navigation.Info, navigation.Request));
        NavigationFailure = response.Failure?.ToString();
        if (response is { Failure: null, Status: not (204 or 205) })
        {
            Open(response);
        }
    }

    private sealed class VirtualTime(Tab tab)
        : Jint.Runtime.DefaultTimeSystem(TimeZoneInfo.Utc, System.Globalization.CultureInfo.InvariantCulture)
    {
        public override DateTimeOffset GetUtcNow() => tab.Opened.AddMilliseconds(tab.Loop.Now);
    }
}
