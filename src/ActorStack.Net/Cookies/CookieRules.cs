using System.Net;
using ActorStack.Web.Domains;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Cookies;

/// <summary>A request, as far as cookies care.</summary>
/// <param name="Url">Where it goes.</param>
/// <param name="IsSameSite">Whether the site of its URL, or the operator, started it.</param>
/// <param name="IsTopLevelNavigation">Whether its response becomes a top-level document.</param>
/// <param name="Method">Its method.</param>
internal sealed record CookieRequest(WebUrl Url, bool IsSameSite = true, bool IsTopLevelNavigation = true, string Method = "GET")
{
    /// <summary>Browsers count loopback as secure, since nothing on the way can read it.</summary>
    public bool IsSecure => Url.Scheme == "https" || EffectiveTldService.HasRootDomain(Url.Host, "localhost") ||
        (Url.Address is { } address && IPAddress.IsLoopback(address));
}

/// <summary>Who may set a cookie and who is sent it, by the storage and retrieval models of RFC 6265bis.</summary>
internal static class CookieRules
{
    /// <summary>The registrable domain that a cookie's domain or a host is filed under; the name itself if it has none.</summary>
    public static string SiteOf(string host, EffectiveTldService domains) => domains.TryGetBaseDomain(host, out var site) ? site : host;

    /// <summary>The cookie as it is to be stored, or null if the response may not set it.</summary>
    public static StoredCookie? Admit(StoredCookie cookie, CookieRequest request, EffectiveTldService domains)
    {
        var host = request.Url.Host;
        if (cookie.IncludesSubdomains && !(domains.TryGetBaseDomain(cookie.Domain, out var site) && site == SiteOf(host, domains)))
        {
            // An address, a public suffix, or a domain above the host's public suffix: it can only mean the host itself.
            cookie = cookie with { IncludesSubdomains = false };
        }

        var mayCrossSites = cookie.SameSite == SameSite.None;
        return MatchesHost(cookie, host) && (request.IsSecure || !cookie.IsSecure) && (cookie.IsSecure || !mayCrossSites) &&
            (mayCrossSites || request.IsSameSite || request.IsTopLevelNavigation)
            ? cookie
            : null;
    }

    /// <summary>Whether a cookie from an insecure page would take the place of a secure one, or be read before it.</summary>
    public static bool Shadows(StoredCookie cookie, StoredCookie secure) =>
        secure.IsSecure && secure.Name == cookie.Name && MatchesPath(cookie.Path, secure.Path) &&
        (EffectiveTldService.HasRootDomain(cookie.Domain, secure.Domain) ||
            EffectiveTldService.HasRootDomain(secure.Domain, cookie.Domain));

    public static bool IsSentWith(StoredCookie cookie, CookieRequest request) =>
        MatchesHost(cookie, request.Url.HostSpan) && MatchesPath(request.Url.PathSpan, cookie.Path) &&
        (!cookie.IsSecure || request.IsSecure) && (request.IsSameSite || cookie.SameSite switch
        {
            SameSite.None => true,
            SameSite.Strict => false,
            _ => request is { IsTopLevelNavigation: true, Method: "GET" or "HEAD" or "OPTIONS" or "TRACE" },
        });

    private static bool MatchesHost(StoredCookie cookie, ReadOnlySpan<char> host) =>
        cookie.IncludesSubdomains ? EffectiveTldService.HasRootDomain(host, cookie.Domain) : host.SequenceEqual(cookie.Domain);

    private static bool MatchesPath(ReadOnlySpan<char> path, string cookiePath) =>
        path.StartsWith(cookiePath) && (path.Length == cookiePath.Length || cookiePath.EndsWith('/') || path[cookiePath.Length] == '/');
}
