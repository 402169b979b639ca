using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using System.Text;
using ActorStack.Net.Channels;
using ActorStack.Net.Connections;
using ActorStack.Net.Http;

namespace ActorStack.Net.Proxies;

/// <summary>The proxy itself is out of order, whatever the server, so the next one should be tried.</summary>
internal sealed class ProxyUnusableException(string reason) : Exception(reason);

/// <summary>Asks a proxy for a connection to a server. It reads no byte beyond the proxy's own answer.</summary>
internal sealed class ProxyTunnel(Stream stream, ProxyInfo proxy, Route route, CancellationToken cancellation)
{
    private const int MaxHeadBytes = 64 << 10;

    /// <summary>The header line that gives an HTTP proxy its credentials, or nothing.</summary>
    public static string AuthorizationLine(ProxyInfo proxy) =>
        proxy.Username.Length == 0 ? "" : $"Proxy-Authorization: {OriginHeaders.Basic(proxy.Username, proxy.Password)}\r\n";

    public static ProxyUnusableException WantsCredentials(ProxyInfo proxy) =>
        new(proxy.Username.Length == 0 ? "It asks for a user name and a password." : "It did not accept the user name and password.");

    /// <param name="address">The server's address, or null to leave its name to the proxy.</param>
    /// <param name="userAgent">Sent with CONNECT.</param>
    public Task OpenAsync(IPAddress? address, string userAgent) => proxy.Type switch
    {
        ProxyType.Socks4 => Socks4Async(address),
        ProxyType.Socks5 => Socks5Async(address),
        _ => ConnectAsync(userAgent),
    };

    private static byte[] Counted(string text) => Encoding.UTF8.GetBytes(text) is { Length: < 256 } bytes
        ? [(byte)bytes.Length, .. bytes]
        : throw new LoadException(LoadError.InvalidRequest, "SOCKS cannot carry a name or a password of more than 255 bytes.");

    // https://www.rfc-editor.org/rfc/rfc9110#section-9.3.6
    private async Task ConnectAsync(string userAgent)
    {
        var request =
            $"CONNECT {route.Authority} HTTP/1.1\r\nHost: {route.Authority}\r\nUser-Agent: {userAgent}\r\n{AuthorizationLine(proxy)}\r\n";
        await stream.WriteAsync(Encoding.UTF8.GetBytes(request), cancellation);
        var (head, length) = (new byte[MaxHeadBytes], 0);
        while (length < head.Length && ResponseHeadParser.FindEnd(head.AsSpan(0, length), length - 1) < 0)
        {
            await stream.ReadExactlyAsync(head.AsMemory(length++, 1), cancellation);
        }

        var status = (length < head.Length ? ResponseHead.Parse(head.AsSpan(0, length)) : null)?.Status ?? throw NotThatProtocol();
        if (status is < 200 or >= 300)
        {
            throw status is 401 or 407 ? WantsCredentials(proxy) : Declined($"status {status}");
        }
    }

    // https://www.openssh.com/txt/socks4.protocol and socks4a.protocol
    private async Task Socks4Async(IPAddress? address)
    {
        if (address is { AddressFamily: not AddressFamily.InterNetwork })
        {
            throw new LoadException(LoadError.ProxyFailed, $"SOCKS 4 cannot reach the IPv6 address {address}.");
        }

        byte[] name = address is null ? [.. Encoding.ASCII.GetBytes(route.Host), 0] : [];
        byte[] request =
            [4, 1, .. Port(), .. address?.GetAddressBytes() ?? [0, 0, 0, 1], .. Encoding.UTF8.GetBytes(proxy.Username), 0, .. name];
        if (await AskAsync(request, 8) is not [0, >= 90 and <= 93 and var code, ..])
        {
            throw NotThatProtocol();
        }

        if (code != 90)
        {
            throw code == 91 ? Declined("rejected or failed") : WantsCredentials(proxy);
        }
    }

    // https://www.rfc-editor.org/rfc/rfc1928 and rfc1929
    private async Task Socks5Async(IPAddress? address)
    {
        var hasUser = proxy.Username.Length > 0;
        if (await AskAsync(hasUser ? [5, 2, 0, 2] : [5, 1, 0], 2) is not [5, var method])
        {
            throw NotThatProtocol();
        }

        if (method != 0 &&
            !(method == 2 && hasUser && await AskAsync([1, .. Counted(proxy.Username), .. Counted(proxy.Password)], 2) is [_, 0]))
        {
            throw WantsCredentials(proxy);
        }

        byte[] target = address?.GetAddressBytes() is { } bytes
            ? [bytes.Length == 4 ? (byte)1 : (byte)4, .. bytes]
            : [3, .. Counted(route.Host)];
        if (await AskAsync([5, 1, 0, .. target, .. Port()], 2) is not [5, var code])
        {
            throw NotThatProtocol();
        }

        if (code != 0)
        {
            throw Declined(code switch { 2 => "not allowed", 3 or 4 => "unreachable", 5 => "connection refused", _ => $"code {code}" });
        }

        // The address that the proxy bound is of no use, but has to be read past.
        var bound = await AskAsync([], 3);
        await AskAsync([], bound[1] switch { 1 => 3, 4 => 15, 3 => bound[2], _ => throw NotThatProtocol() } + 2);
    }

    private byte[] Port()
    {
        var port = new byte[2];
        BinaryPrimitives.WriteUInt16BigEndian(port, (ushort)route.Port);
        return port;
    }

    private async Task<byte[]> AskAsync(byte[] request, int replyLength)
    {
        await stream.WriteAsync(request, cancellation);
        var reply = new byte[replyLength];
        await stream.ReadExactlyAsync(reply, cancellation);
        return reply;
    }

    private ProxyUnusableException NotThatProtocol() => new($"It does not answer as a proxy of type {proxy.Type}.");

    private LoadException Declined(string why) =>
        new(LoadError.ConnectFailed, $"The proxy {proxy} did not connect to {route.Authority}: {why}.");
}
