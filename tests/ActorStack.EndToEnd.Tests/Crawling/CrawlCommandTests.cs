using System.Security.Cryptography;
using System.Text;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;
using static ActorStack.EndToEnd.Tests.ActorStackProcess;

namespace ActorStack.EndToEnd.Tests.Crawling;

public sealed class CrawlCommandTests : IAsyncDisposable
{
    private readonly TempFolder _temp = new();
    private readonly FakeWeb _site = new();

    private string[] Crawl => ["crawl", _site.Url(), "--out", _temp["c"], "--delay", "0"];

    public async ValueTask DisposeAsync()
    {
        await _site.DisposeAsync();
        _temp.Dispose();
    }

    [Fact]
    public async Task A_crawl_is_read_by_export_status_and_why()
    {
        _site.On("/robots.txt", Reply.Text("User-agent: *\nDisallow: /no"))
            .On("/", Reply.Html("<title>A \e[2J title</title><a href=/no></a><a href=/gone></a>"));

        var crawl = (await RunAsync(Crawl)).Expect(0);
        var rows = (await RunAsync("export", _temp["c"], "--format", "jsonl")).Expect(0).Rows;
        var status = (await RunAsync("status", _temp["c"])).Expect(0).Output;
        var why = (await RunAsync("why", _temp["c"], _site.Url("/no#part"))).Expect(0).Output;

        Assert.Equal("", crawl.Output);
        Assert.Contains("2 fetched, 1 blocked", crawl.Errors);
        Assert.Equal(["fetched 200", "blocked ", "fetched 404"], rows.Select(row => $"{row.GetProperty("outcome")} {row.GetProperty("status")}"));
        Assert.Matches(@"state +finished(?s:.*)blocked +1 \(robots 1\)", status);
        Assert.Contains("Disallow: /no", why);
        Assert.DoesNotContain('\e', (await RunAsync("why", _temp["c"], _site.Url())).Expect(0).Output);
        Assert.Contains("never found", (await RunAsync("why", _temp["c"], _site.Url("/other"))).Expect(1).Errors);
    }

    [Theory]
    [InlineData("--per-host 0", "crawl.per-host (from --per-host) must be a whole number")]
    [InlineData("--scope folder", "one of page, prefix, host, site, any")]
    [InlineData("--exclude (", "a regular expression")]
    [InlineData("--dept 2", "--dept is not a flag")]
    [InlineData("ftp://127.0.0.1/", "is not an http")]
    public async Task Wrong_usage_is_named_before_anything_is_written(string arguments, string message)
    {
        Assert.Contains(message, (await RunAsync([.. Crawl, .. arguments.Split(' ')])).Expect(2).Errors);
        Assert.False(Directory.Exists(_temp["c"]));
    }

    [Fact]
    public async Task Flags_outrank_the_environment_which_outranks_the_file()
    {
        await File.WriteAllTextAsync(_temp["a.conf"], "actorstack { net.user-agent = FromFile, crawl.depth = 0, crawl.max-pages = 1 }");
        _site.Otherwise(request => Reply.Links(request.Target + "x"));
        var environment = new Dictionary<string, string> { ["ACTORSTACK_CRAWL_DEPTH"] = "1", ["ACTORSTACK_CRAWL_MAX_PAGES"] = "9" };

        (await RunProgramAsync(Executable, [.. Crawl, "--config", _temp["a.conf"], "--depth", "2"], environment)).Expect(0);

        Assert.Equal(["/robots.txt", "/", "/x", "/xx"], _site.Targets);
        Assert.Equal("FromFile", _site.Requests[^1]["User-Agent"]);
    }

    [Fact]
    public async Task A_seed_list_with_bad_lines_is_crawled_and_one_that_loads_nothing_fails()
    {
        _site.On("/a", Reply.Html(""));
        await File.WriteAllTextAsync(_temp["s.csv"], $"name;url\r\nA;{_site.EndPoint}/a\r\n\r\nB;http://[x\r\n", Encoding.Unicode);

        var listed = (await RunAsync("crawl", "--seeds", _temp["s.csv"], "--out", _temp["s"], "--quiet")).Expect(0);
        var missing = (await RunAsync(Crawl)).Expect(1);

        Assert.Contains("line 4", listed.Errors);
        Assert.Contains("The server answered 404", missing.Errors);
    }

    [Fact]
    public async Task A_second_process_is_refused_and_an_interrupt_stops_cleanly()
    {
        Require.Program("sh", "dash");
        _site.On("/", Reply.Links("/a")).On("/a", request => request.Earlier == 0 ? Reply.Never() : Reply.Html(""));
        using var first = Start(Crawl);
        await Eventually.TrueAsync(() => _site.Count("/a") == 1);

        Assert.Contains("in use", (await RunAsync(Crawl)).Expect(1).Errors);
        Assert.Contains("running", (await RunAsync("status", _temp["c"])).Output);
        await first.SignalAsync("TERM");
        Assert.Contains("resumes", (await first.FinishAsync()).Expect(130).Errors);
        (await RunAsync("crawl", "--out", _temp["c"])).Expect(0);

        Assert.Equal(["/robots.txt", "/", "/a", "/a"], _site.Targets);
    }

    [Fact]
    public async Task A_disk_that_takes_no_more_stops_the_crawl_and_it_resumes_later()
    {
        _site.On("/", Reply.Links(Enumerable.Range(0, 60).Select(n => $"/f?{n}"))).On("/f", _ => Reply.Bytes(RandomNumberGenerator.GetBytes(100_000)));

        // The runtime maps its code through a file, which the limit would refuse too.
        var environment = new Dictionary<string, string> { ["DOTNET_EnableWriteXorExecute"] = "0" };
        var full = await RunProgramAsync(Require.Program("bash", "bash"), ["-c", "ulimit -f 3000; exec \"$@\"", "-", Executable, .. Crawl], environment);
        (await RunAsync(Crawl)).Expect(0);

        Assert.Matches("disk is full.*resumes", full.Expect(1).Errors);
        Assert.Equal(62, ArchiveCheck.EachOnce(_temp["c"]).Count);
    }

    [Fact]
    public async Task The_sample_crawls_its_bundled_site_and_says_where_the_results_are()
    {
        var sample = (await RunProgramAsync(Path.Combine(AppContext.BaseDirectory, "CrawlerHost"), [], folder: _temp.Path)).Expect(0);

        Assert.Contains("no-video", sample.Output);
        Assert.Equal(9, ArchiveCheck.EachOnce(sample.Output.Split("The results are in ")[1].Trim()).Count);
    }
}
