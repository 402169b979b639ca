using System.Buffers.Text;
using System.Net;
using System.Net.Sockets;
using System.Text;
using ActorStack.TestKit.Servers;

namespace ActorStack.Benchmarks.Speed;

/// <summary>
/// Hosts on loopback addresses whose pages are made up on request, cheaply enough to share the cores with a crawler. A page of about
/// 2 kB links to its two children on its own host and to eight pages anywhere, so most links are repeats and every page is reached.
/// </summary>
internal sealed class GeneratedWeb : IDisposable
{
    private static readonly byte[] NotFound = "HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n"u8.ToArray();
    private static readonly string Text = string.Concat(Enumerable.Repeat("<p>Some words to make the page a little longer than its links.</p>\n", 24));

    private readonly List<Socket> _listeners = [];
    private readonly string[] _origins;
    private readonly TimeSpan?[] _lastRequest;
    private readonly ArrivalClock _clock = new();
    private readonly int _pagesPerHost;
    private readonly TimeSpan _latency;
    private long _served;

    public GeneratedWeb(int hosts, int pagesPerHost, TimeSpan latency = default)
    {
        (_pagesPerHost, _latency, _origins, _lastRequest) = (pagesPerHost, latency, new string[hosts], new TimeSpan?[hosts]);
        for (var host = 0; host < hosts; host++)
        {
            var listener = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            listener.Bind(new IPEndPoint(new IPAddress([127, 2, (byte)(host / 250), (byte)((host % 250) + 1)]), 0));
            listener.Listen();
            _listeners.Add(listener);
            _origins[host] = $"http://{listener.LocalEndPoint}";
            _ = AcceptAsync(listener, host);
        }
    }

    public IEnumerable<string> Seeds => _origins.Select(origin => origin + "/0");

    public long Pages => (long)_origins.Length * _pagesPerHost;

    public long Served => Interlocked.Read(ref _served);

    /// <summary>The least time between two requests to one host. It is kept only for hosts with a latency.</summary>
    public TimeSpan ShortestGap { get; private set; } = TimeSpan.MaxValue;

    public async Task UntilServedAsync(long pages)
    {
        while (Served < pages)
        {
            await Task.Delay(10);
        }
    }

    public void Dispose() => _listeners.ForEach(listener => listener.Dispose());

    private async Task AcceptAsync(Socket listener, int host)
    {
        while (true)
        {
            _ = ServeAsync(await listener.AcceptAsync(), host);
        }
    }

    // It ends with an exception that nobody reads when the crawler hangs up. A request always arrives in one piece on loopback.
    private async Task ServeAsync(Socket socket, int host)
    {
        using (socket)
        {
            var request = new byte[2048];
            while (await socket.ReceiveAsync(request) > 0)
            {
                if (_latency > TimeSpan.Zero)
                {
                    Note(host, _clock.Read(socket));
                    await Task.Delay(_latency);
                }

                await socket.SendAsync(Utf8Parser.TryParse(request.AsSpan("GET /".Length), out int page, out _) ? Page(host, page) : NotFound);
            }
        }
    }

    private void Note(int host, TimeSpan at)
    {
        lock (_lastRequest)
        {
            ShortestGap = (at - _lastRequest[host])?.Duration() is { } gap && gap < ShortestGap ? gap : ShortestGap;
            _lastRequest[host] = at;
        }
    }

    private byte[] Page(int host, int page)
    {
        Interlocked.Increment(ref _served);
        var html = new StringBuilder(2400).Append("<!doctype html><title>Page ").Append(page).Append("</title>").Append(Text);
        for (var child = (2 * page) + 1; child < Math.Min((2 * page) + 3, _pagesPerHost); child++)
        {
            html.Append("<a href=\"/").Append(child).Append("\">next</a>\n");
        }

        for (var (link, state) = (0, ((ulong)host << 32) + (ulong)page); link < 8; link++)
        {
            state = (state * 6364136223846793005) + 1442695040888963407;
            var target = (long)(state >> 20) % Pages;
            html.Append("<a href=\"").Append(_origins[target % _origins.Length]).Append('/').Append(target / _origins.Length).Append("\">see</a>\n");
        }

        return Encoding.ASCII.GetBytes($"HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nContent-Length: {html.Length}\r\n\r\n{html}");
    }
}
