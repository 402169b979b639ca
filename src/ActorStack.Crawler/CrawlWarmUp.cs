using ActorStack.Archives.Warc;
using ActorStack.Core.Configuration;
using ActorStack.Core.Sqlite;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Hosts;
using ActorStack.Crawler.Reports;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Scanning;
using ActorStack.Crawler.Store;
using ActorStack.Crawler.Visits;
using ActorStack.Net.Channels;
using ActorStack.Net.Http;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler;

/// <summary>Runs the parts of a crawl whose first use is slow, in the order that a crawl needs them. It touches no file and no network.</summary>
internal static class CrawlWarmUp
{
    // Enough for the runtime to recompile what is called, while it still has a core to do that on.
    private const int RoundsToBeHot = 1600;

    private static ReadOnlySpan<byte> Head => "HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nContent-Length: 1\r\n\r\n"u8;

    private static ReadOnlySpan<byte> Page => """
        <!doctype html><meta http-equiv="content-type" content="text/html; charset=utf-8"><title>A page</title>
        <link rel="stylesheet" href="../style.css"><script src="/script.js"></script><body><p>Some <b>text</b>.</p>
        <a href="next.html#part">Next</a> <a href="https://example.org/other">Other</a> <img src="picture.png" alt="">
        """u8;

    public static void Run()
    {
        var (settings, time) = (CrawlSettings.Read(StackSettings.Default), TimeProvider.System);
        using var store = SqlSession.Open(file: null);

        // Polly checks its options by reflection.
        RetryRules.Build(0, _ => 0, settings.Retry.Delay, time);
        _ = new HostBreaker(settings.Retry, new LoadLimits(StackSettings.Default.Section("net")), time);

        var url = WebUrl.Parse("https://example.org/folder/page.html");
        WarcDigest.Of(Page);
        for (var round = 0; round < RoundsToBeHot; round++)
        {
            LinkScanner.Scan(Page, ResponseHeadParser.Parse(Head)!.ContentType!, url, settings.Robots.ProductToken);
            UrlKey.Of(url.Href, round);
        }

        CrawlSchema.ForSqlite.Apply(store);
        ReportWriter.Render(new CrawlResults(store, JobTable.Create(store, "warm-up", "{}", time.GetUtcNow())));
    }
}
