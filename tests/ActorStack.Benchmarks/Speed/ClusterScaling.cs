using ActorStack.TestKit.Servers;

namespace ActorStack.Benchmarks.Speed;

/// <summary>The rate of one, two and three nodes that are each held to the same number of connections.</summary>
internal static class ClusterScaling
{
    private const int Connections = 32;

    private static readonly TimeSpan Latency = TimeSpan.FromMilliseconds(250), WarmUp = TimeSpan.FromSeconds(8), Window = TimeSpan.FromSeconds(10);

    public static async Task RunAsync(Bench bench, string store)
    {
        Console.WriteLine(
            $"Nodes with {Connections} connections each, on 300 hosts that answer after {Latency.TotalMilliseconds} ms, over {Window.TotalSeconds} s");
        var folder = bench.NewFolder();
        await ServerProcess.PrepareAsync(bench, folder);
        await File.WriteAllTextAsync(Path.Combine(folder, "node.conf"), $"actorstack.crawl.max-connections = {Connections}");
        using var web = new GeneratedWeb(300, pagesPerHost: 10_000, Latency);
        var (addresses, nodes) = (Enumerable.Range(0, 3).Select(_ => $"127.0.0.1:{FreePort.Take()}").ToList(), new List<ServerProcess>());
        try
        {
            var (job, alone) = ((string)null, 0.0);
            foreach (var address in addresses)
            {
                nodes.Add(new ServerProcess(
                    bench, folder, "--config", "node.conf", "--cluster", address, "--join", addresses[0], "--store", store
                        ?? "sqlite:store.sqlite", "--archive", "archive"));
                await nodes[^1].UntilReadyAsync();
                job ??= await nodes[0].SubmitAsync(new { seeds = web.Seeds, delay = 0 });
                await Task.Delay(WarmUp);

                // Counted as committed in the store, not as asked of the hosts.
                async Task<long> FetchedAsync() => (await nodes[0].CallAsync("GET", job)).Value.GetProperty("totals").GetProperty("fetched").GetInt64();
                var (before, watch) = (await FetchedAsync(), System.Diagnostics.Stopwatch.StartNew());
                await Task.Delay(Window);
                var rate = (await FetchedAsync() - before) / watch.Elapsed.TotalSeconds;
                alone = nodes.Count == 1 ? rate : alone;
                Console.WriteLine($"  {nodes.Count}: {rate:0} pages/s, {rate / alone:0.00} times one node");
            }

            await nodes[0].CallAsync("POST", $"{job}/cancel");
        }
        finally
        {
            await Task.WhenAll(nodes.Select(node => node.DisposeAsync().AsTask()));
        }
    }
}
