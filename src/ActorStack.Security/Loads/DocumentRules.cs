using ActorStack.Security.Csp;
using ActorStack.Security.Principals;
using ActorStack.Web.Urls;

namespace ActorStack.Security.Loads;

/// <summary>The checks that depend only on the URL and on who asks for it: scheme, sandbox, upgrade, mixed content, CSP and mode.</summary>
internal sealed class DocumentRules(SecurityManager manager, SecuritySettings settings)
{
    /// <summary>The same decision as <see cref="Check"/> with its upgrade followed, for a link that is not being loaded yet.</summary>
    public LinkDecision CheckLink(DocumentContext document, WebUrl url, ContentPolicyType type, string? nonce, string? integrity)
    {
        if (document is { Csp.Policies.IsEmpty: true, Parent: null, Sandbox: SandboxFlags.None, Url.IsHttp: true } &&
            (url.Scheme == "https" || (url.Scheme == "http" && !settings.HttpsOnly && !document.IsInSecurePage)))
        {
            return new LinkDecision(url, null, []);
        }

        var load = LoadInfo.ForSubresource(document, type) with { Nonce = nonce, Integrity = integrity };
        var first = Check(url, load);
        if (first.UpgradedUrl is not { } upgraded)
        {
            return new LinkDecision(url, first.Refusal, first.Violations);
        }

        var second = Check(upgraded, first.LoadInfo);
        return new LinkDecision(upgraded, second.Refusal, Join(first.Violations, second.Violations));
    }

    public LoadDecision Check(WebUrl url, LoadInfo load)
    {
        var decision = new LoadDecision(load, null, []);
        if ((CheckScheme(url, load) ?? CheckSandbox(load)) is { } refusal)
        {
            return decision.Refuse(refusal);
        }

        // Report-only policies see the URL before its upgrade: that is how sites find their insecure links.
        if (load.Upgrade == UpgradeCause.None)
        {
            decision = CheckCsp(url, decision, reportOnly: true);
        }

        if (MixedContent.ChooseUpgrade(url, load, settings) is not UpgradeCause.None and var cause)
        {
            var upgraded = MixedContent.Upgrade(url);
            return MixedContent.CheckLoop(upgraded, load, cause) is { } loop
                ? decision.Refuse(loop)
                : decision with { UpgradedUrl = upgraded, LoadInfo = load with { Upgrade = cause } };
        }

        decision = CheckCsp(url, decision, reportOnly: false);
        decision = decision.Refusal is null ? decision.Refuse(MixedContent.Check(url, load, settings)) : decision;
        return decision.Refusal is null ? ApplyMode(url, decision) : decision;
    }

    private static IReadOnlyList<CspViolation> Join(IReadOnlyList<CspViolation> first, IReadOnlyList<CspViolation> second) =>
        first.Count == 0 ? second : second.Count == 0 ? first : [.. first, .. second];

    private static Refusal? CheckSandbox(LoadInfo load) => load switch
    {
        { Type: ContentPolicyType.Script or ContentPolicyType.Worker } => load.Document?.CheckSandbox(SandboxFlags.Scripts, "run scripts"),
        { IsFormSubmission: true } => load.Document?.CheckSandbox(SandboxFlags.Forms, "submit forms"),
        { IsRefresh: true } => load.Document?.CheckSandbox(SandboxFlags.AutomaticFeatures, "refresh itself"),
        { IsTopLevel: true, Document: { Parent: not null } frame } => frame.CheckSandbox(SandboxFlags.TopNavigation, "navigate its page"),
        _ => null,
    };

    private static LoadDecision CheckCsp(WebUrl url, LoadDecision decision, bool reportOnly)
    {
        if (decision.LoadInfo.Document is not { Csp.Policies.IsEmpty: false } document)
        {
            return decision;
        }

        var violations = document.Csp.CheckLoad(document.Url, url, decision.LoadInfo, reportOnly);
        return (decision with { Violations = Join(decision.Violations, violations) }).Refuse(document.Enforce(violations));
    }

    // https://fetch.spec.whatwg.org/#main-fetch
    private static LoadDecision ApplyMode(WebUrl url, LoadDecision decision)
    {
        var load = decision.LoadInfo;
        var requester = load.Requester;
        if (load.SecurityMode == SecurityMode.Navigate || requester.Has(Capabilities.ReadAnyOrigin) ||
            (load.Tainting == Tainting.Basic && (requester.IsSameOrigin(url) || url.IsLocalScheme())))
        {
            return decision;
        }

        return load.SecurityMode switch
        {
            SecurityMode.SameOrigin => decision.Refuse(requester.CheckMayLoad(url)),

            // A file has no headers to share itself with, and the scheme check has found that this page may use files.
            SecurityMode.Cors when !url.IsHttp && load.Type is not (ContentPolicyType.Font or ContentPolicyType.Stylesheet) =>
                decision.Refuse(new Refusal(Rules.Cors, $"{url.Brief()} has another origin, and CORS works only over HTTP.")),
            SecurityMode.Cors when url.HasCredentials && !load.RedirectChain.IsEmpty =>
                decision.Refuse(new Refusal(Rules.Cors, $"A redirect to {url.Brief()} put credentials into a cross-origin URL.")),
            SecurityMode.Cors when url.IsHttp && load.Tainting != Tainting.Opaque =>
                decision with { LoadInfo = load with { Tainting = Tainting.Cors } },
            _ => decision with { LoadInfo = load with { Tainting = Tainting.Opaque } },
        };
    }

    private Refusal? CheckScheme(WebUrl url, LoadInfo load)
    {
        // A server chose this URL, so the privileges of whoever began the load do not count.
        if (!load.RedirectChain.IsEmpty && !url.IsHttp)
        {
            return new Refusal(
                Rules.RedirectScheme, $"{load.RedirectChain[^1].Brief()} redirects to {url.Brief()}, which is not HTTP or HTTPS.");
        }

        if (load is { IsTopLevel: true, Document: not null } && url.Scheme == "data")
        {
            return new Refusal(Rules.Scheme, "A page may not navigate to a data: URL.");
        }

        return manager.CheckLoadUrl(load.TriggeringPrincipal, url, load.CheckFlags) ??
            (load.LoadingPrincipal is { } loader && !ReferenceEquals(loader, load.TriggeringPrincipal)
                ? manager.CheckLoadUrl(loader, url, load.CheckFlags)
                : null);
    }
}
