using ActorStack.Crawler.Results;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;

namespace ActorStack.Crawler.Tests.Crawling;

public sealed class ScopeTests : TestCrawl
{
    private const string AnyLoopback = "net.allow-net = [\"127.0.0.0/8\"]\n";

    [Fact]
    public async Task Pages_stay_in_the_seeds_folder_and_requisites_come_from_anywhere()
    {
        await using var cdn = new FakeWeb().On("/s.css", Reply.Text("@import 'more.css'", "text/css"));
        Site.On("/docs/a", Reply.Html($"<a href=b#x></a><a href=/docs2></a><a href=/i.png></a><link rel=stylesheet href={cdn.Url("/s.css")}>"))
            .On("/docs/b", Reply.Html("<img src=/i.png>"));

        await CrawlAsync(AnyLoopback, "/docs/a");

        Assert.Equal(["/docs/a", "/docs/b", "/i.png"], Asked);
        Assert.Equal(["/robots.txt", "/s.css", "/more.css"], cdn.Targets);
        AssertResult("/docs2", Outcome.Skipped, "scope");
        Assert.Equal((1, Site.Url("/docs/b")), (Result("/i.png").Depth, Result("/i.png").Via));
    }

    [Theory]
    [InlineData("page", "")]
    [InlineData("prefix", "/d/b")]
    [InlineData("host", "/d/b /top")]
    [InlineData("site", "/d/b /sub /top")]
    [InlineData("any", "/d/b /other /sub /top")]
    public async Task Each_scope_reaches_further(string scope, string pages)
    {
        Site.On("/d/a", Reply.Links("b", "/top", Site.Url("/sub", "sub.example.test"), Site.Url("/other", "other.test")));

        await CrawlAsync(AnyLoopback + $"crawl.scope = {scope}", Site.Url("/d/a", "www.example.test"));

        Assert.Equal(pages, string.Join(' ', Asked.Skip(1)));
    }

    [Fact]
    public async Task A_seed_that_moves_to_www_keeps_its_folder()
    {
        Site.On("/d/", Reply.Redirect(Site.Url("/d/en/home", "www.a.test"))).On("/d/en/home", Reply.Links("/d/fr/home", "/out"));

        var totals = await CrawlAsync(AnyLoopback, Site.Url("/d/", "a.test"));

        Assert.Equal(["/d/", "/d/en/home", "/d/fr/home"], Asked);
        Assert.Equal(1, totals.SeedsLoaded);
    }

    [Fact]
    public async Task A_folder_typed_without_its_slash_is_the_scope_also_after_a_resume()
    {
        Site.On("/docs", Reply.Redirect("/docs/", 301)).On("/docs/", Reply.Links("a", "/blog"));

        await CrawlAsync("", "/docs");
        await CrawlAsync("crawl.depth = 9", "/docs");

        Assert.Equal(["/docs", "/docs/", "/docs/a"], Asked);
    }

    [Fact]
    public async Task Include_narrows_pages_and_exclude_covers_requisites_too()
    {
        Site.On("/", Reply.Html("<a href=keep></a><a href=keep-not></a><a href=other></a><img src=a.png><img src=not.png>"));

        await CrawlAsync("crawl { include = [keep], exclude = [\"(?<=[-/])not\"] }");

        Assert.Equal(["/", "/a.png", "/keep"], Asked);
        AssertResult("/other", Outcome.Skipped, "include");
        AssertResult("/not.png", Outcome.Skipped, "exclude");
    }

    [Fact]
    public async Task Depth_counts_the_shortest_path_even_when_a_longer_one_finishes_first()
    {
        var slow = new TaskCompletionSource();
        Site.On("/", Reply.Links("/slow", "/a")).On("/a", Reply.Links("/b")).On("/b", Reply.Links("/x")).On("/x", Reply.Links("/y"))
            .On("/y", Reply.Links("/z")).On("/slow", Reply.Links("/x").After(slow.Task));
        var request = new CrawlRequest(
            Folder)
        { OnResult = result => { _ = result.Url.EndsWith("/x", StringComparison.Ordinal) && slow.TrySetResult(); return default; } };

        await CrawlAsync(request, "crawl.depth = 3");

        Assert.Equal(["/", "/a", "/b", "/slow", "/x", "/y"], Asked);
        Assert.Equal((2, 3), (Result("/x").Depth, Result("/y").Depth));
        AssertResult("/z", Outcome.Skipped, "depth");
    }

    [Fact]
    public async Task The_page_limit_is_exact_leaves_requisites_free_and_can_be_raised()
    {
        Site.On("/robots.txt", Reply.Text("User-agent: *\nDisallow: /p1")).On("/", Reply.Links(Enumerable.Range(0, 9).Select(n => $"/p{n}")))
            .Otherwise(request => Reply.Html($"<img src={request.Target}.png>"));

        await CrawlAsync("crawl.max-pages = 3");
        Assert.Equal(["/", "/p0", "/p0.png", "/p2", "/p2.png"], Asked);
        AssertResult("/p3", Outcome.Skipped, "max-pages");

        await CrawlAsync("crawl.max-pages = 4");
        Assert.Equal(7, Asked.Length);
        var totals = await CrawlAsync();
        Assert.Equal((17, 17, 1, 0), (Asked.Length, totals.Fetched, totals.Blocked, totals.Skipped));
    }

    [Fact]
    public async Task Wider_rules_on_a_second_run_fetch_only_what_was_left_out()
    {
        Site.On("/d/", Reply.Links("a", "/top")).On("/d/a", Reply.Links("b"));

        await CrawlAsync("crawl.depth = 1", "/d/");
        await CrawlAsync("crawl.scope = host", "/d/");

        Assert.Equal(["/d/", "/d/a", "/d/b", "/top"], Asked);
    }

    [Fact]
    public async Task Other_hosts_private_addresses_and_local_files_each_have_their_reason()
    {
        await using var neighbour = new FakeWeb();
        Site.On("/", Reply.Html($"<img src={neighbour.Url("/i")}><img src={neighbour.Url("/i", "a.test")}><a href=file:///a></a><a href=/r></a>"))
            .On("/r", Reply.Redirect("file:///b"));

        await CrawlAsync("net.only-hosts = [\"127.0.0.1\"]");

        Assert.Equal(0, neighbour.Connections);
        AssertResult(neighbour.Url("/i"), Outcome.Blocked, "private-address");
        AssertResult(neighbour.Url("/i", "a.test"), Outcome.Skipped, "only-host");
        AssertResult("file:///a", Outcome.Blocked, "scheme-not-allowed");
        AssertResult("file:///b", Outcome.Blocked, "redirect-scheme");
    }

    [Fact]
    public async Task What_one_pages_policy_refuses_is_fetched_for_a_page_that_may_load_it()
    {
        Site.On("/", Reply.Html("<img src=both.png><img src=only.png><a href=open></a>").WithHeader("Content-Security-Policy", "img-src 'none'"))
            .On("/open", Reply.Html("<img src=both.png>"));

        await CrawlAsync();

        Assert.Equal(["/", "/both.png", "/open"], Asked);
        AssertResult("/only.png", Outcome.Blocked, "csp");
        using var crawl = CrawlFolder.Open(Folder);
        Assert.Equal([Site.Url("/both.png"), Site.Url("/only.png")], crawl.FindingsOf(Result("/")).Select(finding => finding.Subject));
    }

    [Fact]
    public async Task A_meta_policy_binds_only_what_follows_it_and_can_void_the_base()
    {
        Site.On("/", Reply.Html("""
            <script src=before.js></script><meta http-equiv=Content-Security-Policy content="script-src 'none'; object-src 'none'; base-uri 'none'">
            <base href=/elsewhere/><script src=after.js></script><embed src=plug><img src=i.png>
            """));

        await CrawlAsync();

        Assert.Equal(["/", "/before.js", "/i.png"], Asked);
    }

    [Theory]
    [InlineData("x/", 7)]
    [InlineData("a/b/", 7)]
    [InlineData("a/ b/ c/", 16)]
    public async Task One_page_under_every_path_is_a_trap(string links, int mostRequests)
    {
        Site.Otherwise(_ => Reply.Links(links.Split(' ')));

        await CrawlAsync();

        Assert.InRange(Asked.Length, 2, mostRequests);
    }

    [Fact]
    public async Task One_copy_of_a_page_in_a_folder_is_no_trap()
    {
        Site.On("/", Reply.Links("/en/", "guide/a")).On("/en/", Reply.Links("/en/", "guide/a"));

        await CrawlAsync();

        Assert.Contains("/en/guide/a", Asked);
    }

    [Theory]
    [InlineData("{0}x/y/", 5)]
    [InlineData("{0}{1}/", 65 - 1)]
    [InlineData("/?{2}&s=1", 5)]
    [InlineData("/?month={1}", 71)]
    public async Task Pages_that_differ_end_at_a_limit(string link, int requests)
    {
        var served = 0;
        Site.On("/robots.txt", Reply.Status(404)).Otherwise(request =>
            Reply.Links(string.Format(null, link, request.Target, ++served, request.Target.Split('?').ElementAtOrDefault(1))));

        var totals = await CrawlAsync("crawl.limits.depth = 70");

        Assert.Equal((requests, 1), (Asked.Length, totals.Skipped));
    }

    [Fact]
    public async Task More_hosts_than_places_all_get_their_turn()
    {
        Site.On("/", Reply.Links("/a", "/b"));

        var totals = await CrawlAsync(
            "crawl { max-active-hosts = 3, host-time-slice = 10 ms }", [.. Enumerable.Range(0, 20).Select(n => Site.Url("/", $"h{n}.test"))]);

        await Eventually.TrueAsync(() => Site.OpenConnections == 0);
        Assert.Equal((60, 60, 20), (totals.Fetched, Asked.Length, Site.Count("/robots.txt")));
    }
}
