using System.Net.Http.Json;
using System.Text.Json;

namespace ActorStack.Cluster.Tests;

/// <summary>A server's API as any HTTP client sees it.</summary>
internal sealed class ApiCaller(string url, string tokenFile) : IDisposable
{
    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = new Uri(url + "/api/"),
        DefaultRequestHeaders = { Authorization = new("Bearer", File.ReadAllText(tokenFile).Trim()) },
    };

    public async Task<JsonElement> CallAsync(string method, string route, object body = null, int? expected = null)
    {
        using var response = await Http.SendAsync(
            new HttpRequestMessage(new HttpMethod(method), route) { Content = body is null ? null : JsonContent.Create(body) });
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(expected is null ? response.IsSuccessStatusCode : (int)response.StatusCode == expected, $"{method} {route}: {response.StatusCode} {text}");
        Assert.True(response.IsSuccessStatusCode || response.Content.Headers.ContentType?.MediaType == "application/problem+json", text);
        return JsonElement.Parse(text.Length == 0 ? "null" : text);
    }

    public Task<JsonElement> GetAsync(string route) => CallAsync("GET", route);

    public async Task<string> SubmitAsync(object job) => $"jobs/{(await CallAsync("POST", "jobs", job, 201)).GetProperty("id")}";

    /// <summary>Asks until the answer meets the condition. A node that is starting or down is asked again.</summary>
    public async Task<JsonElement> UntilAsync(string route, Func<JsonElement, bool> condition)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        for (var last = ""; ; await Task.Delay(100))
        {
            Assert.False(patience.IsCancellationRequested, $"Gave up waiting on {route}: {last}");
            try
            {
                if (JsonElement.Parse(last = await Http.GetStringAsync(route)) is var answer && condition(answer))
                {
                    return answer;
                }
            }
            catch (HttpRequestException e)
            {
                last = e.Message;
            }
        }
    }

    public async Task<JsonElement> FinishedAsync(string job) =>
        (await UntilAsync(job, view => view.GetProperty("state").GetString() == "finished")).GetProperty("totals");

    public async Task<string> ReasonsAsync(string job) =>
        string.Join(' ', (await GetAsync($"{job}/reasons")).EnumerateArray().Select(row => $"{row.GetProperty("reason")}:{row.GetProperty("count")}"));

    public void Dispose() => Http.Dispose();
}
