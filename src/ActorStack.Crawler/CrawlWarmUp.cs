using ActorStack.Archives.Warc;
using ActorStack.Core.Configuration;
using ActorStack.Core.Sqlite;
using ActorStack.Crawler.Hosts;
using ActorStack.Crawler.Scanning;
using ActorStack.Crawler.Visits;
using ActorStack.Net.Channels;
using ActorStack.Web.Mime;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler;

/// <summary>Runs the parts of a crawl whose first use is slow, in the order that a crawl needs them. It touches no file and no network.</summary>
internal static class CrawlWarmUp
{
    public static void Run()
    {
        var settings = CrawlSettings.Read(StackSettings.Default);
        SqlSession.Open(file: null).Dispose();

        // Polly checks its options by reflection.
        RetryRules.Build(0, _ => 0, settings.Retry.Delay, TimeProvider.System);
        _ = new HostBreaker(settings.Retry, new LoadLimits(StackSettings.Default.Section("net")), TimeProvider.System);

        var page = "<meta charset=utf-8><title>A page</title><p>It is long enough for the vectorised paths.</p><a href=next>Next</a>"u8;
        WarcDigest.Of(page);
        LinkScanner.Scan(page, MimeType.Parse("text/html"), WebUrl.Parse("https://example.org/"), settings.Robots.ProductToken);
    }
}
