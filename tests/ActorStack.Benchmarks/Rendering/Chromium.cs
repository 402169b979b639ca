using System.Diagnostics;
using System.Net.WebSockets;
using System.Text.Json;
using System.Text.Json.Nodes;
using ActorStack.Pages.Pictures;
using ActorStack.Web.Urls;

namespace ActorStack.Benchmarks.Rendering;

/// <summary>What Chromium makes of a page.</summary>
internal sealed record ChromiumAnswer(ElementBox[] Boxes, byte[] Png);

/// <summary>One tab of a headless Chromium with scripts off, driven over the DevTools protocol. It reaches only the given hosts.</summary>
internal sealed class Chromium : IAsyncDisposable
{
    private const string BoxesScript = """
        document.fonts.ready.then(() => JSON.stringify([...document.querySelectorAll('*')].map(e => {
          const r = e.getBoundingClientRect();
          return { tag: e.localName.toLowerCase(), x: r.x, y: r.y, width: r.width, height: r.height };
        })))
        """;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly DirectoryInfo _profile = Directory.CreateTempSubdirectory("actorstack-chromium-");
    private readonly ClientWebSocket _socket = new();
    private readonly Process _process;
    private string _session;
    private bool _isLoaded;
    private int _lastId;

    public Chromium(IEnumerable<string> hosts)
    {
        string[] arguments =
        [
            "--headless", "--no-sandbox", "--disable-gpu", "--hide-scrollbars", "--disable-background-networking", "--no-proxy-server",
            "--remote-debugging-port=0", $"--user-data-dir={_profile.FullName}",
            $"--host-resolver-rules=MAP * ~NOTFOUND{string.Concat(hosts.Distinct().Select(host => $", EXCLUDE {host}"))}", "about:blank",
        ];
        _process = Process.Start(new ProcessStartInfo("chromium", arguments) { RedirectStandardError = true });
    }

    public async Task<ChromiumAnswer> RenderAsync(WebUrl url, (int Width, int Height) viewport)
    {
        if (_session is null)
        {
            await ConnectAsync();
        }

        await SendAsync("Emulation.setDeviceMetricsOverride",
            new { width = viewport.Width, height = viewport.Height, deviceScaleFactor = 1, mobile = false });
        _isLoaded = false;
        if ((await SendAsync("Page.navigate", new { url = url.Href }))["errorText"] is { } error)
        {
            throw new InvalidOperationException($"Chromium could not load {url}: {error}");
        }

        while (!_isLoaded)
        {
            await ReceiveAsync();
        }

        var boxes = await SendAsync("Runtime.evaluate", new { expression = BoxesScript, awaitPromise = true });
        var picture = await SendAsync("Page.captureScreenshot", new { optimizeForSpeed = true });
        return new ChromiumAnswer(
            JsonSerializer.Deserialize<ElementBox[]>((string)boxes["result"]["value"], JsonSerializerOptions.Web),
            Convert.FromBase64String((string)picture["data"]));
    }

    public async ValueTask DisposeAsync()
    {
        _socket.Dispose();
        _process.Kill(entireProcessTree: true);
        await _process.WaitForExitAsync();
        _process.Dispose();
        _profile.Delete(recursive: true);
    }

    private async Task ConnectAsync()
    {
        const string Announcement = "DevTools listening on ";
        string line;
        do
        {
            line = await _process.StandardError.ReadLineAsync().WaitAsync(Patience)
                ?? throw new InvalidOperationException("Chromium did not start.");
        }
        while (!line.StartsWith(Announcement, StringComparison.Ordinal));

        _ = _process.StandardError.BaseStream.CopyToAsync(Stream.Null);
        _socket.Options.Proxy = null;
        await _socket.ConnectAsync(new Uri(line[Announcement.Length..]), CancellationToken.None);
        var target = await SendAsync("Target.createTarget", new { url = "about:blank" });
        _session =
            (string)(await SendAsync("Target.attachToTarget", new { targetId = (string)target["targetId"], flatten = true }))["sessionId"];
        await SendAsync("Emulation.setScriptExecutionDisabled", new { value = true });
        await SendAsync("Page.enable", new { });
    }

    private async Task<JsonNode> SendAsync(string method, object parameters)
    {
        var message = new JsonObject { ["id"] = ++_lastId, ["method"] = method, ["params"] = JsonSerializer.SerializeToNode(parameters) };
        if (_session is not null)
        {
            message["sessionId"] = _session;
        }

        await _socket.SendAsync(
            JsonSerializer.SerializeToUtf8Bytes(message), WebSocketMessageType.Text, endOfMessage: true, CancellationToken.None);
        while (true)
        {
            if (await ReceiveAsync() is var reply && (int?)reply["id"] == _lastId)
            {
                return reply["result"] ?? throw new InvalidOperationException($"{method} failed: {reply["error"]}");
            }
        }
    }

    private async Task<JsonNode> ReceiveAsync()
    {
        using var timeout = new CancellationTokenSource(Patience);
        await using var stream = WebSocketStream.CreateReadableMessageStream(_socket);
        var message = await JsonNode.ParseAsync(stream, cancellationToken: timeout.Token);
        _isLoaded |= (string)message["method"] == "Page.loadEventFired";
        return message;
    }
}
