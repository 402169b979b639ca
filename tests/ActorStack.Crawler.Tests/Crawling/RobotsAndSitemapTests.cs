using System.IO.Compression;
using System.Text;
using ActorStack.Crawler.Results;
using ActorStack.TestKit.Servers;

namespace ActorStack.Crawler.Tests.Crawling;

public sealed class RobotsAndSitemapTests : TestCrawl
{
    private static readonly Reply NoNo = Reply.Text("User-agent: *\nDisallow: /no");

    public RobotsAndSitemapTests() => Site.On("/", Reply.Links("/no", "/ok"));

    [Fact]
    public async Task A_refusal_names_the_line_and_the_file_is_read_once_over_two_runs()
    {
        Site.On("/robots.txt", NoNo);

        await CrawlAsync();
        await CrawlAsync("", "/more");

        Assert.Equal(["/robots.txt", "/", "/ok", "/more"], Site.Targets);
        Assert.Equal($"Line 2 of {Site.Url("/robots.txt")} forbids it: Disallow: /no", Result("/no").Detail);
    }

    [Fact]
    public async Task The_group_is_chosen_by_the_user_agent()
    {
        Site.On("/robots.txt", Reply.Text("User-agent: *\nDisallow: /\n\nUser-agent: mybot\nDisallow: /no"));

        await CrawlAsync("net.user-agent = \"MyBot/2 (+https://example.org)\"");

        Assert.Equal(["/", "/ok"], Asked);
    }

    [Fact]
    public async Task A_server_error_means_wait_and_ask_again()
    {
        Site.On("/robots.txt", request => request.Earlier < 5 ? Reply.Status(503) : NoNo);

        await CrawlAsync();

        Assert.Equal([.. Enumerable.Repeat("/robots.txt", 6), "/", "/ok"], Site.Targets);
    }

    [Fact]
    public async Task A_lasting_server_error_blocks_the_host_until_a_later_run()
    {
        Site.On("/robots.txt", Reply.Status(500));
        await CrawlAsync("crawl.robots.attempts = 1");
        AssertResult("/", Outcome.Blocked, "robots-unreachable");
        Assert.Empty(Asked);

        Site.On("/robots.txt", NoNo);
        await CrawlAsync();

        Assert.Equal(["/", "/ok"], Asked);
    }

    [Theory]
    [InlineData(401)]
    [InlineData(403)]
    [InlineData(404)]
    public async Task A_client_error_allows_everything(int status)
    {
        Site.On("/robots.txt", NoNo.WithStatus(status));

        await CrawlAsync();

        Assert.Equal(["/", "/no", "/ok"], Asked);
    }

    [Fact]
    public async Task Its_redirects_are_followed_and_archived()
    {
        Site.On("/robots.txt", Reply.Redirect("/rules")).On("/rules", NoNo);

        await CrawlAsync();

        Assert.Equal([Site.Url("/robots.txt"), Site.Url("/rules"), Site.Url("/"), Site.Url("/ok")], Records().Select(record => record.TargetUri));
    }

    [Theory]
    [InlineData("/")]
    [InlineData("/robots.txt")]
    public async Task One_that_redirects_to_the_home_page_or_in_a_circle_allows_everything(string target)
    {
        Site.On("/robots.txt", Reply.Redirect(target));

        await CrawlAsync();

        Assert.Equal((1, 1), (Site.Count("/no"), Records().Count(record => record.TargetUri == Site.Url("/"))));
    }

    [Fact]
    public async Task A_link_to_it_does_not_archive_it_twice()
    {
        Site.On("/robots.txt", NoNo).On("/", Reply.Links("/robots.txt"));

        var totals = await CrawlAsync("", "/", "/robots.txt");

        Assert.Single(Records(), record => record.TargetUri == Site.Url("/robots.txt"));
        Assert.Equal(0, totals.Queued);
    }

    [Fact]
    public async Task Meta_tags_and_headers_stop_links_and_archiving()
    {
        Site.On("/", Reply.Links("/meta", "/header", "/private"))
            .On("/meta", Reply.Html("<meta name=robots content='noindex, nofollow'><a href=/m></a><img src=/m.png>"))
            .On("/header", Reply.Links("/h").WithHeader("X-Robots-Tag", "actorstack: nofollow"))
            .On("/private", Reply.Html("<a rel=nofollow href=/p></a>").WithHeader("X-Robots-Tag", "noarchive"));

        await CrawlAsync();

        Assert.Equal(["/", "/header", "/m.png", "/meta", "/p", "/private"], Asked);
        AssertResult("/m", Outcome.Skipped, "robots-nofollow");
        AssertResult("/private", Outcome.Fetched, "robots-noarchive");
        Assert.Equal("noindex nofollow", Result("/meta").Robots);
        Assert.DoesNotContain(Records(), record => record.TargetUri == Site.Url("/private"));
    }

    [Fact]
    public async Task Sitemaps_of_every_form_are_read_and_filtered_by_scope()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes($"<urlset><url><loc>{Site.Url("/d/xml")}</loc></url><url><loc>{Site.Url("/out")}</loc></url></urlset>"));
        }

        Site.On("/robots.txt", Reply.Text($"Sitemap: {Site.Url("/index.xml")}\nSitemap: /list.txt")).On("/d/", Reply.Html(""))
            .On("/index.xml", Reply.Text($"<sitemapindex><sitemap><loc>{Site.Url("/s.xml.gz")}</loc></sitemap></sitemapindex>", "text/xml"))
            .On("/s.xml.gz", Reply.Bytes(packed.ToArray())).On("/list.txt", Reply.Text(Site.Url("/d/text")));

        await CrawlAsync("", "/d/");

        Assert.Equal(["/d/", "/d/text", "/d/xml", "/index.xml", "/list.txt", "/s.xml.gz"], Asked);
        AssertResult("/out", Outcome.Skipped, "scope");
    }
}
