using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using System.Security.Authentication;
using ActorStack.Core.Text;
using ActorStack.Net.Certificates;
using ActorStack.Net.Channels;
using ActorStack.Net.Proxies;
using ActorStack.Security;

namespace ActorStack.Net.Connections;

/// <summary>Opens connections. A name is resolved once, the guard judges the answers, and only those that it admits are dialled.</summary>
internal sealed class Connector(NetworkStack stack)
{
    public async Task<Connection> ConnectAsync(Route route, LoadHop hop, ConnectionPool pool, CancellationToken cancellation)
    {
        var link = route.Proxy.Type == ProxyType.Direct
            ? await DialAsync(route.Authority, await AdmitAsync(route, hop, cancellation), route.Port, hop, cancellation)
            : await ThroughProxyAsync(route, hop, cancellation);
        if (!route.IsSecure)
        {
            return new Http1Connection(route, Describe("http/1.1", null), pool, link.Socket, link.Stream, stack.Options.MaxHeadBytes);
        }

        var offersHttp2 = route.AllowsHttp2 && stack.Options.Http2 && Uri.CheckHostName(route.Host) != UriHostNameType.Unknown;
        var (stream, security) = await SecureAsync(link.Stream, route.Host, route.Port, offersHttp2, hop, cancellation);
        return stream.NegotiatedApplicationProtocol == SslApplicationProtocol.Http2
            ? NewHttp2Connection(route, Describe("h2", security), pool, stream)
            : new Http1Connection(route, Describe("http/1.1", security), pool, link.Socket, stream, stack.Options.MaxHeadBytes);

        ConnectionInfo Describe(string protocol, SecurityInfo? tls) => new(link.Server, protocol, tls, route.Proxy);
    }

    // Apart, so that System.Net.Http is loaded only when a server speaks HTTP/2.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Http2Connection NewHttp2Connection(Route route, ConnectionInfo info, ConnectionPool pool, SslStream stream) =>
        new(route, info, pool, stream, stack.Options.MaxHeadBytes);

    private async Task<IPAddress[]> AdmitAsync(Route route, LoadHop hop, CancellationToken cancellation) =>
        stack.Security.Guard.Admit(
            route.Host, route.Port, await ResolveAsync(route.Host, route.DnsMode, hop, cancellation), route.Attributes);

    private async Task<IReadOnlyList<IPAddress>> ResolveAsync(string host, LoadFlags mode, LoadHop hop, CancellationToken cancellation)
    {
        if (IPAddress.TryParse(host, out var literal))
        {
            return [literal];
        }

        hop.Report(LoadStatus.Resolving);
        var started = stack.Time.GetTimestamp();
        var addresses = await WithinTimeAsync(
            token => stack.Names.ResolveAsync(host, mode, token).AsTask(),
            LoadError.NameNotResolved,
            $"Looking up {host}",
            hop,
            cancellation);
        hop.Channel.Timings.Resolve += stack.Time.GetElapsedTime(started);
        hop.Explain?.Invoke("address", $"{host} is at {(addresses.Count == 0 ? "no address" : string.Join(", ", addresses))}");
        return addresses.Count > 0 ? addresses : throw new LoadException(LoadError.NameNotResolved, $"The name {host} has no address.");
    }

    private async Task<Link> DialAsync(
        string name, IReadOnlyList<IPAddress> addresses, int port, LoadHop hop, CancellationToken cancellation)
    {
        hop.Report(LoadStatus.Connecting);
        var started = stack.Time.GetTimestamp();
        try
        {
            var socket = await WithinTimeAsync(
                token => HappyEyeballs.ConnectAsync(addresses, port, token),
                LoadError.ConnectTimedOut,
                $"Connecting to {name}",
                hop,
                cancellation);
            hop.Channel.Timings.Connect += stack.Time.GetElapsedTime(started);
            hop.Explain?.Invoke("address", $"connected to {socket.RemoteEndPoint}");
            return new Link(socket, new NetworkStream(socket, ownsSocket: true), ((IPEndPoint)socket.RemoteEndPoint!).Address);
        }
        catch (SocketException e)
        {
            var error = e.SocketErrorCode == SocketError.TimedOut ? LoadError.ConnectTimedOut : LoadError.ConnectFailed;
            throw new LoadException(error, $"Could not connect to {name}: {e.Message}.");
        }
    }

    // The operator chose the proxy, so the guard does not judge its address. It judges the server's if the name is resolved here.
    private async Task<Link> ThroughProxyAsync(Route route, LoadHop hop, CancellationToken cancellation)
    {
        var proxy = route.Proxy;
        var server = proxy.IsHttp || proxy.ResolvesNames
            ? hop.Url.Address
            : (await AdmitAsync(route, hop, cancellation)).MinBy(address => address.AddressFamily != AddressFamily.InterNetwork);
        Link link;
        try
        {
            var addresses = await ResolveAsync(proxy.Host, LoadFlags.TrrDisabled, hop, cancellation);
            link = await DialAsync($"{proxy.Host}:{proxy.Port}", addresses, proxy.Port, hop, cancellation) with { Server = server };
            if (proxy.Type == ProxyType.Https)
            {
                var session = await SecureAsync(link.Stream, proxy.Host, proxy.Port, offersHttp2: false, hop, cancellation);
                link = link with { Stream = session.Stream };
            }
        }
        catch (Exception e) when (e is LoadException or RefusedException)
        {
            throw new ProxyUnusableException(e.Message);
        }

        return route.IsForwarded ? link : await TunnelAsync(link, route, hop, cancellation);
    }

    private async Task<Link> TunnelAsync(Link link, Route route, LoadHop hop, CancellationToken cancellation)
    {
        var started = stack.Time.GetTimestamp();
        try
        {
            await WithinTimeAsync(OpenAsync, LoadError.ConnectTimedOut, $"The tunnel to {route.Authority}", hop, cancellation);
            hop.Channel.Timings.Connect += stack.Time.GetElapsedTime(started);
            hop.Explain?.Invoke("proxy", $"tunnel to {route.Authority} is open");
            return link;
        }
        catch (Exception e)
        {
            await link.Stream.DisposeAsync();
            if (e is IOException or LoadException { Failure.Error: LoadError.ConnectTimedOut })
            {
                throw new ProxyUnusableException(e is IOException ? "It closed the connection without an answer." : e.Message);
            }

            throw;
        }

        async Task<bool> OpenAsync(CancellationToken token)
        {
            await new ProxyTunnel(link.Stream, route.Proxy, route, token).OpenAsync(link.Server, stack.UserAgent);
            return true;
        }
    }

    /// <summary>If the handshake fails, it closes the transport.</summary>
    private async Task<TlsSession> SecureAsync(
        Stream transport, string host, int port, bool offersHttp2, LoadHop hop, CancellationToken cancellation)
    {
        var started = stack.Time.GetTimestamp();
        List<SslApplicationProtocol> protocols = offersHttp2
            ? [SslApplicationProtocol.Http2, SslApplicationProtocol.Http11]
            : [SslApplicationProtocol.Http11];
        try
        {
            hop.Report(LoadStatus.Securing);
            var session = await WithinTimeAsync(
                token => stack.Security.Tls.HandshakeAsync(transport, host, port, protocols, hop.Info.OriginAttributes, token),
                LoadError.ConnectTimedOut,
                $"The TLS handshake with {host}:{port}",
                hop,
                cancellation);
            hop.Channel.Timings.Tls += stack.Time.GetElapsedTime(started);
            hop.Explain?.Invoke("tls", session.Info.Describe());
            return session;
        }
        catch (Exception e)
        {
            await transport.DisposeAsync();
            if (e is AuthenticationException or IOException)
            {
                throw new LoadException(
                    LoadError.TlsFailed, $"The TLS handshake with {host}:{port} failed: {e.GetBaseException().Message}");
            }

            throw;
        }
    }

    private async Task<T> WithinTimeAsync<T>(
        Func<CancellationToken, Task<T>> step, LoadError error, string what, LoadHop hop, CancellationToken cancellation)
    {
        using var timeout = new CancellationTokenSource(hop.Limits.ConnectTimeout, stack.Time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, cancellation);
        try
        {
            return await step(either.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new LoadException(error, $"{what} took longer than {Quantity.FormatTime(hop.Limits.ConnectTimeout)}.");
        }
    }

    /// <summary>A stream that leads to a server or to a proxy, and the socket beneath it.</summary>
    private sealed record Link(Socket Socket, Stream Stream, IPAddress? Server);
}
