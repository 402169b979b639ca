using System.Collections.Concurrent;
using ActorStack.Security;
using ActorStack.Security.Cors;
using ActorStack.Security.Loads;
using ActorStack.Security.Principals;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Checks;

/// <summary>
/// Asks a server whether it takes a cross-origin request that a plain form could not have sent, and remembers the answer.
/// </summary>
// https://fetch.spec.whatwg.org/#cors-preflight-fetch
internal sealed class Preflighter(OwnFetch fetch, TimeProvider clock)
{
    private const int MaxRemembered = 1024;

    private readonly ConcurrentDictionary<Key, PreflightGrant> _grants = new();

    public async ValueTask<Refusal?> CheckAsync(
        WebUrl url, string method, IEnumerable<(string Name, string Value)> headers, LoadInfo load, CancellationToken cancellation)
    {
        var names = CorsRules.UnsafeHeaderNames(headers);
        if (!load.ForcePreflight && CorsRules.IsSafeMethod(method) && names.Length == 0)
        {
            return null;
        }

        var withCredentials = load.CookiePolicy == CookiePolicy.Include;
        var key = new Key(RequestMetadata.SerializeOrigin(url, load), url.WithoutSecrets(), withCredentials, load.OriginAttributes);
        if (_grants.TryGetValue(key, out var known) && known.ExpiresAt > clock.GetUtcNow() &&
            known.FindMissing(method, names, withCredentials) is null)
        {
            return null;
        }

        var response = await fetch(Request(url, method, names, load), cancellation);
        if (response is not { Status: >= 200 and < 300 })
        {
            return Refuse(url, response is null ? "failed or was redirected" : $"was answered with status {response.Status}");
        }

        if (CorsRules.CheckResponse(url, load, response.Headers, Rules.CorsPreflight) is { } refusal)
        {
            return refusal;
        }

        if (_grants.Count >= MaxRemembered)
        {
            _grants.Clear();
        }

        var grant = _grants[key] = PreflightGrant.Read(response.Headers, clock.GetUtcNow());
        return grant.FindMissing(method, names, withCredentials) is { } missing ? Refuse(url, $"does not allow {missing}") : null;
    }

    private static Refusal Refuse(WebUrl url, string problem) => new(Rules.CorsPreflight, $"The preflight of {url.Brief()} {problem}.");

    private static OwnRequest Request(WebUrl url, string method, string[] names, LoadInfo load)
    {
        List<(string, string)> headers = [("Accept", "*/*"), ("Access-Control-Request-Method", method)];
        if (names.Length > 0)
        {
            headers.Add(("Access-Control-Request-Headers", string.Join(',', names)));
        }

        var preflight = load with { IsPreflight = true, CookiePolicy = CookiePolicy.Omit };
        return new OwnRequest(url.WithoutCredentials(), preflight, "OPTIONS") { Headers = headers };
    }

    private sealed record Key(string Origin, string Url, bool WithCredentials, OriginAttributes Attributes);
}
