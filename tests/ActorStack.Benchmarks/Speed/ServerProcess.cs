using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;
using ActorStack.TestKit.Servers;

namespace ActorStack.Benchmarks.Speed;

/// <summary><c>actorstack serve</c> as a child process, and its API.</summary>
internal sealed class ServerProcess : IAsyncDisposable
{
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly Process _process;

    /// <summary>Starts it with the secrets that <see cref="PrepareAsync"/> left in <paramref name="folder"/>.</summary>
    public ServerProcess(Bench bench, string folder, params string[] flags)
    {
        (Url, TokenFile) = ($"http://127.0.0.1:{FreePort.Take()}", Path.Combine(folder, "secrets", "token"));
        _http.DefaultRequestHeaders.Authorization = new("Bearer", File.ReadAllText(TokenFile).Trim());
        _process = Bench.Start(
            folder,
            [bench.ActorStack, "serve", "--data", bench.NewFolder(), "--listen", Url["http://".Length..],
                "--secrets", "secrets", "--allow-net", "127.0.0.0/8", "--quiet", .. flags]);
    }

    public string Url { get; }

    public string TokenFile { get; }

    /// <summary>The server and its workers.</summary>
    public List<int> Processes => [_process.Id, .. ProcessTree.Below(_process.Id)];

    public static Task PrepareAsync(Bench bench, string folder) =>
        Bench.MeasureAsync(folder, [bench.ActorStack, "cluster", "init", "--out", "secrets", "--quiet"]);

    public async Task UntilReadyAsync()
    {
        while (await _http.GetAsync($"{Url}/ready")
            .ContinueWith(asked => !asked.IsCompletedSuccessfully || !asked.Result.IsSuccessStatusCode, TaskScheduler.Default))
        {
            await Task.Delay(_process.HasExited ? throw new InvalidOperationException("The server did not start.") : 100);
        }
    }

    /// <summary>The answer, or null for an error.</summary>
    public async Task<JsonElement?> CallAsync(string method, string route, object body = null)
    {
        using var response = await _http.SendAsync(new HttpRequestMessage(new HttpMethod(method), $"{Url}/api/{route}") { Content = JsonContent.Create(body) });
        return !response.IsSuccessStatusCode ? null : JsonElement.Parse(await response.Content.ReadAsStringAsync() is { Length: > 0 } text ? text : "null");
    }

    public async Task<string> SubmitAsync(object job) => $"jobs/{(await CallAsync("POST", "jobs", job)).Value.GetProperty("id")}";

    public async ValueTask DisposeAsync()
    {
        using var signal = Bench.Start(".", ["kill", $"{_process.Id}"]);
        await _process.WaitForExitAsync();
        _process.Dispose();
        _http.Dispose();
    }
}
