using ActorStack.Core.Configuration;
using ActorStack.Crawler;
using ActorStack.Net;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;
using Xunit;

namespace SiteTests;

/// <summary>How to test your own code with ActorStack.TestKit. The code under test here is a small link checker.</summary>
public sealed class LinkCheckerTests
{
    [Fact]
    public async Task A_missing_page_is_reported_and_a_passing_failure_is_not()
    {
        var authority = new TestCa();
        await using var site = new FakeWeb(authority.Issue("127.0.0.1"))
            .On("/", Reply.Links("/moved", "/flaky"))
            .On("/moved", Reply.Redirect("/missing"))
            .On("/flaky", request => request.Earlier == 0 ? Reply.Status(503) : Reply.Html("fine"));
        var folder = Directory.CreateTempSubdirectory();
        var settings = StackSettings.Default.With("crawl.delay", "0").With("security.ca-files", authority.WritePem(Path.Combine(folder.FullName, "ca.pem")));
        await using var stack = await NetworkStack.StartAsync(settings);

        var broken = await FindBrokenLinksAsync(stack, WebUrl.Parse(site.Url()), folder.FullName).ToListAsync(TestContext.Current.CancellationToken);

        Assert.Equal([site.Url("/missing")], broken);
        Assert.Equal(2, site.Count("/flaky"));
        folder.Delete(recursive: true);
    }

    private static IAsyncEnumerable<string> FindBrokenLinksAsync(NetworkStack stack, WebUrl start, string folder) => stack
        .CrawlAsync(new CrawlRequest(folder) { Seeds = [new Seed(start, MayBePrivate: true)] })
        .Where(result => result.Status >= 400)
        .Select(result => result.Url);
}
