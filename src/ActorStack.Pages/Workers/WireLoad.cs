using ActorStack.Security.Csp;
using ActorStack.Security.Loads;
using ActorStack.Security.Principals;
using ActorStack.Web.Urls;

namespace ActorStack.Pages.Workers;

/// <summary>A <see cref="LoadInfo"/> that has not been loaded yet, as it goes between processes.</summary>
internal sealed record WireLoad(
    ContentPolicyType Type, OriginAttributes Attributes, WireDocument? Document, string Trigger, string? PrincipalToInherit,
    bool ForceInheritPrincipal, SecurityMode SecurityMode, CookiePolicy CookiePolicy, LoadCheckFlags CheckFlags,
    SandboxFlags SandboxFlags, WebUrl? Referrer, ReferrerPolicy ReferrerPolicy, string? MimeTypeGuess, string? Nonce, string? Integrity,
    bool IsParserInserted, bool IsFormSubmission, bool ForcePreflight, bool IsHttpsOnlyExempt, bool IsStoreOnly)
{
    public static WireLoad Of(LoadInfo info) => new(
        info.Type, info.OriginAttributes, info.Document is null ? null : WireDocument.Of(info.Document),
        info.TriggeringPrincipal.Serialize(), info.PrincipalToInherit?.Serialize(), info.ForceInheritPrincipal, info.SecurityMode,
        info.CookiePolicy, info.CheckFlags, info.SandboxFlags, info.Referrer, info.ReferrerPolicy, info.MimeTypeGuess, info.Nonce,
        info.Integrity, info.IsParserInserted, info.IsFormSubmission, info.ForcePreflight, info.IsHttpsOnlyExempt, info.IsStoreOnly);

    /// <inheritdoc cref="WireDocument.ToContext"/>
    public LoadInfo ToInfo(DocumentContext? page) =>
        (Document is null ? LoadInfo.ForOperator(Type, Attributes) : LoadInfo.ForSubresource(Document.ToContext(page), Type)) with
        {
            TriggeringPrincipal = Principal.Deserialize(Trigger),
            PrincipalToInherit = PrincipalToInherit is null ? null : Principal.Deserialize(PrincipalToInherit),
            ForceInheritPrincipal = ForceInheritPrincipal,
            SecurityMode = SecurityMode,
            CookiePolicy = CookiePolicy,
            CheckFlags = CheckFlags,
            SandboxFlags = SandboxFlags,
            Referrer = Referrer,
            ReferrerPolicy = ReferrerPolicy,
            MimeTypeGuess = MimeTypeGuess,
            Nonce = Nonce,
            Integrity = Integrity,
            IsParserInserted = IsParserInserted,
            IsFormSubmission = IsFormSubmission,
            ForcePreflight = ForcePreflight,
            IsHttpsOnlyExempt = IsHttpsOnlyExempt,
            IsStoreOnly = IsStoreOnly,
        };
}

/// <summary>A <see cref="DocumentContext"/> as it goes between processes.</summary>
internal sealed record WireDocument(
    WebUrl Url, string Owner, WireDocument? Parent, WirePolicy[] Policies, ReferrerPolicy ReferrerPolicy, SandboxFlags Sandbox)
{
    public static WireDocument Of(DocumentContext document) => new(
        document.Url, document.Principal.Serialize(), document.Parent is null ? null : Of(document.Parent),
        [.. document.Csp.Policies.Select(WirePolicy.Of)], document.ReferrerPolicy, document.Sandbox);

    /// <summary>Makes it again.</summary>
    /// <param name="page">The top document as this process opened it. It hears of violations, and has its policies parsed already.</param>
    public DocumentContext ToContext(DocumentContext? page)
    {
        var load = Parent is null ? LoadInfo.ForOperator() : LoadInfo.ForSubresource(Parent.ToContext(page), ContentPolicyType.Subdocument);
        return DocumentContext.ForResponse(Url, _ => null, load with { SandboxFlags = Sandbox }) with
        {
            Principal = Principal.Deserialize(Owner),
            Csp = Policies.Aggregate(CspList.Empty, (list, policy) => list.Add(
                page?.Csp.Policies.FirstOrDefault(known => WirePolicy.Of(known) == policy)
                ?? new CspPolicy(policy.Text, policy.Self, policy.IsReportOnly, isMeta: !policy.HasHeaderDirectives))),
            ReferrerPolicy = ReferrerPolicy,
            OnViolation = page?.OnViolation,
        };
    }
}

/// <summary>A policy from a <c>meta</c> element differs from one in a header only in that it ignores three directives.</summary>
internal sealed record WirePolicy(string Text, WebUrl? Self, bool IsReportOnly, bool HasHeaderDirectives)
{
    public static WirePolicy Of(CspPolicy policy) =>
        new(policy.Text, policy.Self, policy.IsReportOnly, policy.Find(["frame-ancestors", "sandbox", "report-uri"]) is not null);
}
