using System.Diagnostics;

namespace ActorStack.Benchmarks.Speed;

/// <summary>The work on made-up hosts, one run each. Their server runs in this process, on the same cores as the crawler.</summary>
internal static class GeneratedSites
{
    public static async Task ManyHostsAsync(Bench bench)
    {
        const int Hosts = 2000;
        using var web = new GeneratedWeb(Hosts, pagesPerHost: 50, TimeSpan.FromMilliseconds(100));
        Console.WriteLine($"{Hosts} hosts of 50 pages that answer after 100 ms, --delay 1");
        var run = await CrawlAsync(bench, web, bench.NewFolder(), delay: 1);
        Console.WriteLine(
            $"  {run}: {web.Pages / run.Seconds:0} pages/s, {web.Pages / run.Seconds / Hosts:0.0%} of the ceiling. "
            + $"The shortest gap on any host was {web.ShortestGap.TotalMilliseconds:0} ms, by a clock with a grain of 4 to 10 ms.");
    }

    public static async Task ScaleAsync(Bench bench, int pages)
    {
        const int Hosts = 100;
        Console.WriteLine($"A generated web on {Hosts} hosts, no delay");
        var smallRuns = new List<Run> { await CrawlSmallAsync() };

        // The large crawl is killed late and resumed. Both parts count towards its time.
        using var large = new GeneratedWeb(Hosts, pages / Hosts);
        var folder = bench.NewFolder();
        var before = await CrawlAsync(bench, large, folder, delay: 0, killAt: large.UntilServedAsync(pages / 10 * 9));
        await Task.Delay(200);
        var (watch, nextPage) = (Stopwatch.StartNew(), large.UntilServedAsync(large.Served + 1));
        var resuming = CrawlAsync(bench, large, folder, delay: 0);
        await nextPage;
        var (resume, after) = (watch.Elapsed, await resuming);
        var whole = new Run(before.Seconds + after.Seconds, Math.Max(before.Megabytes, after.Megabytes));

        // A short run catches the machine in one mood, so it is the median of one before the long run and two after.
        smallRuns.AddRange([await CrawlSmallAsync(), await CrawlSmallAsync()]);
        var first = smallRuns.OrderBy(run => run.Seconds).ElementAt(1);
        Console.WriteLine($"  {$"{pages / 10:N0} pages",-34}{first} (of {string.Join(", ", smallRuns.Select(run => $"{run.Seconds:0.0} s"))})");
        Console.WriteLine($"  {$"{large.Pages:N0} pages",-34}{whole}");
        Console.WriteLine(
            $"  {whole.Seconds / first.Seconds:0.0} times the time and {whole.Megabytes / first.Megabytes:0.00} times the memory. "
            + $"After kill -9 at 90%, the first page came in {resume.TotalSeconds:0.0} s, and {large.Served - large.Pages} were fetched again.");
        foreach (var part in new[] { "c/crawl.sqlite", "c/archive" })
        {
            var bytes = Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
                .Where(file => file.Contains(part, StringComparison.Ordinal)).Sum(file => new FileInfo(file).Length);
            Console.WriteLine($"  {part[2..]}: {bytes / large.Pages} bytes a page");
        }

        async Task<Run> CrawlSmallAsync()
        {
            using var small = new GeneratedWeb(Hosts, pages / 10 / Hosts);
            return await CrawlAsync(bench, small, bench.NewFolder(), delay: 0);
        }
    }

    private static async Task<Run> CrawlAsync(Bench bench, GeneratedWeb web, string folder, int delay, Task killAt = null)
    {
        await File.WriteAllLinesAsync(Path.Combine(folder, "seeds"), web.Seeds);
        var run = await Bench.MeasureAsync(
            folder, [bench.ActorStack, "crawl", "--seeds", "seeds", "--out", "c", "--delay", $"{delay}", "--quiet"], killAt: killAt);
        return killAt is not null || web.Served >= web.Pages
            ? run
            : throw new InvalidOperationException($"Only {web.Served} of {web.Pages} pages were fetched.");
    }
}
