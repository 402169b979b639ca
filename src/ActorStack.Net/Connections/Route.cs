using ActorStack.Net.Channels;
using ActorStack.Net.Proxies;
using ActorStack.Security.Principals;

namespace ActorStack.Net.Connections;

/// <summary>Where a connection goes and on whose behalf. Loads share connections only if their routes are equal.</summary>
internal sealed record Route(
    string Host, int Port, bool IsSecure, OriginAttributes Attributes, ProxyInfo Proxy, LoadFlags DnsMode, bool AllowsHttp2)
{
    public string Authority => $"{Host}:{Port}";

    /// <summary>Whether requests are handed to an HTTP proxy, and not tunnelled through it.</summary>
    public bool IsForwarded => Proxy.IsHttp && !IsSecure;

    public static Route Of(LoadHop hop, ProxyInfo proxy) => new(
        hop.Url.Host,
        hop.Url.EffectivePort,
        hop.Url.Scheme == "https",
        hop.Info.OriginAttributes,
        proxy,
        hop.Channel.Flags & LoadFlags.TrrOnly,
        AllowsHttp2: !hop.Has(LoadFlags.InhibitPipeline));
}
