using ActorStack.Crawler.Results;
using ActorStack.TestKit.Servers;

namespace ActorStack.Crawler.Tests.Crawling;

public sealed class RedirectTests : TestCrawl
{
    [Fact]
    public async Task Each_hop_is_archived_and_a_shared_target_is_fetched_once()
    {
        Site.On("/", Reply.Links("/a", "/b", "/end")).On("/a", Reply.Redirect("/b", 301)).On("/b", Reply.Redirect("/end#part")).On("/end", Reply.Html(""));

        await CrawlAsync();

        Assert.Equal(["/", "/a", "/b", "/end"], Asked);
        Assert.Equal((301, Site.Url("/b")), (Result("/a").Status, Result("/a").RedirectsTo));
        Assert.Equal(5, Records().Count);
    }

    [Fact]
    public async Task Scope_and_robots_judge_the_target()
    {
        Site.On("/robots.txt", Reply.Text("User-agent: *\nDisallow: /d/no")).On("/d/", Reply.Links("a", "b"))
            .On("/d/a", Reply.Redirect("/out")).On("/d/b", Reply.Redirect("no"));

        await CrawlAsync("", "/d/");

        Assert.Equal(["/d/", "/d/a", "/d/b"], Asked);
        AssertResult("/out", Outcome.Skipped, "scope");
        AssertResult("/d/no", Outcome.Blocked, "robots");
    }

    [Theory]
    [InlineData("/")]
    [InlineData("/set")]
    public async Task A_chain_that_sets_a_cookie_may_come_back(string setter)
    {
        Site.On("/set", Reply.Redirect("/").WithHeader("Set-Cookie", "k=1")).On("/", request =>
            request["Cookie"] == "k=1" ? Reply.Links("/ok") : setter == "/" ? Reply.Redirect("/").WithHeader("Set-Cookie", "k=1") : Reply.Redirect(setter));

        var totals = await CrawlAsync();

        Assert.Equal((200, 1, 1), (Result("/").Status, Site.Count("/ok"), totals.SeedsLoaded));
    }

    [Fact]
    public async Task A_loop_fails_and_an_endless_chain_ends()
    {
        Site.On("/", Reply.Links("/a", "/c", "/n?0")).On("/a", Reply.Redirect("/b")).On("/b", Reply.Redirect("/a"))
            .On("/c", request => Reply.Redirect("/c").WithHeader("Set-Cookie", $"k={request.Earlier}"))
            .On("/n", request => Reply.Redirect(request.Target + "0"));

        await CrawlAsync();

        AssertResult("/b", Outcome.Failed, "redirect-loop");
        AssertResult("/c", Outcome.Failed, "redirect-loop");
        AssertResult("/n?" + new string('0', 22), Outcome.Skipped, "too-many-redirects");
        Assert.Equal((1, 3), (Site.Count("/a"), Site.Count("/c")));
    }

    [Fact]
    public async Task The_target_is_sent_the_page_as_its_referrer()
    {
        Site.On("/", Reply.Links("/a")).On("/a", Reply.Redirect("/b"));

        await CrawlAsync();

        Assert.Equal(Site.Url("/"), Site.Requests[^1]["Referer"]);
    }
}
