using ActorStack.Security;
using ActorStack.Security.ContentPolicies;
using ActorStack.Security.Loads;
using ActorStack.Security.Permissions;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Checks;

// What a channel asks, in the order that it asks: for each hop the load, the headers, the preflight, and then the response.
public sealed partial class SecurityStack
{
    /// <summary>
    /// The ordered checks of one hop: scheme, sandbox, upgrade, CSP, mixed content and mode; then <c>--only-host</c>, permissions,
    /// content policies and the address. It completes at once unless the application has added a policy.
    /// </summary>
    internal async ValueTask<LoadDecision> CheckLoadAsync(WebUrl url, LoadInfo load, CancellationToken cancellation)
    {
        var decision = new LoadDecision(load, null, []);
        try
        {
            // The request that a preflight belongs to has just passed, with the same URL.
            if (load.IsPreflight || (decision = _rules.Check(url, load)) is not { Refusal: null, UpgradedUrl: null })
            {
                return decision;
            }

            var isRemote = url.Scheme != "file" && url.HostKind is not (HostKind.None or HostKind.Empty);
            return decision.Refuse(
                (isRemote ? Guard.CheckName(url.Host) : null)
                ?? Permissions.CheckLoad(url, load)
                ?? (ContentPolicies.IsEmpty ? null : await ContentPolicies.ShouldLoadAsync(url, decision.LoadInfo, cancellation))
                ?? (isRemote ? Guard.CheckUrl(url, load.OriginAttributes) : null));
        }
        catch (Exception e) when (!cancellation.IsCancellationRequested)
        {
            return decision.Refuse(Failed(e));
        }
    }

    internal List<(string Name, string Value)> RequestHeaders(WebUrl url, string method, LoadInfo load) =>
        RequestMetadata.Headers(url, method, load, _sites);

    /// <summary>Sends a CORS preflight if the request needs one.</summary>
    internal ValueTask<Refusal?> PreflightAsync(
        WebUrl url, string method, IEnumerable<(string Name, string Value)> callerHeaders, LoadInfo load, CancellationToken cancellation) =>
        load is { Tainting: Tainting.Cors, IsPreflight: false }
            ? _preflighter.CheckAsync(url, method, callerHeaders, load, cancellation)
            : default;

    // https://httpwg.org/http-extensions/draft-ietf-httpbis-rfc6265bis.html#name-same-site-and-cross-site-re
    internal CookieAccess CookieAccess(WebUrl url, LoadInfo load)
    {
        var isThirdParty = load.IsThirdParty(url, _sites);
        var isWanted =
            load is { CookiePolicy: CookiePolicy.Include } or { CookiePolicy: CookiePolicy.SameOrigin, Tainting: Tainting.Basic };
        var isPermitted = Permissions.Test(url, PermissionTypes.Cookie, load.OriginAttributes) switch
        {
            PermissionAction.Allow => true,
            PermissionAction.Deny => false,
            _ => !isThirdParty || _settings.AllowsThirdPartyCookies,
        };
        var isSameSite = load is { IsTopLevel: true, Document: { } source } ? _sites.AreSame(source.Principal.Url, url) : !isThirdParty;
        return new CookieAccess(isWanted && isPermitted, isSameSite, load.IsTopLevel);
    }

    /// <summary>The part of the cache that a load uses: that of its top-level site and its job.</summary>
    internal string PartitionKey(WebUrl url, LoadInfo load) =>
        _sites.Of(load is { IsTopLevel: false, Document: { } document } ? document.Top.Url : url) + load.OriginAttributes.Suffix;

    /// <summary>The checks of a response's head: CORS, resource policy, framing, MIME type and then the content policies.</summary>
    internal async ValueTask<Refusal?> CheckResponseAsync(
        WebUrl url, LoadInfo load, int status, HeaderLookup headers, CancellationToken cancellation)
    {
        try
        {
            var isRedirect = status is 301 or 302 or 303 or 307 or 308 && headers("Location") is not null;
            var refusal = load.IsPreflight ? null : ResponseRules.Check(url, load, isRedirect, headers, _sites);
            if (refusal is not null || load.IsPreflight || isRedirect || ContentPolicies.IsEmpty)
            {
                return refusal;
            }

            var request = new PolicyRequest(load.Type, url, load, ResponseRules.ContentType(headers)?.Essence);
            return await ContentPolicies.ShouldProcessAsync(request, cancellation);
        }
        catch (Exception e) when (!cancellation.IsCancellationRequested)
        {
            return Failed(e);
        }
    }

    private static Refusal Failed(Exception e) => new(Rules.CheckFailed, $"A check failed: {e.Message}");
}
