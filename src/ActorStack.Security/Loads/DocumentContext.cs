using ActorStack.Security.Csp;
using ActorStack.Security.Principals;
using ActorStack.Web.Urls;

namespace ActorStack.Security.Loads;

/// <summary>What the checks know of a document: its URL, principal, policies, sandbox and the frames above it. It is immutable.</summary>
public sealed record DocumentContext
{
    private DocumentContext(WebUrl url, Principal principal) => (Url, Principal) = (url, principal);

    /// <summary>The document's URL, after redirects.</summary>
    public WebUrl Url { get; }

    /// <summary>The document's principal.</summary>
    public Principal Principal { get; internal init; }

    /// <summary>The document that holds this one's frame.</summary>
    public DocumentContext? Parent { get; private init; }

    /// <summary>The top-level document, which may be this one.</summary>
    public DocumentContext Top => Parent?.Top ?? this;

    /// <summary>The Content Security Policies in force.</summary>
    public CspList Csp { get; init; } = CspList.Empty;

    /// <summary>The referrer policy of the document's loads.</summary>
    public ReferrerPolicy ReferrerPolicy { get; init; }

    /// <summary>The restrictions from its frame, the frames above it and its CSP.</summary>
    internal SandboxFlags Sandbox { get; private init; }

    /// <summary>Is told of each violation of <see cref="Csp"/>, on any thread. Frames inherit it.</summary>
    internal Action<CspViolation>? OnViolation { get; init; }

    /// <summary>Whether this document or one above it has <c>upgrade-insecure-requests</c>.</summary>
    internal bool UpgradesInsecureRequests => Csp.UpgradesInsecureRequests || Parent?.UpgradesInsecureRequests == true;

    /// <summary>Whether this document or one above it has <c>block-all-mixed-content</c>.</summary>
    internal bool BlocksAllMixedContent => Csp.BlocksAllMixedContent || Parent?.BlocksAllMixedContent == true;

    internal bool IsInSecurePage => Url.Scheme == "https" || Parent?.IsInSecurePage == true;

    /// <summary>A top-level document without any policy.</summary>
    public static DocumentContext ForUrl(WebUrl url, OriginAttributes? attributes = null) => new(url, Principal.ForUrl(url, attributes));

    /// <summary>The document that a response makes.</summary>
    /// <param name="url">The final URL.</param>
    /// <param name="headers">The response's headers.</param>
    /// <param name="load">The load that brought it, which gives the job and, for a frame, the parent and the sandbox.</param>
    internal static DocumentContext ForResponse(WebUrl url, HeaderLookup headers, LoadInfo? load = null)
    {
        load ??= LoadInfo.ForOperator();
        var parent = load.Type is ContentPolicyType.Subdocument or ContentPolicyType.Object ? load.Document : null;

        // A document without a server keeps its creator's policies, or making one would be a way around them.
        var creator = url.IsLocalScheme() ? load.Document : null;
        var csp = creator?.Csp ?? CspList.FromHeaders(headers, url);
        var sandbox = load.SandboxFlags | (parent?.Sandbox ?? SandboxFlags.None) | csp.Sandbox;
        return new DocumentContext(url, SecurityManager.GetResultPrincipal(url, load with { SandboxFlags = sandbox }))
        {
            Parent = parent,
            Csp = csp,
            Sandbox = sandbox,
            ReferrerPolicy = Referrers.ParseHeader(headers("Referrer-Policy")) ?? creator?.ReferrerPolicy ?? default,
            OnViolation = parent?.OnViolation,
        };
    }

    /// <summary>The document after a <c>meta http-equiv=Content-Security-Policy</c> in its head. It binds only what follows it.</summary>
    internal DocumentContext WithMetaPolicy(string content) =>
        this with { Csp = Csp.Add(CspPolicy.ParseMeta(content, Url.IsLocalScheme() ? Principal.Url : Url)) };

    /// <summary>The document after a <c>meta name=referrer</c>.</summary>
    internal DocumentContext WithMetaReferrer(string content) =>
        this with { ReferrerPolicy = Referrers.ParseMeta(content) ?? ReferrerPolicy };

    /// <summary>Whether inline script or style may take effect.</summary>
    /// <param name="kind">Where it stands.</param>
    /// <param name="content">Its text, which hashes are matched against.</param>
    /// <param name="nonce">The element's <c>nonce</c>.</param>
    /// <param name="line">Its line in the document, for the violation; 0 if unknown.</param>
    public Refusal? CheckInline(InlineKind kind, string content, string? nonce = null, int line = 0) =>
        (kind is InlineKind.Style or InlineKind.StyleAttribute ? null : CheckSandbox(SandboxFlags.Scripts, "run scripts"))
        ?? Enforce(Csp.CheckInline(Url, kind, content, nonce, line));

    /// <summary>Whether <c>eval</c> and its kin may compile <paramref name="code"/>.</summary>
    public Refusal? CheckEval(string code) => Enforce(Csp.CheckEval(Url, code));

    /// <summary>Whether a <c>base</c> element may set this URL. A refused one is ignored.</summary>
    public Refusal? CheckBase(WebUrl url) => Enforce(Csp.CheckBase(Url, url));

    internal IEnumerable<DocumentContext> AndAncestors()
    {
        for (var document = this; document is not null; document = document.Parent)
        {
            yield return document;
        }
    }

    internal Refusal? CheckSandbox(SandboxFlags flag, string action) =>
        (Sandbox & flag) == 0 ? null : new Refusal(Rules.Sandbox, $"{Url.Brief()} is sandboxed and may not {action}.");

    /// <summary>Reports each violation, and gives the refusal of the first that is enforced.</summary>
    internal Refusal? Enforce(IReadOnlyList<CspViolation> violations)
    {
        Refusal? refusal = null;
        for (var i = 0; i < violations.Count; i++)
        {
            OnViolation?.Invoke(violations[i]);
            refusal ??= violations[i].IsReportOnly ? null : violations[i].ToRefusal();
        }

        return refusal;
    }
}
