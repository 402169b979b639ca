using System.Diagnostics;
using Microsoft.Playwright;

namespace ActorStack.Benchmarks.Speed;

/// <summary>The work on Debian's documentation sites, which <c>../shared/sites/serve</c> must be serving.</summary>
internal static class RealSites
{
    public const string Python = "http://127.0.0.1:8701/", PostgreSql = "http://127.0.0.1:8702/", Jdk = "http://127.0.0.1:8703/";

    private const string ScrapySpider = $$"""
        from scrapy.linkextractors import LinkExtractor
        from scrapy.spiders import CrawlSpider, Rule

        class Site(CrawlSpider):
            name, start_urls = "site", ["{{Jdk}}"]
            rules = [Rule(LinkExtractor(allow="^{{Jdk}}", tags=("a", "link", "img", "script"), attrs=("href", "src"), deny_extensions=[]))]
            custom_settings = {"CONCURRENT_REQUESTS_PER_DOMAIN": 16, "LOG_LEVEL": "ERROR", "TELNETCONSOLE_ENABLED": False}
        """;

    public static async Task CrawlAsync(Bench bench)
    {
        Console.WriteLine("The JDK site, 16 connections, no delay");
        string[] crawl = [bench.ActorStack, "crawl", Jdk, "--out", "c", "--only-host", "127.0.0.1", "--per-host", "16", "--delay", "0", "--quiet"];
        var runs = await bench.CompareAsync(
            ("wget2, plain files", folder => Bench.MeasureAsync(folder, ["wget2", "-q", "-r", "-l", "0", "-p", "--max-threads=16", Jdk], mayFail: true)),
            ("actorstack, WARC and index", folder => Bench.MeasureAsync(folder, crawl)),
            ("actorstack --no-archive", folder => Bench.MeasureAsync(folder, [.. crawl, "--no-archive"])));
        Console.WriteLine(
            $"  Against wget2: {runs[1].Seconds / runs[0].Seconds:0.00} times with WARC, {runs[2].Seconds / runs[0].Seconds:0.00} times without.");
    }

    public static async Task SlowPeersAsync(Bench bench)
    {
        Console.WriteLine("The JDK site, one run each");
        var folder = bench.NewFolder();
        await File.WriteAllTextAsync(Path.Combine(folder, "spider.py"), ScrapySpider);
        var wget = await Bench.MeasureAsync(folder, ["sh", "-c", $"exec wget -q -r -l inf -p --delete-after --warc-file=site {Jdk} >/dev/null"], mayFail: true);
        Console.WriteLine($"  {"wget, WARC",-34}{wget}");
        Console.WriteLine($"  {"Scrapy, saving nothing",-34}{await Bench.MeasureAsync(folder, ["scrapy", "runspider", "spider.py"])}");
    }

    public static async Task FetchAsync(Bench bench)
    {
        Console.WriteLine("One small page");
        await bench.CompareAsync(
            ("wget2", folder => Bench.MeasureAsync(folder, ["wget2", "-q", Python])),
            ("actorstack fetch", folder => Bench.MeasureAsync(folder, [bench.ActorStack, "fetch", Python, "--out", "page", "--quiet"])));
    }

    public static async Task RenderAsync(Bench bench, string list)
    {
        var pages = (await File.ReadAllLinesAsync(list)).Where(line => line.Length > 0).ToList();
        Console.WriteLine($"{pages.Count} pages to 1280x800 PNG");
        using var playwright = await Playwright.CreateAsync();
        var runs = await bench.CompareAsync(
            ("Chromium, three tabs", folder => ChromiumAsync(playwright, pages, folder)),
            ("actorstack render", folder => Bench.MeasureAsync(
                folder, [bench.ActorStack, "render", "--list", list, "--out", "p", "--only-host", "127.0.0.1", "--quiet"])));
        Console.WriteLine(
            $"  {pages.Count / runs[1].Seconds:0.0} against {pages.Count / runs[0].Seconds:0.0} pages/s: "
            + $"{runs[0].Seconds / runs[1].Seconds:0.0} times the rate in {runs[1].Megabytes / runs[0].Megabytes:0.00} of the memory.");
    }

    // The program that drives Chromium is running already, and its memory is not counted.
    private static async Task<Run> ChromiumAsync(IPlaywright playwright, List<string> pages, string folder)
    {
        async Task PaintAsync()
        {
            await using var browser = await playwright.Chromium.LaunchAsync(
                new() { ExecutablePath = "/usr/bin/chromium", Args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"] });
            var context = await browser.NewContextAsync(new() { JavaScriptEnabled = false, ViewportSize = new() { Width = 1280, Height = 800 } });
            var next = -1;
            await Task.WhenAll(Enumerable.Range(0, 3).Select(async _ =>
            {
                var tab = await context.NewPageAsync();
                for (int index; (index = Interlocked.Increment(ref next)) < pages.Count;)
                {
                    await tab.GotoAsync(pages[index]);
                    await tab.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{index}.png"), Caret = ScreenshotCaret.Initial });
                }
            }));
        }

        var watch = Stopwatch.StartNew();
        var peak = await ProcessTree.PeakAsync(
            PaintAsync(), () =>
                ProcessTree.Below(Environment.ProcessId).Where(process => ProcessTree.Name(process).StartsWith("chrom", StringComparison.Ordinal)));
        return new Run(watch.Elapsed.TotalSeconds, peak);
    }
}
