using System.CommandLine;
using System.Diagnostics;
using ActorStack.Crawler.Scanning;
using ActorStack.Web.Mime;
using ActorStack.Web.Urls;

namespace ActorStack.Benchmarks.Scanning;

internal static class ScanCommand
{
    private const int Rounds = 6;

    private static readonly Argument<DirectoryInfo> Site = new("FOLDER") { Description = "A folder of HTML files." };

    public static Command Create()
    {
        var command = new Command("scan", "Times the link scanner on one thread, with the pages in memory.") { Site };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(Site)));
        return command;
    }

    private static void Run(DirectoryInfo site)
    {
        var (root, html) = (WebUrl.Parse("http://127.0.0.1/"), MimeType.Parse("text/html"));
        var pages = site.EnumerateFiles("*.html", SearchOption.AllDirectories)
            .Select(file => (Bytes: File.ReadAllBytes(file.FullName), Url: root.WithPath(Path.GetRelativePath(site.FullName, file.FullName))))
            .ToList();
        var megabytes = pages.Sum(page => (long)page.Bytes.Length) / 1e6;
        for (var round = 1; round <= Rounds; round++)
        {
            var watch = Stopwatch.StartNew();
            var links = pages.Sum(page => LinkScanner.Scan(page.Bytes, html, page.Url, "ActorStack").Links.Count);
            Console.WriteLine($"{round}: {pages.Count} pages, {megabytes:0} MB, {links} links, {megabytes / watch.Elapsed.TotalSeconds:0} MB/s");
        }
    }
}
