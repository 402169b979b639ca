using ActorStack.Crawler;
using ActorStack.Net;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;
using Xunit;

namespace SiteTests;

/// <summary>How to test code that crawls. The code under test here is a small link checker.</summary>
public sealed class LinkCheckerTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    [Fact]
    public async Task A_missing_page_is_reported_and_a_passing_failure_is_not()
    {
        await using var site = new FakeWeb()
            .On("/", Reply.Links("/moved", "/flaky"))
            .On("/moved", Reply.Redirect("/missing"))
            .On("/flaky", request => request.Earlier == 0 ? Reply.Status(503) : Reply.Html("fine"));
        await using var stack = await TestStack.StartAsync();

        var broken = await FindBrokenLinksAsync(stack, WebUrl.Parse(site.Url())).ToListAsync(TestContext.Current.CancellationToken);

        Assert.Equal([site.Url("/missing")], broken);
        Assert.Equal(2, site.Count("/flaky"));
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private IAsyncEnumerable<string> FindBrokenLinksAsync(NetworkStack stack, WebUrl start) => stack
        .CrawlAsync(new CrawlRequest(_folder.FullName) { Seeds = [new Seed(start)] })
        .Where(result => result.Status >= 400)
        .Select(result => result.Url);
}
