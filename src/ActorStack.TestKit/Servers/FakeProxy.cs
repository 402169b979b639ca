using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace ActorStack.TestKit.Servers;

/// <summary>What a <see cref="FakeProxy"/> was asked to connect to.</summary>
/// <param name="Protocol"><c>http</c>, <c>connect</c>, <c>socks4</c> or <c>socks5</c>.</param>
/// <param name="Host">The name or the address that the client gave.</param>
/// <param name="Port">The port.</param>
public sealed record ProxiedConnection(string Protocol, string Host, int Port);

/// <summary>
/// A proxy on a real loopback socket that speaks HTTP, CONNECT, SOCKS 4, 4a and 5 on one port. Whatever host it is asked for, it connects
/// to that port of 127.0.0.1, so nothing can leave the machine through it.
/// </summary>
/// <example><code>settings.With("net.proxy.servers", [proxy.Url("socks5h")])</code></example>
public sealed class FakeProxy : IAsyncDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stopping = new();
    private readonly ConcurrentQueue<ProxiedConnection> _connections = new();
    private readonly (string User, string Password)? _credentials;
    private readonly Task _accepting;

    /// <summary>Starts the proxy.</summary>
    /// <param name="user">The user that it demands, or null to let anyone in.</param>
    /// <param name="password">That user's password, which SOCKS 4 has no way to send.</param>
    public FakeProxy(string? user = null, string password = "")
    {
        _credentials = user is null ? null : (user, password);
        _listener.Start();
        Port = ((IPEndPoint)_listener.LocalEndpoint).Port;
        _accepting = Task.Run(AcceptAsync);
    }

    /// <summary>The port that it listens on.</summary>
    public int Port { get; }

    /// <summary>While true, it hangs up on each new connection, as a proxy that is out of order does.</summary>
    public bool IsDown { get; set; }

    /// <summary>Every connection that it has agreed to make, in order.</summary>
    public IReadOnlyList<ProxiedConnection> Connections => [.. _connections];

    /// <summary>The proxy as <c>--proxy</c> takes it, with its credentials.</summary>
    public string Url(string scheme = "http") => _credentials is var (user, password)
        ? $"{scheme}://{Uri.EscapeDataString(user)}:{Uri.EscapeDataString(password)}@127.0.0.1:{Port}"
        : $"{scheme}://127.0.0.1:{Port}";

    /// <summary>Stops listening and closes every connection.</summary>
    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await _accepting;
        _listener.Dispose();
    }

    private async Task AcceptAsync()
    {
        var serving = new List<Task>();
        try
        {
            while (true)
            {
                serving.RemoveAll(task => task.IsCompletedSuccessfully);
                serving.Add(ServeAsync(await _listener.AcceptTcpClientAsync(_stopping.Token)));
            }
        }
        catch (OperationCanceledException)
        {
            await Task.WhenAll(serving);
        }
    }

    private async Task ServeAsync(TcpClient accepted)
    {
        using var client = accepted;
        using var server = new TcpClient(AddressFamily.InterNetwork);
        var stream = client.GetStream();
        try
        {
            if (IsDown || await new ProxyHandshake(stream, _credentials, _stopping.Token).ReadAsync() is not { } order)
            {
                return;
            }

            _connections.Enqueue(order.Connection);
            var connecting = server.ConnectAsync(IPAddress.Loopback, order.Connection.Port, _stopping.Token).AsTask();
            await connecting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await stream.WriteAsync(server.Connected ? order.Success : order.Failure, _stopping.Token);
            if (server.Connected)
            {
                var upstream = server.GetStream();
                await upstream.WriteAsync(order.ForServer, _stopping.Token);
                await Task.WhenAny(stream.CopyToAsync(upstream, _stopping.Token), upstream.CopyToAsync(stream, _stopping.Token));
            }
        }
        catch (Exception e) when (e is IOException or OperationCanceledException)
        {
            // Either side may hang up at any point.
        }
    }
}
