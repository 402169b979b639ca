using System.Diagnostics;
using ActorStack.TestKit.Servers;

namespace ActorStack.Benchmarks.Speed;

/// <summary>A server that crawls with screenshots, failures and cancellations for a long time, and is then asked for its leaks.</summary>
internal static class Soak
{
    private const int Stretches = 6;

    public static async Task RunAsync(Bench bench, TimeSpan duration)
    {
        Console.WriteLine($"A server for {duration.TotalMinutes} minutes. Medians of each stretch, with its workers:");
        var (folder, random, watch) = (bench.NewFolder(), new Random(1), Stopwatch.StartNew());
        await ServerProcess.PrepareAsync(bench, folder);
        await File.WriteAllTextAsync(Path.Combine(folder, "node.conf"), "actorstack { net.response-timeout = 1 s, crawl.retry.delay = 20 ms }");
        await using var failing = new FakeWeb().Otherwise(Misbehave);
        await using var server = new ServerProcess(bench, folder, "--track-leaks", "--only-host", "127.0.0.1", "--config", "node.conf");
        await server.UntilReadyAsync();
        var (jobs, cancelled, urls) = (0, 0, 0L);
        for (var stretch = 1; stretch <= Stretches; stretch++)
        {
            var samples = new List<(double Megabytes, int Handles)>();
            for (; watch.Elapsed < duration * stretch / Stretches; jobs++)
            {
                var site = jobs % 2 == 0 ? RealSites.Python : RealSites.PostgreSql;
                var job = await server.SubmitAsync(new { seeds = new[] { site, failing.Url($"/{jobs}/0") }, delay = 0.1, maxPages = 60, screenshots = true });
                var cancelAt = watch.Elapsed + (jobs % 3 == 0 ? TimeSpan.FromSeconds(random.Next(1, 6)) : TimeSpan.FromMinutes(2));
                while ((await server.CallAsync("GET", job)).Value.GetProperty("state").GetString() == "running")
                {
                    samples.Add((ProcessTree.Megabytes(server.Processes), ProcessTree.Handles(server.Processes)));
                    cancelled += watch.Elapsed > cancelAt && await server.CallAsync("POST", $"{job}/cancel") is not null ? 1 : 0;
                    await Task.Delay(1000);
                }

                var totals = (await server.CallAsync("GET", job)).Value.GetProperty("totals");
                urls += totals.GetProperty("fetched").GetInt64() + totals.GetProperty("failed").GetInt64();
                while (await server.CallAsync("DELETE", job) is null)
                {
                    await Task.Delay(200);
                }
            }

            Console.WriteLine(
                $"  {watch.Elapsed.TotalMinutes,4:0} min {Bench.Median(samples.Select(sample => sample.Megabytes)),6:0} MB "
                + $"{Bench.Median(samples.Select(sample => (double)sample.Handles)),5:0} handles   {jobs} jobs, {cancelled} cancelled, {urls} URLs");
        }

        // Idle connections and fonts expire after half a minute.
        await Task.Delay(TimeSpan.FromSeconds(45));
        await Bench.MeasureAsync(
            folder, [bench.ActorStack, "leaks", "--server", server.Url, "--token-file", server.TokenFile, "--older-than", "0"], mayFail: true);
    }

    private static Reply Misbehave(FakeRequest request) => request.Target[^1] switch
    {
        '0' => Reply.Html("<link rel=stylesheet href=1><img src=2><img src=3><iframe src=4></iframe><a href=4></a><a href=5></a><a href=6></a><a href=7></a>"),
        '1' => Reply.HangUp(),
        '2' => Reply.Never(),
        '3' => Reply.Text("no picture", "image/png"),
        '4' => Reply.Html(new string('x', 9000)).BrokenAfter(4000),
        '5' => Reply.Status(503),
        '6' => Reply.Redirect("6"),
        '7' => Reply.Html("no gzip").WithHeader("Content-Encoding", "gzip"),
        _ => Reply.Status(404),
    };
}
