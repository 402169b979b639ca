using System.Collections.Immutable;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Proxies;

/// <summary>
/// What the resolver's actor publishes: the filters in their order, and the proxies that are passed over until some time.
/// </summary>
internal sealed record ProxyTable(
    ImmutableList<(IProxyFilter Filter, int Position)> Filters, ImmutableDictionary<ProxyInfo, DateTimeOffset> DisabledUntil)
{
    public static ProxyTable Empty { get; } = new([], []);

    public ProxyTable Without(IProxyFilter filter) => this with { Filters = Filters.RemoveAll(entry => entry.Filter == filter) };

    // The sort is stable, so filters of one position stay in the order of their registration.
    public ProxyTable With(IProxyFilter filter, int position) =>
        this with { Filters = [.. Without(filter).Filters.Add((filter, position)).OrderBy(entry => entry.Position)] };

    public ProxyTable Disable(ProxyInfo proxy, DateTimeOffset now, TimeSpan timeout) => this with
    {
        DisabledUntil = DisabledUntil.RemoveRange(DisabledUntil.Where(entry => entry.Value <= now).Select(entry => entry.Key))
            .SetItem(proxy, now + timeout),
    };

    /// <summary>Runs the filters, and then drops the proxies that the protocol cannot use and those that have failed.</summary>
    public IReadOnlyList<ProxyInfo> Refine(IReadOnlyList<ProxyInfo> proxies, WebUrl url, ProtocolFlags protocol, DateTimeOffset now)
    {
        var allowed = Filters.Aggregate(proxies, (list, entry) => entry.Filter.Apply(url, list))
            .Where(proxy => !proxy.IsHttp || protocol.HasFlag(ProtocolFlags.AllowsHttpProxy)).ToList();
        var working = allowed.FindAll(proxy => DisabledUntil.GetValueOrDefault(proxy) <= now);

        // When all have failed, all are tried again: the only other way out would be a direct connection.
        return working.Count > 0 ? working : allowed;
    }
}
