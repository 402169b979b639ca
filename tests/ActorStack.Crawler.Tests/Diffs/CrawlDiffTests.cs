using ActorStack.Crawler.Diffs;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Tests.Crawling;
using ActorStack.TestKit.Servers;

namespace ActorStack.Crawler.Tests.Diffs;

public sealed class CrawlDiffTests : TestCrawl
{
    [Theory]
    [InlineData(500, ChangeKind.Unchecked)]
    [InlineData(404, ChangeKind.Gone)]
    public async Task Pages_behind_an_index_that_failed_are_not_called_gone(int status, ChangeKind expected)
    {
        Site.On("/", Reply.Links("/index")).On("/index", Reply.Links("/a")).On("/a", Reply.Links("/b")).On("/b", Reply.Html("b"));
        await CrawlAsync();
        Site.On("/index", Reply.Status(status));
        await CrawlAsync(new CrawlRequest(InTemp("later")));

        using CrawlFolder older = CrawlFolder.Open(Folder), newer = CrawlFolder.Open(InTemp("later"));
        var changes = await CrawlDiff.CompareAsync(older, newer).ToListAsync();
        Assert.Equal([expected, expected, expected], changes.Select(change => change.Kind));
    }
}
