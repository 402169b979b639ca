using System.Net;
using ActorStack.Net.Certificates;
using ActorStack.Net.Proxies;

namespace ActorStack.Net.Connections;

/// <summary>What is known of a connection.</summary>
/// <param name="RemoteAddress">The server's address, or null where a proxy hides it.</param>
/// <param name="Protocol"><c>http/1.1</c> or <c>h2</c>.</param>
/// <param name="Security">The TLS version, cipher and certificates, or null for plain HTTP.</param>
public sealed record ConnectionInfo(IPAddress? RemoteAddress, string Protocol, SecurityInfo? Security)
{
    /// <summary>The proxy that it goes through.</summary>
    public ProxyInfo Proxy { get; init; } = ProxyInfo.Direct;
}
