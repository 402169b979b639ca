using ActorStack.TestKit.Servers;

namespace ActorStack.Cluster.Tests;

public sealed class SampleTests
{
    [Fact]
    public async Task The_host_sample_runs_as_a_cluster_node_with_its_handler_and_policy()
    {
        using var folder = new TempFolder();
        await using var site = new FakeWeb().On("/", Reply.Links("/v.mp4", "/1")).On("/1", Reply.Text("""{"next": "2"}""", "application/json"));
        (await ActorStackProcess.RunAsync("cluster", "init", "--out", folder["secrets"])).Expect(0);
        var port = FreePort.Take();
        await File.WriteAllTextAsync(folder["node.conf"], $$"""
            actorstack.net.allow-net = ["127.0.0.1/32"]
            actorstack.server {
              data = data, listen = "127.0.0.1:{{port}}", store = "sqlite:store.sqlite", archive = archive
              cluster { address = "127.0.0.1:{{FreePort.Take()}}", secrets = secrets }
            }
            """);

        using var node = new ActorStackProcess(Path.Combine(AppContext.BaseDirectory, "CrawlerHost"), ["serve", "node.conf"], folder: folder.Path);
        using var api = new ApiCaller($"http://127.0.0.1:{port}", folder["secrets/token"]);
        await api.UntilAsync("nodes", nodes => nodes.GetArrayLength() == 1);
        var job = await api.SubmitAsync(new { seeds = new[] { site.Url() }, delay = 0 });
        await api.FinishedAsync(job);
        Assert.Equal(("no-video:1", 1), (await api.ReasonsAsync(job), site.Count("/2")));

        await node.SignalAsync("TERM");
        (await node.FinishAsync()).Expect(0);
    }
}
