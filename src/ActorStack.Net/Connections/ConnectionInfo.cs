using System.Net;
using ActorStack.Net.Certificates;
using ActorStack.Net.Proxies;

namespace ActorStack.Net.Connections;

/// <summary>What is known of a connection.</summary>
public sealed class ConnectionInfo
{
    internal ConnectionInfo(IPAddress? remoteAddress, string protocol, SecurityInfo? security, ProxyInfo proxy) =>
        (RemoteAddress, Protocol, Security, Proxy) = (remoteAddress, protocol, security, proxy);

    /// <summary>The server's address, or null where a proxy hides it.</summary>
    public IPAddress? RemoteAddress { get; }

    /// <summary><c>http/1.1</c> or <c>h2</c>.</summary>
    public string Protocol { get; }

    /// <summary>The TLS version, cipher and certificates, or null for plain HTTP.</summary>
    public SecurityInfo? Security { get; }

    /// <summary>The proxy that it goes through.</summary>
    public ProxyInfo Proxy { get; }
}
