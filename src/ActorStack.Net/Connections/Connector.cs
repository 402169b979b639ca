using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using System.Security.Authentication;
using ActorStack.Core.Text;
using ActorStack.Net.Channels;

namespace ActorStack.Net.Connections;

/// <summary>Opens connections. A name is resolved once, the guard judges the answers, and only those that it admits are dialled.</summary>
internal sealed class Connector(NetworkStack stack)
{
    public async Task<Connection> ConnectAsync(Route route, LoadHop hop, ConnectionPool pool, CancellationToken cancellation)
    {
        var addresses = await AdmitAsync(route, hop, cancellation);
        var socket = await DialAsync(route.Authority, addresses, route.Port, hop, cancellation);
        var stream = new NetworkStream(socket, ownsSocket: true);
        try
        {
            var address = ((IPEndPoint)socket.RemoteEndPoint!).Address;
            return route.IsSecure
                ? await SecureAsync(route, stream, address, hop, pool, cancellation)
                : new Http1Connection(route, new ConnectionInfo(address, "http/1.1", null), pool, socket, stream, stack.Options.MaxHeadBytes);
        }
        catch (Exception e)
        {
            await stream.DisposeAsync();
            if (e is SocketException or IOException)
            {
                throw new LoadException(LoadError.ConnectionReset, $"{route.Authority} closed the connection at once.");
            }

            throw;
        }
    }

    // Apart, so that System.Net.Http is loaded only when a server speaks HTTP/2.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Http2Connection NewHttp2Connection(Route route, ConnectionInfo info, ConnectionPool pool, SslStream stream, int maxHeadBytes) =>
        new(route, info, pool, stream, maxHeadBytes);

    private async Task<IPAddress[]> AdmitAsync(Route route, LoadHop hop, CancellationToken cancellation) =>
        stack.Security.Guard.Admit(route.Host, route.Port, await ResolveAsync(route.Host, route.DnsMode, hop, cancellation), route.Attributes);

    private async Task<IReadOnlyList<IPAddress>> ResolveAsync(string host, LoadFlags mode, LoadHop hop, CancellationToken cancellation)
    {
        if (IPAddress.TryParse(host, out var literal))
        {
            return [literal];
        }

        hop.Report(LoadStatus.Resolving);
        var started = stack.Time.GetTimestamp();
        var addresses = await WithinTimeAsync(
            token => stack.Resolver.ResolveAsync(host, token).AsTask(), LoadError.NameNotResolved, $"Looking up {host}", hop, cancellation);
        hop.Channel.Timings.Resolve += stack.Time.GetElapsedTime(started);
        hop.Explain?.Invoke("address", $"{host} is at {(addresses.Count == 0 ? "no address" : string.Join(", ", addresses))}");
        return addresses.Count > 0 ? addresses : throw new LoadException(LoadError.NameNotResolved, $"The name {host} has no address.");
    }

    private async Task<Socket> DialAsync(string name, IReadOnlyList<IPAddress> addresses, int port, LoadHop hop, CancellationToken cancellation)
    {
        hop.Report(LoadStatus.Connecting);
        var started = stack.Time.GetTimestamp();
        try
        {
            var socket = await WithinTimeAsync(
                token => HappyEyeballs.ConnectAsync(addresses, port, token), LoadError.ConnectTimedOut, $"Connecting to {name}", hop, cancellation);
            hop.Channel.Timings.Connect += stack.Time.GetElapsedTime(started);
            hop.Explain?.Invoke("address", $"connected to {socket.RemoteEndPoint}");
            return socket;
        }
        catch (SocketException e)
        {
            throw new LoadException(
                e.SocketErrorCode == SocketError.TimedOut ? LoadError.ConnectTimedOut : LoadError.ConnectFailed, $"Could not connect to {name}: {e.Message}.");
        }
    }

    private async Task<Connection> SecureAsync(
        Route route, NetworkStream transport, IPAddress? address, LoadHop hop, ConnectionPool pool, CancellationToken cancellation)
    {
        hop.Report(LoadStatus.Securing);
        var started = stack.Time.GetTimestamp();
        List<SslApplicationProtocol> protocols = route.AllowsHttp2 && stack.Options.Http2 && Uri.CheckHostName(route.Host) != UriHostNameType.Unknown
            ? [SslApplicationProtocol.Http2, SslApplicationProtocol.Http11]
            : [SslApplicationProtocol.Http11];
        try
        {
            var session = await WithinTimeAsync(
                token => stack.Security.Tls.HandshakeAsync(transport, route.Host, route.Port, protocols, route.Attributes, token),
                LoadError.ConnectTimedOut,
                $"The TLS handshake with {route.Authority}",
                hop,
                cancellation);
            hop.Channel.Timings.Tls += stack.Time.GetElapsedTime(started);
            hop.Explain?.Invoke("tls", session.Info.Describe());
            var maxHeadBytes = stack.Options.MaxHeadBytes;
            return session.Stream.NegotiatedApplicationProtocol == SslApplicationProtocol.Http2
                ? NewHttp2Connection(route, new ConnectionInfo(address, "h2", session.Info), pool, session.Stream, maxHeadBytes)
                : new Http1Connection(route, new ConnectionInfo(address, "http/1.1", session.Info), pool, transport.Socket, session.Stream, maxHeadBytes);
        }
        catch (Exception e) when (e is AuthenticationException or IOException)
        {
            throw new LoadException(LoadError.TlsFailed, $"The TLS handshake with {route.Authority} failed: {e.GetBaseException().Message}");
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
}
