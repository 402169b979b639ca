using System.Text.Json;
using ActorStack.Cluster.Api;
using ActorStack.Core;
using ActorStack.Net;
using ActorStack.Net.Channels;
using ActorStack.Net.Http;
using ActorStack.Web.Urls;

namespace ActorStack.Cluster.Client;

/// <summary>Calls a server's API. Every call that it makes can be repeated, so it outlasts a dropped connection or a restart.</summary>
internal sealed class ServerClient(NetworkStack stack, WebUrl server, string token, Action<string> warn)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan PatienceAtFirst = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private readonly WebUrl _api = WebUrl.Parse("api/", server.Path.EndsWith('/') ? server : server.WithPath(server.Path + "/"));
    private bool _hasAnswered;

    public async Task<T> CallAsync<T>(string method, string route, object? body, CancellationToken cancellation)
    {
        var request = Request(route);
        request = request with
        {
            Method = method,
            Headers = request.Headers.With("Content-Type", "application/json"),
            Body = body is null ? default : JsonSerializer.SerializeToUtf8Bytes(body, ApiJson.Client),
        };
        using var result = await SendAsync(request, cancellation);
        try
        {
            return JsonSerializer.Deserialize<T>(result.Body.AsStream(), ApiJson.Client)!;
        }
        catch (JsonException e)
        {
            throw new ActorStackException($"{server} does not answer like an ActorStack server.", e);
        }
    }

    /// <summary>
    /// Saves a file under its name only once it is whole, cut to <paramref name="length"/> if the server's has grown past that.
    /// </summary>
    public async Task DownloadAsync(string route, string path, long? length, CancellationToken cancellation)
    {
        using var result = await SendAsync(Request(route), cancellation);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        await using (var file = File.Create(path + ".part"))
        {
            await result.Body.AsStream().CopyToAsync(file, cancellation);
            file.SetLength(Math.Min(file.Length, length ?? long.MaxValue));
        }

        File.Move(path + ".part", path, overwrite: true);
    }

    private static string DetailOf(FetchResult result)
    {
        try
        {
            return JsonElement.Parse(result.ReadText()).GetProperty("detail").ToString();
        }
        catch (Exception e) when (e is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return $"status {result.Status}";
        }
    }

    private LoadRequest Request(string route) => new(WebUrl.Parse(route, _api))
    {
        Headers = [new Header("Authorization", $"Bearer {token}")],
        Flags = LoadFlags.BypassCache | LoadFlags.InhibitCaching,
        Limits = stack.Limits.UpTo(1L << 50) with
        {
            TotalTimeout = TimeSpan.FromDays(1),

            // The server copies the job's rows before it answers.
            ResponseTimeout = TimeSpan.FromMinutes(route.EndsWith(".sqlite", StringComparison.Ordinal) ? 60 : 1),
        },
    };

    private async Task<FetchResult> SendAsync(LoadRequest request, CancellationToken cancellation)
    {
        for (var (started, attempt) = (stack.Time.GetTimestamp(), 0); ; attempt++)
        {
            var result = await stack.FetchAsync(request, cancellation);
            if (result.IsSuccess)
            {
                _hasAnswered = true;
                return result;
            }

            using (result)
            {
                cancellation.ThrowIfCancellationRequested();
                var cause = result.Failure?.Reason ?? DetailOf(result);
                var mayPass = result.Failure is { Error: not (LoadError.Refused or LoadError.StorageFailed) }
                    || result.Status is 502 or 503 or 504;
                if (!mayPass || stack.Time.GetElapsedTime(started) > (_hasAnswered ? Patience : PatienceAtFirst))
                {
                    throw new ActorStackException(result.Status == 401 ? $"{server} does not accept the token." : $"{server}: {cause}");
                }

                if (attempt == 0 && _hasAnswered)
                {
                    warn($"Lost the server ({cause}) Trying again.");
                }
            }

            await Task.Delay(Pause, stack.Time, cancellation);
        }
    }
}
