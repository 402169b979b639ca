using ActorStack.Crawler.Results;
using ActorStack.TestKit.Servers;
using SkiaSharp;

namespace ActorStack.Crawler.Tests.Crawling;

public sealed class ScreenshotTests : TestCrawl
{
    private const string On = "render { viewport = 100x100, system-fonts = off }\ncrawl.screenshots.enabled = on\n";
    private const string Page = "<!doctype html><link rel=stylesheet href=/moved.css><link rel=stylesheet href=/no.css><a href=/b></a><a href=/gone></a>";

    public ScreenshotTests() => Site
        .On("/robots.txt", Reply.Text("User-agent: *\nDisallow: /no"))
        .On("/", Reply.Html(Page)).On("/b", Reply.Html(Page))
        .On("/moved.css", Reply.Redirect("/a.css"))
        .On("/a.css", Reply.Text("html { background: #0f0 }", "text/css").Chunked(5))
        .On("/no.css", Reply.Text("html { background: red }", "text/css"));

    [Fact]
    public async Task Pages_are_painted_from_what_the_crawl_fetched_once_and_by_its_rules()
    {
        await CrawlAsync(On);

        Assert.Equal(["/", "/a.css", "/b", "/gone", "/moved.css"], Asked);
        Assert.Equal((SKColors.Lime, SKColors.Lime, null), (ColourOf("/"), ColourOf("/b"), Result("/gone").Screenshot));
    }

    [Fact]
    public async Task What_only_the_renderer_finds_is_queued_and_archived()
    {
        Site.On("/", Reply.Html(new string(' ', 2000) + Page));

        await CrawlAsync(On + "crawl.limits.scan-size = 1 KiB");

        Assert.Equal(SKColors.Lime, ColourOf("/"));
        Assert.Equal((UrlKind.StyleSheet, Site.Url()), (Result("/moved.css").Kind, Result("/moved.css").Via));
        Assert.Contains(Records(), record => record.TargetUri == Site.Url("/a.css"));
    }

    [Fact]
    public async Task Without_an_archive_only_the_pictures_stay()
    {
        await CrawlAsync(On + "crawl.archive.enabled = off");

        Assert.Equal((SKColors.Lime, null, 5), (ColourOf("/b"), Result("/b").Record, Asked.Length));
        Assert.Equal(["screenshots"], new DirectoryInfo(Folder).GetDirectories().Select(folder => folder.Name));
    }

    [Theory]
    [InlineData("on", 1)]
    [InlineData("off", 2)]
    public async Task A_later_run_paints_the_pages_of_an_earlier_one(string archive, int requests)
    {
        await CrawlAsync($"crawl.archive.enabled = {archive}");
        await CrawlAsync(On);

        Assert.Equal((SKColors.Lime, requests, requests), (ColourOf("/b"), Site.Count("/b"), Site.Count("/a.css")));
    }

    private SKColor ColourOf(string page)
    {
        using var picture = SKBitmap.Decode(Path.Combine(Folder, Result(page).Screenshot));
        return picture.GetPixel(50, 50);
    }
}
