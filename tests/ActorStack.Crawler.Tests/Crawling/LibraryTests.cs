using ActorStack.Crawler.Handlers;
using ActorStack.Crawler.Results;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;
using Akka.Streams;
using Akka.Streams.Dsl;

namespace ActorStack.Crawler.Tests.Crawling;

public sealed class LibraryTests : TestCrawl
{
    private CrawlRequest Request => new(Folder) { Seeds = [new(WebUrl.Parse(Site.Url()), MayBePrivate: true)] };

    [Fact]
    public async Task A_handlers_links_are_judged_like_any_and_its_failure_costs_one_page_for_one_run()
    {
        Site.On("/d/", Reply.Text("a /out b")).On("/d/a", Reply.Text("")).On("/d/b", request => Reply.Text(request.Earlier == 0 ? "throw" : ""));
        var request = new CrawlRequest(Folder) { PageHandler = new WordsAreLinks() };

        await CrawlAsync(request, "", "/d/");
        AssertResult("/out", Outcome.Skipped, "scope");
        AssertResult("/d/b", Outcome.Failed, "page-handler");
        await CrawlAsync(request, "", "/d/");

        Assert.Equal(["/d/", "/d/a", "/d/b", "/d/b"], Asked);
        Assert.Single(Records(), record => record.TargetUri == Site.Url("/d/b"));
    }

    [Fact]
    public async Task A_reader_that_stops_holds_the_crawl_back_and_a_source_finishes_it()
    {
        Site.On("/", Reply.Links(Enumerable.Range(0, 1500).Select(n => $"/{n}")));
        await using var stack = await TestStack.StartAsync();

        await foreach (var result in stack.CrawlAsync(Request).Skip(1).Take(1))
        {
            // Time enough for a crawl without back-pressure to run far ahead.
            await Task.Delay(1500);
        }

        Assert.InRange(Asked.Length, 2, 600);
        var rest = await stack.CrawlSource(Request).RunWith(Sink.Seq<CrawlResult>(), stack.System.Materializer());
        Assert.InRange(rest.DistinctBy(result => result.Url).Count(), 900, 1499);
        Assert.Equal(1502, Records().Count);
    }

    private sealed class WordsAreLinks : IPageHandler
    {
        public ValueTask HandleAsync(CrawledPage page, CancellationToken cancellation)
        {
            foreach (var word in page.Response.ReadText().Split(' '))
            {
                page.AddLink(word == "throw" ? throw new IOException("on purpose") : word);
            }

            return default;
        }
    }
}
