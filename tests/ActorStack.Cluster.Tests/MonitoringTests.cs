using System.Text.RegularExpressions;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;

namespace ActorStack.Cluster.Tests;

/// <summary>A node as a process of its own, since OpenTelemetry's variables and the ownership graph belong to a whole process.</summary>
public sealed class MonitoringTests
{
    [Fact]
    public async Task A_collector_gets_metrics_and_traces_and_leaks_are_sought_in_the_workers_too()
    {
        using var folder = new TempFolder();
        await using var collector = new FakeWeb().Otherwise(_ => Reply.Status(200));
        await using var site = new FakeWeb().On("/", Reply.Html("hello"));
        var listen = $"127.0.0.1:{FreePort.Take()}";
        using var node = new ActorStackProcess(
            ActorStackProcess.Executable,
            ["serve", "--data", folder.Path, "--listen", listen, "--allow-net", "127.0.0.1", "--track-leaks"],
            new()
            {
                ["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Url(),
                ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf",
                ["OTEL_SERVICE_NAME"] = "named-by-operator",
                ["OTEL_METRIC_EXPORT_INTERVAL"] = "500",
                ["OTEL_BSP_SCHEDULE_DELAY"] = "100",
            });
        await Eventually.TrueAsync(() => new FileInfo(folder["token"]) is { Exists: true, Length: > 0 });
        using var api = new ApiCaller($"http://{listen}", folder["token"]);
        await api.UntilAsync("nodes", _ => true);
        await api.Http.GetStringAsync("/health");

        await api.FinishedAsync(await api.SubmitAsync(new { seeds = new[] { site.Url() }, screenshots = true }));
        var leaks = await api.GetAsync("leaks");
        await Eventually.TrueAsync(() => Sent("metrics").Contains("actorstack.urls") && Sent("traces").Contains("GET /api/leaks"));

        Assert.All(["named-by-operator", "POST /api/jobs", site.Url()], text => Assert.Contains(text, Sent("traces")));
        Assert.DoesNotContain("/health", Sent("traces"));
        Assert.All(site.Requests, request => Assert.Null(request["traceparent"]));
        Assert.Matches(new Regex(@"Render worker \d+\nTracked: .*\r?\nGarbage: 0"), leaks.GetProperty("report").GetString());

        // Protobuf writes strings as they are.
        string Sent(string signal) =>
            string.Concat(collector.Requests.Where(request => request.Target == $"/v1/{signal}").Select(request => request.Text));
    }
}
