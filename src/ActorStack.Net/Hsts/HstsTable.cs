using System.Collections.Concurrent;
using ActorStack.Net.Http;
using ActorStack.Security.Principals;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Hsts;

/// <summary>The hosts that have asked to be reached only over HTTPS (RFC 6797). With a store, they outlast the stack.</summary>
internal sealed class HstsTable(TimeProvider time, HstsStore? store) : IAsyncDisposable
{
    public const int MaxHosts = 100_000;

    private readonly ConcurrentDictionary<HstsHost, HstsPolicy> _hosts = new();
    private readonly Lock _changing = new();
    private volatile int _count;

    public async Task LoadAsync()
    {
        foreach (var (host, policy) in store is null ? [] : await store.ReadAsync())
        {
            _hosts[host] = policy;
        }

        _count = _hosts.Count;
    }

    /// <summary>The URL to load in place of <paramref name="url"/>, or null.</summary>
    public WebUrl? Upgrade(WebUrl url, OriginAttributes attributes)
    {
        if (url.Scheme != "http" || _count == 0)
        {
            return null;
        }

        var name = url.Host.TrimEnd('.');
        for (var start = 0; start >= 0; start = name.IndexOf('.', start) is >= 0 and var dot ? dot + 1 : -1)
        {
            if (_hosts.TryGetValue(new HstsHost(attributes.Job, name[start..]), out var policy) && policy.Expires > time.GetUtcNow() &&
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
        var now = time.GetUtcNow();
        if (head.Headers.GetAll("Strict-Transport-Security") is not [var header, ..] || url.Address is not null ||
            HstsPolicy.Parse(header, now) is not { } policy)
        {
            return;
        }

        var host = new HstsHost(attributes.Job, url.Host.TrimEnd('.'));
        if (_hosts.TryGetValue(host, out var known) ? !policy.OnlyRepeats(known, now) : policy.Expires > now)
        {
            Change(host, policy, now);
        }
    }

    public ValueTask DisposeAsync() => store?.DisposeAsync() ?? default;

    private void Change(HstsHost host, HstsPolicy policy, DateTimeOffset now)
    {
        lock (_changing)
        {
            _count -= _hosts.ContainsKey(host) ? 1 : 0;
            if (policy.Expires > now)
            {
                _hosts[host] = policy;
                _count++;
            }
            else
            {
                _hosts.TryRemove(host, out _);
            }

            store?.Save(host, policy);

            // A tenth at a time, so that the sorting is rare.
            foreach (var soonest in _count > MaxHosts ? _hosts.OrderBy(entry => entry.Value.Expires).Take(MaxHosts / 10) : [])
            {
                _count -= _hosts.TryRemove(soonest) ? 1 : 0;
            }
        }
    }
}
