using ActorStack.Core;
using ActorStack.Core.Text;
using ActorStack.Pages.Dom;
using ActorStack.Pages.Input;
using ActorStack.Security.Loads;
using ActorStack.Security.Principals;
using ActorStack.Web.Encodings;
using AngleSharp.Dom;
using Jint;
using Jint.Native;
using Jint.Native.Json;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Interop;

namespace ActorStack.Pages.Scripts;

/// <summary>
/// The operator's own script. It has an engine and a principal of its own, sees the page through a <see cref="Membrane"/>, and has the
/// global <c>host</c>, whose functions each need a capability that the page's principal can never have.
/// </summary>
internal sealed class OperatorScript : IDisposable
{
    private const string Emit = "emit", Input = "input";
    private const int MaxFieldChars = 4 << 20;

    private readonly Principal _principal =
        Principal.NewNull().WithCapability($"{Emit} {Input} {Capabilities.ReadAnyOrigin}", CapabilityState.Granted);
    private readonly ScriptWindow _page;
    private readonly Engine _engine;
    private readonly Membrane _membrane;
    private readonly Typist _typist = new();
    private readonly List<JsValue> _waitingForIdle = [];
    private bool _isFinished;

    public OperatorScript(ScriptWindow page)
    {
        _page = page;
        _engine = page.Tab.NewEngine(options => (options.Strict, options.Host.StringCompilationAllowed) = (true, false));
        _membrane = new Membrane(page, _engine, Enter);

        // Defined, not set: an assignment would go through the prototype to the page's window.
        _engine.Global.FastSetDataProperty("host", MakeHost());
        _engine.Global.Prototype = (ObjectInstance)_membrane.ToOperator(page.Engine.Global);
    }

    private Tab Tab => _page.Tab;

    private ScriptSecurityManager Security => Tab.Security;

    /// <summary>Reads a script's file, so that a mistake in it shows before any page is loaded.</summary>
    public static string Read(string path) => TextFile.ReadAll(path) is var source && FindSyntaxError(source) is { } problem
        ? throw new ActorStackException($"{path} cannot be parsed as JavaScript: {problem}")
        : source;

    public void Run(string source)
    {
        Tab.Operator = this;
        Tab.Loop.ExtendHorizon();
        Tab.Loads.RestartTimeout();
        if (FindSyntaxError(source) is { } problem)
        {
            Tab.Report($"The page script cannot be parsed: {problem}");
            return;
        }

        using (Enter())
        {
            var promise = _engine.Call(_engine.Evaluate(AsFunction(source), "page script"));
            _engine.Call(promise.Get("then"), promise, [Function(_ => _isFinished = true), Function(Fail)]);
        }

        Tab.Checkpoint();
        Tab.Settle();
        if (!_isFinished)
        {
            Tab.Report("The page script was still waiting when the page had nothing more to do.");
        }

        JsValue Fail(JsValue[] error)
        {
            Tab.Report($"The page script failed: {ScriptWindow.Describe(error[0])}");
            return _isFinished = true;
        }
    }

    /// <summary>Runs its promise jobs. True means that they may have given the page some.</summary>
    public bool RunMicrotasks()
    {
        var before = Security.Pushes + 1;
        using (Enter())
        {
            _engine.Advanced.ProcessTasks();
        }

        return before != Security.Pushes;
    }

    /// <summary>Wakes whoever awaits <c>host.settle()</c>. False if nobody does.</summary>
    public bool NoticeIdle()
    {
        var waiting = _waitingForIdle.ToList();
        _waitingForIdle.Clear();
        waiting.ForEach(resolve => _engine.Call(resolve));
        Tab.Checkpoint();
        return waiting.Count > 0;
    }

    public void Dispose()
    {
        Tab.Operator = null;
        _engine.Dispose();
    }

    public static string? FindSyntaxError(string source)
    {
        try
        {
            Engine.PrepareScript(AsFunction(source), "page script", strict: true);
            return null;
        }
        catch (ScriptPreparationException error)
        {
            return (error.InnerException ?? error).Message;
        }
    }

    private static string AsFunction(string source) => $"(async () => {{ {source}\n}})";

    private static string Text(JsValue[] arguments, int index) => TypeConverter.ToString(arguments.At(index));

    /// <summary>Each entry into the operator's code starts with the capabilities that harm nobody.</summary>
    private ScriptSecurityManager.ContextPrincipal Enter()
    {
        var frame = Security.PushContextPrincipal(() => _principal);
        Security.Capabilities.TryEnable($"{Emit} {Input}");
        return frame;
    }

    private ClrFunction Function(Func<JsValue[], JsValue> body) => new(_engine, "", (_, arguments) => body(arguments));

    private JsObject MakeHost()
    {
        var host = new JsObject(_engine);
        Add("emit", Emit, arguments => AddField(Text(arguments, 0), arguments.At(1)));
        Add("follow", Emit, arguments => Do(() => Tab.Discover(_page.Resolve(Text(arguments, 0)) ?? throw Error("The URL is malformed."))));
        Add("click", Input, arguments => Act(arguments.At(0), element => Mouse.Click(_page, element)));
        Add("type", Input, arguments => Act(arguments.At(0), element => _typist.Type(_page, element, Text(arguments, 1))));
        Add("press", Input, arguments => _typist.Press(_page, Text(arguments, 0)));
        Add("fetch", Capabilities.ReadAnyOrigin, arguments => Fetch(Text(arguments, 0)));
        Add("settle", null, _ => _engine.Construct("Promise", Function(resolvers => Do(() => _waitingForIdle.Add(resolvers[0])))));
        Add("request", null, arguments =>
            ScriptSecurityManager.RequestCapability(Security.SubjectPrincipal!, Text(arguments, 0)) == CapabilityState.Granted);
        Add("isEnabled", null, arguments => Security.IsCapabilityEnabled(Text(arguments, 0)));
        Add("enable", null, arguments =>
            Security.Capabilities.TryEnable(Text(arguments, 0)) ? true : throw Error($"{arguments.At(0)} is not granted."));
        Add("disable", null, arguments => Do(() => Security.Capabilities.Disable(Text(arguments, 0))));
        Add("revert", null, arguments => Do(() => Security.Capabilities.Revert(Text(arguments, 0))));
        Add("call", null, arguments =>
        {
            var caller = Security.SubjectPrincipal!;
            using var frame = Security.PushContextPrincipal(() => caller);
            return _engine.Call(arguments.At(0));
        });
        return host;

        void Add(string name, string? capability, Func<JsValue[], JsValue> body) => host.Set(name, Function(arguments =>
            capability is null || Security.IsCapabilityEnabled(capability)
                ? body(arguments)
                : throw Error($"host.{name} needs the capability {capability}, which its caller has not enabled.")));

        static JsValue Do(Action work)
        {
            work();
            return JsValue.Undefined;
        }
    }

    private JavaScriptException Error(string message) => new(_engine.Intrinsics.Error, message);

    private JsValue AddField(string name, JsValue value)
    {
        var json = new JsonSerializer(_engine).Serialize(value) is JsString text ? text.ToString() : "null";
        Tab.Fields.Remove(name);
        Tab.Fields[name] = Tab.Fields.Sum(field => field.Key.Length + field.Value.Length) + name.Length + json.Length <= MaxFieldChars
            ? json
            : throw Error($"The fields of one page may have {MaxFieldChars} characters.");
        return JsValue.Undefined;
    }

    private bool Act(JsValue target, Func<IElement, bool> action)
    {
        Tab.Loop.ExtendHorizon();
        var element =
            target.IsString() ? Selectors.FindAnywhere(_page, target.AsString()) : (_membrane.ToPage(target) as JsNode)?.Node as IElement;
        return element is not null && action(element);
    }

    private JsObject Fetch(string address)
    {
        var info = _page.InfoFor(ContentPolicyType.Fetch) with { SecurityMode = SecurityMode.NoCors };
        var response = Tab.Budget.Wait(Tab.Loads.StartAsync(_page.Resolve(address) ?? throw Error("The URL is malformed."), info));
        var result = response.Failure is null ? new JsObject(_engine) : throw Error(response.Failure.ToString());
        result.Set("status", response.Status);
        result.Set("text", CharsetDetector.For(response.Body, response.Type).Decode(response.Body));
        return result;
    }
}
