using ActorStack.Security;
using ActorStack.Security.Loads;
using ActorStack.Security.Principals;

namespace ActorStack.Pages.Scripts;

/// <summary>Knows whose code is running, and decides what it may touch. This is the script half of nsIScriptSecurityManager.</summary>
internal sealed class ScriptSecurityManager
{
    // https://html.spec.whatwg.org/#crossoriginproperties-(-o-)
    private static readonly HashSet<string> ReadableAcrossOrigins =
    [
        "Window.window", "Window.self", "Window.location", "Window.close", "Window.closed", "Window.focus", "Window.blur", "Window.frames",
        "Window.length", "Window.top", "Window.opener", "Window.parent", "Window.postMessage", "Location.replace",
    ];

    private readonly Stack<(Func<Principal> Principal, CapabilityFrame Capabilities)> _frames = [];

    /// <summary>The principal of the innermost frame, or null while no script runs.</summary>
    public Principal? SubjectPrincipal => _frames.TryPeek(out var frame) ? frame.Principal() : null;

    /// <summary>What the innermost frame has enabled and disabled.</summary>
    public CapabilityFrame Capabilities => _frames.Peek().Capabilities;

    public int Depth => _frames.Count;

    /// <summary>How many frames there have been, which shows whether any code ran.</summary>
    public long Pushes { get; private set; }

    public static bool CanExecuteScripts(DocumentContext document, bool hasPermission) =>
        hasPermission && document.CheckSandbox(SandboxFlags.Scripts, "run scripts") is null;

    /// <summary>Whether a principal may enable a capability. Nobody is there to be asked, so all but a grant is a denial.</summary>
    public static CapabilityState RequestCapability(Principal principal, string capability) =>
        principal.CanEnable(capability) == CapabilityState.Granted ? CapabilityState.Granted : CapabilityState.Denied;

    /// <summary>
    /// Makes a principal the subject until the result is disposed. It is a function because <c>document.domain</c> changes it.
    /// </summary>
    public ContextPrincipal PushContextPrincipal(Func<Principal> principal)
    {
        Pushes++;
        _frames.Push((principal, new CapabilityFrame(principal(), _frames.TryPeek(out var caller) ? caller.Capabilities : null)));
        return new ContextPrincipal(this);
    }

    public bool IsCapabilityEnabled(string capability) => _frames.Count > 0 && Capabilities.IsEnabled(capability);

    /// <summary>Whether the running script may use all of an object that belongs to <paramref name="objectPrincipal"/>.</summary>
    public bool Subsumes(Principal objectPrincipal) => SubjectPrincipal?.SubsumesConsideringDomain(objectPrincipal) != false;

    public Refusal? CheckPropertyAccess(Principal objectPrincipal, string className, string property, bool isWrite) =>
        Subsumes(objectPrincipal)
        || (isWrite ? (className, property) is ("Window", "location") or ("Location", "href")
            : ReadableAcrossOrigins.Contains($"{className}.{property}"))
            ? null
            : new Refusal(Rules.SameOrigin,
                $"{SubjectPrincipal} may not {(isWrite ? "set" : "read")} {className}.{property} of another origin.");

    /// <summary>Whether a function of the running script's own window may be applied to another one.</summary>
    public Refusal? CheckFunctionAccess(string function, Principal objectPrincipal) =>
        CheckPropertyAccess(objectPrincipal, "Window", function, isWrite: false);

    internal readonly struct ContextPrincipal(ScriptSecurityManager manager) : IDisposable
    {
        public void Dispose() => manager._frames.Pop();
    }
}
