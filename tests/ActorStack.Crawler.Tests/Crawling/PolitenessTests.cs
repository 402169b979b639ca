using ActorStack.Crawler.Hosts;
using ActorStack.Crawler.Results;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;

namespace ActorStack.Crawler.Tests.Crawling;

public sealed class PolitenessTests : TestCrawl
{
    [Theory]
    [InlineData("crawl.delay = 0.2", "")]
    [InlineData("crawl.delay = 0", "User-agent: *\nCrawl-delay: 0.2")]
    public async Task Requests_keep_their_distance_retries_and_redirects_too(string settings, string robots)
    {
        Site.On("/robots.txt", Reply.Text(robots)).On("/", Reply.Links("/a", "/b"))
            .On("/a", request => Reply.Status(request.Earlier == 0 ? 503 : 200)).On("/b", Reply.Redirect("/c"));

        await CrawlAsync(settings + "\ncrawl.per-host = 8");

        Assert.Equal(6, Site.Requests.Count);
        Assert.InRange(Site.ShortestGap.TotalSeconds, OperatingSystem.IsLinux() ? 0.18 : 0.1, double.MaxValue);
    }

    [Fact]
    public void The_pacer_never_allows_two_requests_closer_than_its_interval_or_too_many_at_once()
    {
        var random = new Random(1);
        for (var round = 0; round < 200; round++)
        {
            var pace = new Pace(random.Next(1, 4), TimeSpan.FromMilliseconds(random.Next(1, 50)), 1.5, TimeSpan.FromSeconds(1), TimeSpan.Zero);
            var (pacer, unsent, sent, lastSent) = (new Pacer(pace), 0, 0, TimeSpan.FromDays(-1));
            for (var now = TimeSpan.Zero; now < TimeSpan.FromSeconds(1); now += TimeSpan.FromMilliseconds(random.Next(10)))
            {
                if (!pacer.IsBusy && pacer.ReadyAt <= now)
                {
                    pacer.Start();
                    Assert.True(++unsent + sent <= pace.Connections);
                }
                else if (unsent > 0 && random.Next(3) == 0)
                {
                    Assert.True(now - lastSent >= pace.Delay);
                    pacer.Sent(lastSent = now);
                    (unsent, sent) = (unsent - 1, sent + 1);
                }
                else if (sent > 0 && random.Next(9) == 0)
                {
                    pacer.End(TimeSpan.FromMilliseconds(random.Next(30)));
                    sent--;
                }
            }
        }
    }

    [Theory]
    [InlineData(0.25, 0.1, 0.25)]
    [InlineData(0.25, 2, 3)]
    [InlineData(0.25, 100, 30)]
    [InlineData(0, 2, 0)]
    public void The_delay_grows_as_the_host_slows_unless_pacing_is_off(double delay, double answerTime, double interval)
    {
        var pacer = new Pacer(new Pace(2, TimeSpan.FromSeconds(delay), 1.5, TimeSpan.FromSeconds(30), TimeSpan.Zero));
        pacer.Start();
        pacer.Sent(TimeSpan.Zero);
        pacer.End(TimeSpan.FromSeconds(answerTime));

        Assert.Equal(TimeSpan.FromSeconds(interval), pacer.ReadyAt);
    }

    [Fact]
    public async Task No_more_requests_run_at_once_than_per_host_allows()
    {
        var gate = new TaskCompletionSource();
        Site.On("/", Reply.Links(Enumerable.Range(0, 30).Select(n => $"/p?{n}"))).On("/p", Reply.Html("").After(gate.Task));

        var crawl = CrawlAsync("crawl.per-host = 9");
        await Eventually.TrueAsync(() => Asked.Length >= 10);
        gate.SetResult();
        await crawl;

        Assert.Equal((31, 9), (Asked.Length, Site.Connections));
    }

    [Theory]
    [InlineData("1")]
    [InlineData("Sun, 06 Nov 1994 08:49:38 GMT")]
    public async Task Retry_after_holds_with_pacing_off(string value)
    {
        Site.On("/", Reply.Links("/a")).On("/a", request => request.Earlier > 0
            ? Reply.Html("")
            : Reply.Status(429).WithHeader("Retry-After", value).WithHeader("Date", "Sun, 06 Nov 1994 08:49:37 GMT"));

        await CrawlAsync();

        Assert.True(Site.Requests[3].At - Site.Requests[2].At >= TimeSpan.FromSeconds(0.98));
        Assert.Equal((200, 1), (Result("/a").Status, Records().Count(record => record.TargetUri == Site.Url("/a"))));
    }

    [Fact]
    public async Task A_wait_longer_than_the_limit_ends_the_host_and_still_holds_in_the_next_run()
    {
        Site.On("/", Reply.Status(503).WithHeader("Retry-After", "86400"));

        await CrawlAsync();
        await CrawlAsync();

        AssertResult("/", Outcome.Failed, "retry-after");
        Assert.Equal(["/"], Asked);
    }

    [Fact]
    public async Task Passing_failures_are_retried_and_only_the_last_answer_is_archived()
    {
        Site.On("/", Reply.Links("/flaky", "/broken", "/missing", "/mute"))
            .On("/flaky", request => request.Earlier < 2 ? Reply.Html("whole").BrokenAfter(2) : Reply.Html("whole"))
            .On("/broken", Reply.Status(500)).On("/mute", Reply.HangUp());

        await CrawlAsync();

        Assert.Equal((3, 4, 1), (Site.Count("/flaky"), Site.Count("/broken"), Site.Count("/missing")));
        Assert.Equal((5, null, 500), (Result("/flaky").Size, Result("/flaky").Truncated, Result("/broken").Status));
        AssertResult("/mute", Outcome.Failed, "connection-reset");
        Assert.Equal(5, Records().Count);
    }

    [Fact]
    public async Task A_host_that_hangs_does_not_hold_up_another()
    {
        var otherIsDone = new TaskCompletionSource();
        await using var slow = new FakeWeb().Otherwise(_ => Reply.Html("").After(otherIsDone.Task));
        Site.On("/", Reply.Links("/a")).On("/a", Reply.Links("/b")).On("/b", _ => otherIsDone.TrySetResult() ? Reply.Html("") : Reply.Status(400));

        var totals = await CrawlAsync("net.response-timeout = 10 m", slow.Url(), "/");

        Assert.Equal((4, 2), (totals.Fetched, totals.SeedsLoaded));
    }

    [Fact]
    public async Task A_host_that_goes_down_is_given_up_and_tried_again_in_the_next_run()
    {
        // On an address of its own, so that no other test's server can take the port while it is free.
        var address = System.Net.IPAddress.Parse(OperatingSystem.IsLinux() ? "127.0.9.1" : "127.0.0.1");
        var gone = new FakeWeb(address: address).On("/", Reply.Links(Enumerable.Range(0, 40).Select(n => $"/{n}")));
        var request = new CrawlRequest(Folder) { OnResult = result => result.Url == gone.Url() ? gone.DisposeAsync() : default };
        gone.Otherwise(asked => asked.Target == "/robots.txt" ? Reply.Status(404) : Reply.Never());

        var first = await CrawlAsync(request, "crawl.retry { give-up-after = 1 s, breaker-pause = 0.5 s }", gone.Url());
        AssertResult(gone.Url("/39"), Outcome.Failed, "host-down");
        await using var back = new FakeWeb(address: address, port: gone.Port);
        var second = await CrawlAsync("", gone.Url());

        Assert.Equal((40, 0, 41, 40), (first.Failed, second.Failed, second.Fetched, back.Requests.Count));
    }
}
