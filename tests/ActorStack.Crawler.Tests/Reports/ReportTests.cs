using ActorStack.Crawler.Reports;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Tests.Crawling;
using ActorStack.TestKit.Servers;
using AngleSharp.Html.Dom;
using AngleSharp.Html.Parser;

namespace ActorStack.Crawler.Tests.Reports;

public sealed class ReportTests : TestCrawl
{
    [Fact]
    public async Task The_report_names_what_went_wrong_and_where()
    {
        Site.On("/robots.txt", Reply.Text("User-agent: *\nDisallow: /no\nDisallow: /*<script>"))
            .On("/", Reply.Links("/a", "/missing", "/r1", "/no", "/<script>"))
            .On("/a", Reply.Html("<a href=/missing>x</a><img src=/i>").WithHeader("Content-Security-Policy", "img-src 'none'"))
            .On("/r1", Reply.Redirect("/r2", 301)).On("/r2", Reply.Redirect("/a"));
        await CrawlAsync();
        var report = await ReadAsync();
        string[] Links(string section) =>
            [.. report.QuerySelectorAll($"#{section} td a").Select(link => link.TextContent.Replace(Site.Url(), "/"))];

        Assert.Equal(["/missing", "/", "/a"], Links("broken"));
        Assert.Equal(["/r1", "/r2", "/a"], Links("redirects"));
        Assert.Contains("/no", Links("refusals"));
        Assert.Contains("Disallow: /*<script>", report.QuerySelector("#refusals").TextContent);
        Assert.Contains("img-src", report.QuerySelector("#findings").TextContent);
        Assert.Equal(["200", "301", "302", "404"], report.QuerySelectorAll("#statuses .badge").Select(badge => badge.TextContent).Order());
        Assert.NotEmpty(report.QuerySelectorAll("#throughput rect"));
        Assert.Empty(report.QuerySelectorAll("script, link, [src]"));
    }

    [Fact]
    public async Task Lists_are_capped()
    {
        Site.On("/", Reply.Links(Enumerable.Range(0, 230).Select(i => $"/{i}")));
        await CrawlAsync();
        var broken = (await ReadAsync()).QuerySelector("#broken");
        Assert.Equal(CrawlStatistics.MaxRows, broken.QuerySelectorAll("tbody tr").Length);
        Assert.Contains("Showing 200 of 230", broken.TextContent);
    }

    [Fact]
    public void The_chart_keeps_its_sums_in_few_steps_however_long_the_crawl()
    {
        var (throughput, random) = (new Throughput(), new Random(1));
        for (var i = 0; i < 5000; i++)
        {
            var start = random.NextInt64(i * 1_000_000L);
            throughput.Add(start, start + 10, 3);
        }

        Assert.InRange(throughput.Steps.Count, 50, 121);
        Assert.Equal((5000, 15_000), (throughput.Steps.Sum(step => step.Responses), throughput.Steps.Sum(step => step.Bytes)));
    }

    private async Task<IHtmlDocument> ReadAsync() =>
        new HtmlParser().ParseDocument(await File.ReadAllTextAsync(new CrawlPaths(Folder).Report));
}
