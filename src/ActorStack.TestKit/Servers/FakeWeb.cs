using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;

namespace ActorStack.TestKit.Servers;

/// <summary>
/// An HTTP/1.1 site on a real loopback socket. It listens from the moment it is made, and answers 404 where it has no route.
/// </summary>
/// <example><code>await using var web = new FakeWeb().On("/", Reply.Links("/a")).On("/a", Reply.Html("hello"));</code></example>
public sealed class FakeWeb : IAsyncDisposable
{
    private readonly Socket _listener;
    private readonly SslStreamCertificateContext? _certificate;
    private readonly CancellationTokenSource _stopping = new();
    private readonly ConcurrentDictionary<string, Func<FakeRequest, Reply>> _routes = new();
    private readonly ConcurrentDictionary<string, int> _counts = new();
    private readonly ConcurrentQueue<FakeRequest> _requests = new();
    private readonly ArrivalClock _clock = new();
    private readonly Task _accepting;
    private Func<FakeRequest, Reply> _fallback = _ => Reply.Status(404);
    private int _connections;
    private int _openConnections;

    /// <summary>Starts the site.</summary>
    /// <param name="certificate">With its private key, to speak TLS; null for plain HTTP.</param>
    /// <param name="intermediates">Further certificates to send in the handshake.</param>
    /// <param name="address">A loopback address; 127.0.0.1 by default.</param>
    /// <param name="port">A free one by default.</param>
    public FakeWeb(
        X509Certificate2? certificate = null, X509Certificate2Collection? intermediates = null, IPAddress? address = null, int port = 0)
    {
        address ??= IPAddress.Loopback;
        if (!IPAddress.IsLoopback(address))
        {
            throw new ArgumentException("A fake web listens on loopback only.", nameof(address));
        }

        _certificate = certificate is null ? null : SslStreamCertificateContext.Create(certificate, intermediates, offline: true);
        _listener = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        _listener.Bind(new IPEndPoint(address, port));
        _listener.Listen(1024);
        EndPoint = (IPEndPoint)_listener.LocalEndPoint!;
        _accepting = Task.Run(AcceptAsync);
    }

    /// <summary>Where it listens.</summary>
    public IPEndPoint EndPoint { get; }

    /// <summary>The port that it listens on.</summary>
    public int Port => EndPoint.Port;

    /// <summary>Every request so far, in order of arrival.</summary>
    public IReadOnlyList<FakeRequest> Requests => [.. _requests];

    /// <summary>The target of every request so far, in order of arrival.</summary>
    public IReadOnlyList<string> Targets => [.. _requests.Select(request => request.Target)];

    /// <summary>The least time between two requests, for checks of pacing. Allow 20 ms for the grain of the system's clock.</summary>
    public TimeSpan ShortestGap => Gaps.DefaultIfEmpty(TimeSpan.MaxValue).Min();

    internal IEnumerable<TimeSpan> Gaps =>
        _requests.Select(request => request.At).Order().ToList() is var times ? times.Zip(times.Skip(1), (a, b) => b - a) : [];

    /// <summary>How many connections it has accepted.</summary>
    public int Connections => Volatile.Read(ref _connections);

    /// <summary>How many connections are open now.</summary>
    public int OpenConnections => Volatile.Read(ref _openConnections);

    /// <summary>The absolute URL of <paramref name="target"/>, under the site's address or another name for it.</summary>
    public string Url(string target = "/", string? host = null) =>
        $"{(_certificate is null ? "http" : "https")}://{(host is null ? EndPoint.ToString() : $"{host}:{Port}")}{target}";

    /// <summary>Sets the reply for a target. A route without a query also answers that path with any query.</summary>
    public FakeWeb On(string target, Reply reply) => On(target, _ => reply);

    /// <summary>Sets the function that answers a target.</summary>
    public FakeWeb On(string target, Func<FakeRequest, Reply> answer)
    {
        _routes[target] = answer;
        return this;
    }

    /// <summary>Sets the function that answers every target without a route.</summary>
    public FakeWeb Otherwise(Func<FakeRequest, Reply> answer)
    {
        _fallback = answer;
        return this;
    }

    /// <summary>How often <paramref name="target"/> has been requested.</summary>
    public int Count(string target) => _counts.GetValueOrDefault(target);

    /// <summary>Stops listening and closes every connection. It rethrows what a route threw.</summary>
    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        _listener.Dispose();
        await _accepting;
    }

    private static bool IsConnectionEnd(Exception e) =>
        e is IOException or SocketException or OperationCanceledException or ObjectDisposedException or AuthenticationException;

    private async Task AcceptAsync()
    {
        var serving = new List<Task>();
        while (!_stopping.IsCancellationRequested)
        {
            try
            {
                var socket = await _listener.AcceptAsync(_stopping.Token);
                var connection = Interlocked.Increment(ref _connections);
                serving.RemoveAll(task => task.IsCompletedSuccessfully);
                serving.Add(Task.Run(() => ServeAsync(socket, connection)));
            }
            catch (Exception e) when (IsConnectionEnd(e))
            {
                // A client gave up before it was accepted, or the site is stopping.
            }
        }

        await Task.WhenAll(serving);
    }

    private async Task ServeAsync(Socket socket, int connection)
    {
        Interlocked.Increment(ref _openConnections);
        try
        {
            await using var plain = new NetworkStream(socket, ownsSocket: true);
            socket.NoDelay = true;
            await using Stream stream = _certificate is null ? plain : new SslStream(plain);
            if (stream is SslStream tls)
            {
                var options = new SslServerAuthenticationOptions { ServerCertificateContext = _certificate };
                await tls.AuthenticateAsServerAsync(options, _stopping.Token);
            }

            var reader = new RequestReader(new BufferedStream(stream), _stopping.Token);
            while (await ReadRequestAsync(socket, reader, connection) is { } request &&
                await Route(request).SendAsync(request, stream, _stopping.Token))
            {
            }
        }
        catch (Exception e) when (IsConnectionEnd(e))
        {
            // Clients may hang up at any point.
        }
        finally
        {
            Interlocked.Decrement(ref _openConnections);
        }
    }

    private Reply Route(FakeRequest request) =>
        (_routes.GetValueOrDefault(request.Target) ?? _routes.GetValueOrDefault(request.Target.Split('?')[0]) ?? _fallback)(request);

    private async Task<FakeRequest?> ReadRequestAsync(Socket socket, RequestReader reader, int connection)
    {
        if (await reader.ReadHeadAsync() is not { } head)
        {
            return null;
        }

        var (at, body) = (_clock.Read(socket), await reader.ReadBodyAsync(head));
        var earlier = _counts.AddOrUpdate(FakeRequest.TargetOf(head), 1, (_, count) => count + 1) - 1;
        var request = new FakeRequest(head, body, at, connection, earlier);
        _requests.Enqueue(request);
        return request;
    }
}
