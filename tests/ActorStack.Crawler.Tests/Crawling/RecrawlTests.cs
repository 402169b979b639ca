using ActorStack.Core;
using ActorStack.Crawler.Results;
using ActorStack.TestKit.Servers;

namespace ActorStack.Crawler.Tests.Crawling;

public sealed class RecrawlTests : TestCrawl
{
    public RecrawlTests() => Site
        .On("/", Reply.Html("<title>Home</title><a href=same></a><a href=changes></a><img src=i.png>").Chunked(7).WithRanges())
        .On("/i.png", Reply.Bytes([1, 2, 3], "image/png").WithRanges())
        .On("/same", Reply.Html("no validators"))
        .On("/changes", request => Reply.Html($"version {request.Earlier}"));

    [Fact]
    public async Task What_has_not_changed_becomes_a_revisit_of_the_first_record_through_any_number_of_crawls()
    {
        await CrawlAsync();
        await AgainAsync("second", since: Folder);
        var totals = await AgainAsync("third", since: InTemp("second"));

        var (first, third) = (Result("/"), Result("/", InTemp("third")));
        Assert.Equal((3, 1, 1), (totals.Unchanged, totals.Fetched, totals.SeedsLoaded));
        Assert.Equal((304, first.Digest, first.Size, "Home"), (third.Status, third.Digest, third.Size, third.Title));
        var revisits = Records("revisit", InTemp("third")).ToDictionary(record => record.TargetUri, record => record.Fields);
        Assert.EndsWith("server-not-modified", revisits[Site.Url("/i.png")]["WARC-Profile"]);
        Assert.EndsWith("identical-payload-digest", revisits[Site.Url("/same")]["WARC-Profile"]);
        Assert.Equal(("length", null), (revisits[Site.Url("/same")]["WARC-Truncated"], revisits[Site.Url("/i.png")]["WARC-Truncated"]));
        Assert.Equal((Records()[1].Id, Records()[1].Fields["WARC-Date"]),
            (revisits[Site.Url()]["WARC-Refers-To"], revisits[Site.Url()]["WARC-Refers-To-Date"]));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_earlier_archive_that_is_gone_or_damaged_costs_only_the_saving(bool isGone)
    {
        await CrawlAsync();
        var file = Directory.GetFiles(Path.Combine(Folder, "archive")).Single();
        await File.WriteAllTextAsync(file, "damaged");
        File.Move(file, isGone ? InTemp("elsewhere") : file);

        var totals = await AgainAsync("second", since: Folder);

        Assert.Equal((3, 1), (totals.Unchanged, totals.Fetched));
        Assert.Contains(Records(folder: InTemp("second")), record => record.TargetUri == Site.Url());
    }

    [Fact]
    public async Task A_folder_cannot_be_its_own_earlier_crawl()
    {
        await CrawlAsync();

        Assert.Contains("folder of its own", (await Assert.ThrowsAsync<ActorStackException>(() => AgainAsync("crawl", since: Folder + "/"))).Message);
    }

    private Task<CrawlTotals> AgainAsync(string name, string since) => CrawlAsync(new CrawlRequest(InTemp(name)) { Since = since });
}
