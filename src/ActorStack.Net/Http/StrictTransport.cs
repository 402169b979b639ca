using System.Collections.Concurrent;
using System.Globalization;
using ActorStack.Security.Principals;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Http;

/// <summary>The hosts that have asked, by <c>Strict-Transport-Security</c>, to be reached only over HTTPS (RFC 6797).</summary>
internal sealed class StrictTransport(TimeProvider time)
{
    private const int MaxHosts = 100_000;
    private const double MaxSeconds = 2 * 366 * 86400;

    private readonly ConcurrentDictionary<(OriginAttributes, string Host), (DateTimeOffset Expires, bool IncludesSubdomains)> _hosts =
        new();
    private int _count;

    /// <summary>The URL to load in place of <paramref name="url"/>, or null.</summary>
    public WebUrl? Upgrade(WebUrl url, OriginAttributes attributes)
    {
        if (url.Scheme != "http" || Volatile.Read(ref _count) == 0)
        {
            return null;
        }

        var host = url.Host.TrimEnd('.');
        for (var start = 0; start >= 0; start = host.IndexOf('.', start) is >= 0 and var dot ? dot + 1 : -1)
        {
            if (_hosts.TryGetValue((attributes, host[start..]), out var policy) && policy.Expires > time.GetUtcNow() &&
                (start == 0 || policy.IncludesSubdomains))
            {
                return url.WithScheme("https");
            }
        }

        return null;
    }

    /// <summary>Notes the header of a response that came over a verified TLS connection.</summary>
    public void Note(WebUrl url, ResponseHead head, OriginAttributes attributes)
    {
        if (head.Headers.GetAll("Strict-Transport-Security") is not [var header, ..] || url.Address is not null ||
            Parse(header) is not var (seconds, subdomains))
        {
            return;
        }

        var key = (attributes, url.Host.TrimEnd('.'));
        var policy = (time.GetUtcNow().AddSeconds(seconds), subdomains);
        if (!_hosts.TryAdd(key, policy))
        {
            _hosts[key] = policy;
        }
        else if (Interlocked.Increment(ref _count) > MaxHosts)
        {
            foreach (var soonest in _hosts.ToArray().OrderBy(host => host.Value.Expires).Take(MaxHosts / 10))
            {
                Interlocked.Add(ref _count, _hosts.TryRemove(soonest) ? -1 : 0);
            }
        }
    }

    // https://www.rfc-editor.org/rfc/rfc6797#section-6.1
    private static (double Seconds, bool IncludesSubdomains)? Parse(string header)
    {
        var directives = header.Split(';').Select(directive => directive.Split('=', 2, StringSplitOptions.TrimEntries))
            .ToLookup(pair => pair[0], pair => pair.ElementAtOrDefault(1)?.Trim('"'), StringComparer.OrdinalIgnoreCase);
        var subdomains = directives["includeSubDomains"].Count();
        return subdomains <= 1 && directives["max-age"].ToList() is [var age] &&
            double.TryParse(age, NumberStyles.None, CultureInfo.InvariantCulture, out var seconds) && age.All(char.IsAsciiDigit)
            ? (Math.Min(seconds, MaxSeconds), subdomains == 1)
            : null;
    }
}
