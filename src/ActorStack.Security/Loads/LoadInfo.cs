using System.Collections.Immutable;
using ActorStack.Security.Principals;
using ActorStack.Web.Domains;
using ActorStack.Web.Urls;

namespace ActorStack.Security.Loads;

/// <summary>
/// Who wants a load, and what for. Every channel carries one, and all checks decide from it. Start from a factory, and adjust the
/// result with a <c>with</c> expression.
/// </summary>
public sealed record LoadInfo
{
    private readonly CookiePolicy? _cookiePolicy;

    private LoadInfo(ContentPolicyType type, Principal trigger, OriginAttributes attributes)
    {
        (Type, TriggeringPrincipal, OriginAttributes) = (type, trigger, attributes);
        if (type == ContentPolicyType.Refresh)
        {
            (Type, CheckFlags) = (ContentPolicyType.Document, LoadCheckFlags.AutomaticDocumentReplacement | LoadCheckFlags.DisallowScript);
        }

        SecurityMode = Type switch
        {
            ContentPolicyType.Document or ContentPolicyType.Subdocument => SecurityMode.Navigate,
            ContentPolicyType.Font or ContentPolicyType.Fetch or ContentPolicyType.XmlHttpRequest or ContentPolicyType.WebManifest =>
                SecurityMode.Cors,
            ContentPolicyType.Worker or ContentPolicyType.Xslt => SecurityMode.SameOrigin,
            _ => SecurityMode.NoCors,
        };
    }

    /// <summary>What the load is for.</summary>
    public ContentPolicyType Type { get; }

    /// <summary>The job whose cookies, cache and permissions apply.</summary>
    public OriginAttributes OriginAttributes { get; }

    /// <summary>The document that asked for the load, or null if the operator did.</summary>
    public DocumentContext? Document { get; private init; }

    /// <summary>The principal of the document that will use the response. A top-level load has none.</summary>
    public Principal? LoadingPrincipal => IsTopLevel ? null : Document?.Principal;

    /// <summary>Who named the URL. It differs from the loading principal for an image in another origin's style sheet.</summary>
    public Principal TriggeringPrincipal { get; init; }

    /// <summary>The principal that an inheriting document gets. Null means the triggering principal.</summary>
    internal Principal? PrincipalToInherit { get; init; }

    /// <summary>Whether the document inherits its principal whatever its URL. A sandboxed origin overrules this.</summary>
    internal bool ForceInheritPrincipal { get; init; }

    /// <summary>The principal of the top-level document that the load is part of. A top-level load has none.</summary>
    public Principal? TopLevelPrincipal => IsTopLevel ? null : Document?.Top.Principal;

    /// <summary>Whether the response becomes a top-level document.</summary>
    public bool IsTopLevel => Type == ContentPolicyType.Document;

    /// <summary>How the load may cross origins. It starts as what browsers use for the type.</summary>
    public SecurityMode SecurityMode { get; init; }

    /// <summary>When cookies are used. Unless set, it is same-origin in CORS mode and otherwise always.</summary>
    public CookiePolicy CookiePolicy
    {
        get => _cookiePolicy ?? (SecurityMode == SecurityMode.Cors ? CookiePolicy.SameOrigin : CookiePolicy.Include);
        init => _cookiePolicy = value;
    }

    /// <summary>Changes to the scheme check.</summary>
    public LoadCheckFlags CheckFlags { get; init; }

    /// <summary>The sandbox of the frame that is being loaded, from its <c>sandbox</c> attribute.</summary>
    internal SandboxFlags SandboxFlags { get; init; }

    /// <summary>The URL that <c>Referer</c> is derived from.</summary>
    public WebUrl? Referrer { get; init; }

    /// <summary>How much of <see cref="Referrer"/> is sent.</summary>
    public ReferrerPolicy ReferrerPolicy { get; init; }

    /// <summary>The MIME type that the document expects, as from a <c>type</c> attribute. Content policies are told of it.</summary>
    public string? MimeTypeGuess { get; init; }

    /// <summary>The <c>nonce</c> of the script or style element.</summary>
    internal string? Nonce { get; init; }

    /// <summary>The <c>integrity</c> of the script element, which a CSP hash can match.</summary>
    internal string? Integrity { get; init; }

    /// <summary>False for a script that another script created, which <c>'strict-dynamic'</c> trusts.</summary>
    internal bool IsParserInserted { get; init; } = true;

    /// <summary>Whether a form is being submitted, so that <c>form-action</c> applies.</summary>
    public bool IsFormSubmission { get; init; }

    /// <summary>Whether a CORS load needs a preflight even with a simple method and headers.</summary>
    public bool ForcePreflight { get; init; }

    /// <summary>Whether the load stays on HTTP in HTTPS-only mode.</summary>
    public bool IsHttpsOnlyExempt { get; init; }

    /// <summary>
    /// Whether the response is only stored, and no document gets to use it. The checks that shield a response from its loader (CORS,
    /// framing, resource policy and MIME type) then have nothing to do.
    /// </summary>
    internal bool IsStoreOnly { get; init; }

    /// <summary>How much of the response the loader may see, given the hops so far.</summary>
    public Tainting Tainting { get; internal init; }

    /// <summary>Why this hop was moved to HTTPS.</summary>
    internal UpgradeCause Upgrade { get; init; }

    /// <summary>Why the load was refused, once it has been.</summary>
    public Refusal? BlockingReason { get; internal init; }

    /// <summary>The URLs whose servers redirected this load, first to last.</summary>
    public ImmutableList<WebUrl> RedirectChain { get; private init; } = [];

    /// <summary>Like <see cref="RedirectChain"/>, with the URLs that the stack itself replaced, as for HSTS.</summary>
    internal ImmutableList<WebUrl> RedirectChainIncludingInternal { get; private init; } = [];

    internal bool IsPreflight { get; init; }

    internal bool IsRefresh => CheckFlags.HasFlag(LoadCheckFlags.AutomaticDocumentReplacement);

    /// <summary>The principal whose origin the request speaks for.</summary>
    internal Principal Requester => LoadingPrincipal ?? TriggeringPrincipal;

    /// <summary>
    /// A load that the operator or the application asked for. It may name any scheme, <c>file:</c> included, so use
    /// <see cref="ForStranger"/> for a URL that somebody else chose. The address guard holds for both.
    /// </summary>
    public static LoadInfo ForOperator(ContentPolicyType type = ContentPolicyType.Document, OriginAttributes? attributes = null) =>
        new(type, Principal.System, attributes ?? OriginAttributes.Default);

    /// <summary>A load of a URL from an untrusted source. It reaches only what a link in a web page could.</summary>
    public static LoadInfo ForStranger(ContentPolicyType type = ContentPolicyType.Document, OriginAttributes? attributes = null) =>
        new(type, Principal.NewNull(attributes), attributes ?? OriginAttributes.Default);

    /// <summary>A top-level load that a link, a form or a refresh in <paramref name="source"/> started.</summary>
    public static LoadInfo ForNavigation(DocumentContext source) => ForSubresource(source, ContentPolicyType.Document);

    /// <summary>A load of something that <paramref name="document"/> will use.</summary>
    public static LoadInfo ForSubresource(DocumentContext document, ContentPolicyType type) =>
        new(type, document.Principal, document.Principal.OriginAttributes)
        {
            Document = document,
            Referrer = document.Url,
            ReferrerPolicy = document.ReferrerPolicy,
        };

    /// <summary>
    /// A crawler's load of a link that it found earlier in the page, style sheet or sitemap at <paramref name="source"/>. The source's
    /// CSP was applied when the link was found. The response is only stored.
    /// </summary>
    internal static LoadInfo ForLink(
        WebUrl source, ContentPolicyType type, ReferrerPolicy referrerPolicy = default, OriginAttributes? attributes = null) =>
        ForSubresource(DocumentContext.ForUrl(source, attributes), type) with { ReferrerPolicy = referrerPolicy, IsStoreOnly = true };

    /// <summary>
    /// This load, where the style sheet or script at <paramref name="source"/> named the URL and not the document itself.
    /// </summary>
    internal LoadInfo NamedBy(WebUrl source) =>
        source.IsLocalScheme() ? this : this with { TriggeringPrincipal = Principal.ForUrl(source, OriginAttributes), Referrer = source };

    /// <summary>
    /// This load as an element's <c>crossorigin</c> attribute asks for it. Null, for an absent attribute, changes nothing.
    /// </summary>
    internal LoadInfo WithCrossOrigin(string? attribute) => attribute is null ? this : this with
    {
        SecurityMode = SecurityMode.Cors,
        CookiePolicy = attribute.Equals("use-credentials", StringComparison.OrdinalIgnoreCase)
            ? CookiePolicy.Include
            : CookiePolicy.SameOrigin,
    };

    /// <summary>Whether <paramref name="url"/> is of another site than the top-level document or a frame between them.</summary>
    public bool IsThirdParty(WebUrl url, EffectiveTldService domains) => IsThirdParty(url, new Sites(() => domains));

    /// <summary>The load info of the next hop.</summary>
    /// <param name="from">The URL that was redirected.</param>
    /// <param name="isInternal">Whether the stack made the redirect, and not a server.</param>
    /// <param name="referrerPolicyHeader">The redirect response's <c>Referrer-Policy</c>.</param>
    internal LoadInfo AfterRedirect(WebUrl from, bool isInternal = false, string? referrerPolicyHeader = null)
    {
        var next = this with { RedirectChainIncludingInternal = RedirectChainIncludingInternal.Add(from) };
        return isInternal ? next : next with
        {
            RedirectChain = RedirectChain.Add(from),
            Upgrade = UpgradeCause.None,
            ForceInheritPrincipal = false,

            // What one hop was not told, no later hop learns.
            Referrer = Referrers.Determine(Referrer, ReferrerPolicy, from) is { } sent ? WebUrl.TryParse(sent) : null,
            ReferrerPolicy = Referrers.ParseHeader(referrerPolicyHeader) ?? ReferrerPolicy,
        };
    }

    internal bool IsThirdParty(WebUrl url, Sites sites) =>
        !IsTopLevel && Document is not null && !Document.AndAncestors().All(document => sites.AreSame(document.Principal.Url, url));
}
