using ActorStack.Net.Checks;
using ActorStack.Security.Certificates;
using ActorStack.Security.Loads;
using ActorStack.Security.Principals;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Certificates;

/// <summary>
/// Gets an issuer's certificate from the address that a server's certificate names. A stranger chose that address, so the load has
/// no privilege. What it brings is remembered in memory only, and is trusted no more than if the server had sent it.
/// </summary>
internal sealed class IssuerFetcher(OwnFetch fetch, TimeSpan timeout, TimeProvider clock)
{
    private const int MaxUrls = 2;
    private const int MaxBytes = 64 << 10;
    private const int MaxCertificates = 8;
    private const int MaxRemembered = 256;

    private static readonly TimeSpan FailureLifetime = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan Lifetime = TimeSpan.FromHours(12);

    private readonly Dictionary<WebUrl, (Task<List<byte[]>> Result, DateTimeOffset At)> _known = [];

    /// <summary>Marks these loads, so that one that is redirected to another incomplete chain starts no further fetch.</summary>
    public static OriginAttributes Attributes { get; } = new("(certificate issuers)");

    /// <summary>The certificates at the first address that has any.</summary>
    public async Task<List<byte[]>> FetchAsync(IEnumerable<WebUrl> urls, CancellationToken cancellation)
    {
        foreach (var url in urls.Take(MaxUrls))
        {
            if (await Share(url).WaitAsync(cancellation) is [_, ..] found)
            {
                return found;
            }
        }

        return [];
    }

    private Task<List<byte[]>> Share(WebUrl url)
    {
        lock (_known)
        {
            var now = clock.GetUtcNow();
            if (_known.TryGetValue(url, out var known) &&
                now - known.At < (known.Result is { IsCompletedSuccessfully: true, Result.Count: > 0 } ? Lifetime : FailureLifetime))
            {
                return known.Result;
            }

            if (_known.Count == MaxRemembered)
            {
                _known.Clear();
            }

            return (_known[url] = (Task.Run(() => LoadAsync(url)), now)).Item1;
        }
    }

    private async Task<List<byte[]>> LoadAsync(WebUrl url)
    {
        using var deadline = new CancellationTokenSource(timeout, clock);
        var load =
            LoadInfo.ForStranger(ContentPolicyType.Other, Attributes) with { IsHttpsOnlyExempt = true, CookiePolicy = CookiePolicy.Omit };
        if (await fetch(new OwnRequest(url, load) { MaxBytes = MaxBytes }, deadline.Token) is not { Status: 200 } response)
        {
            return [];
        }

        try
        {
            return [.. CertificateFile.Parse(response.Body).Take(MaxCertificates)];
        }
        catch (CertificateDataException)
        {
            return [];
        }
    }
}
