using ActorStack.Web.Urls;

namespace ActorStack.Net.Proxies;

/// <summary>How a proxy is spoken to.</summary>
public enum ProxyType
{
    /// <summary>No proxy.</summary>
    Direct,

    /// <summary>An HTTP proxy: it is given http requests, and tunnels https with CONNECT.</summary>
    Http,

    /// <summary>An HTTP proxy that is itself reached over TLS.</summary>
    Https,

    /// <summary>SOCKS 4, or 4a where the proxy resolves names.</summary>
    Socks4,

    /// <summary>SOCKS 5.</summary>
    Socks5,
}

/// <summary>One way to reach a server.</summary>
public sealed record ProxyInfo
{
    /// <summary>Names a proxy that wants no credentials.</summary>
    public ProxyInfo(ProxyType type, string host, int port) => (Type, Host, Port) = (type, host, port);

    /// <summary>A direct connection, which in a list of proxies allows falling back to one.</summary>
    public static ProxyInfo Direct { get; } = new(ProxyType.Direct, "", 0);

    /// <summary>The protocol of the proxy.</summary>
    public ProxyType Type { get; }

    /// <summary>Its name or address.</summary>
    public string Host { get; }

    /// <summary>Its port.</summary>
    public int Port { get; }

    /// <summary>The user name for the proxy, or empty.</summary>
    public string Username { get; init; } = "";

    /// <summary>The password for the proxy.</summary>
    public string Password { get; init; } = "";

    /// <summary>For SOCKS, whether the proxy looks names up. If not, the stack does, and the address guard sees the answers.</summary>
    public bool ResolvesNames { get; init; }

    /// <summary>How long the proxy is passed over after it has failed; null for the setting <c>net.proxy.failover-timeout</c>.</summary>
    public TimeSpan? FailoverTimeout { get; init; }

    internal bool IsHttp => Type is ProxyType.Http or ProxyType.Https;

    /// <summary>
    /// Reads <c>direct</c> or <c>[scheme://][user:password@]host[:port]</c>, where the scheme is http (the default), https, socks4,
    /// socks4a, socks5 (also socks) or socks5h. Returns null for anything else.
    /// </summary>
    public static ProxyInfo? Parse(string text)
    {
        var parts = text.Trim().Split("://", 2);
        var (scheme, rest) = parts.Length == 2 ? (parts[0].ToLowerInvariant(), parts[1]) : ("http", parts[0]);
        if (scheme == "direct" || text.Trim().Equals("direct", StringComparison.OrdinalIgnoreCase))
        {
            return Direct;
        }

        (ProxyType Type, int Port)? kind = scheme switch
        {
            "http" => (ProxyType.Http, 80),
            "https" => (ProxyType.Https, 443),
            "socks4" or "socks4a" => (ProxyType.Socks4, 1080),
            "socks" or "socks5" or "socks5h" => (ProxyType.Socks5, 1080),
            _ => null,
        };

        // Read once as http for the host, and once under a scheme without a default port, which would hide a port of 80.
        if (kind is not var (type, defaultPort) || WebUrl.TryParse($"http://{rest}") is not { PathAndQuery: "/", Fragment: null } url)
        {
            return null;
        }

        return new ProxyInfo(type, url.Host, url.Port ?? WebUrl.TryParse($"proxy://{rest}")?.Port ?? defaultPort)
        {
            Username = PercentEncoding.DecodeToString(url.Username),
            Password = PercentEncoding.DecodeToString(url.Password),
            ResolvesNames = scheme is "socks4a" or "socks5h",
        };
    }

    /// <summary>The proxy as a URL without its credentials, so that it is safe to log.</summary>
    public override string ToString() => (Type, ResolvesNames) switch
    {
        (ProxyType.Direct, _) => "direct",
        (ProxyType.Socks4, true) => $"socks4a://{Host}:{Port}",
        (ProxyType.Socks5, true) => $"socks5h://{Host}:{Port}",
        _ => $"{Type.ToString().ToLowerInvariant()}://{Host}:{Port}",
    };
}
