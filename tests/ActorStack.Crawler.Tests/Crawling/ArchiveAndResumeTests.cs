using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using ActorStack.Core;
using ActorStack.Core.Sqlite;
using ActorStack.Crawler.Results;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;

namespace ActorStack.Crawler.Tests.Crawling;

public sealed class ArchiveAndResumeTests : TestCrawl
{
    [Fact]
    public async Task A_record_holds_the_bytes_as_they_came_and_the_digest_of_the_payload()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write("<title>Packed</title><a href=/ok>"u8);
        }

        var payload = packed.ToArray();
        var wire = "HTTP/1.1 200 Fine\r\ncontent-TYPE:text/html\r\nodd line\r\nContent-Encoding: gzip\r\nTransfer-Encoding: chunked\r\n\r\n"
            + $"{payload.Length:x}\r\n{Encoding.Latin1.GetString(payload)}\r\n0\r\n\r\n";
        Site.On("/", Reply.Raw(wire));

        await CrawlAsync();

        var record = Records()[1];
        var digest = "sha256:" + Convert.ToHexStringLower(SHA256.HashData(payload));
        Assert.Equal(wire, Encoding.Latin1.GetString(record.Block.ToArray()));
        Assert.Equal((digest, "127.0.0.1"), (record.Fields["WARC-Payload-Digest"], record.Fields["WARC-IP-Address"]));
        Assert.Equal(Site.Requests[1].Head, Encoding.Latin1.GetString(Records("request")[1].Block.ToArray()));
        Assert.Equal((digest, "Packed", record.Offset, record.Length),
            (Result("/").Digest, Result("/").Title, Result("/").Record.Offset, Result("/").Record.Length));
        Assert.Equal(1, Site.Count("/ok"));
    }

    [Fact]
    public async Task A_body_cut_short_is_kept_marked_and_read()
    {
        Site.On("/", Reply.Html("<a href=/ok>x</a>" + new string(' ', 500)).BrokenAfter(100));

        await CrawlAsync();

        Assert.Equal(("disconnect", "disconnect", 100), (Records()[1].Fields["WARC-Truncated"], Result("/").Truncated, Result("/").Size));
        Assert.Equal(1, Site.Count("/ok"));
    }

    [Fact]
    public async Task A_large_body_that_breaks_off_is_finished_by_ranges_into_one_whole_record()
    {
        var body = RandomNumberGenerator.GetBytes(1_000_000);
        Site.On("/", Reply.Bytes(body).WithRanges().BrokenAfter(400_000));

        await CrawlAsync();

        Assert.Equal((null, 3), (Result("/").Truncated, Asked.Length));
        Assert.Equal(body, Records()[1].Block.ToArray()[^body.Length..]);
    }

    [Fact]
    public async Task Credentials_in_a_seed_are_sent_and_stored_nowhere()
    {
        Site.On("/", request => request["Authorization"] == "Basic YTpzZWNyZXQ=" ? Reply.Links("/a") : Reply.Status(401));

        await CrawlAsync("", Site.Url().Replace("//", "//a:secret@", StringComparison.Ordinal));

        Assert.Equal("Basic YTpzZWNyZXQ=", Site.Requests.Single(request => request.Target == "/a")["Authorization"]);
        Assert.All(Records("request"), record => Assert.DoesNotContain("YTpz", Encoding.Latin1.GetString(record.Block.ToArray())));
        Assert.DoesNotContain("secret", Encoding.Latin1.GetString(await File.ReadAllBytesAsync(Path.Combine(Folder, "crawl.sqlite"))));
    }

    [Fact]
    public async Task Files_roll_by_size_and_each_opens_with_its_warcinfo()
    {
        Site.On("/", Reply.Links(Enumerable.Range(0, 20).Select(n => $"/{n}"))).Otherwise(_ => Reply.Bytes(RandomNumberGenerator.GetBytes(3000)));

        await CrawlAsync("crawl.archive.file-size = 10 kB");

        var files = new DirectoryInfo(Path.Combine(Folder, "archive")).GetFiles();
        Assert.All(files, file => Assert.InRange(file.Length, 1, 15_000));
        Assert.Equal(files.Select(file => (file.Name, 0L)).Order(), Records("warcinfo").Select(info => (info.Fields["WARC-Filename"], info.Offset)));
        Assert.Equal(22, Records().Count);
    }

    [Fact]
    public async Task Without_an_archive_there_are_results_and_no_files()
    {
        Site.On("/", Reply.Links("/a"));

        var totals = await CrawlAsync("crawl.archive.enabled = off");

        Assert.Equal((2, false), (totals.Fetched, Directory.Exists(Path.Combine(Folder, "archive"))));
    }

    [Fact]
    public async Task A_cancelled_crawl_resumes_with_its_cookies_and_keeps_out_a_second_one_meanwhile()
    {
        Site.On("/", Reply.Links("/a").WithHeader("Set-Cookie", "session=1")).On("/a", request => request.Earlier == 0 ? Reply.Never() : Reply.Html(""));
        var first = CrawlAsync();
        await Eventually.TrueAsync(() => Site.Count("/a") == 1);

        Assert.Contains("in use", (await Assert.ThrowsAsync<ActorStackException>(() => CrawlAsync())).Message);
        await Interrupt.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => first);
        AssertResult("/a", Outcome.Queued);
        await CrawlAsync();

        Assert.Equal(["/", "/a", "/a"], Asked);
        Assert.Equal((3, "session=1"), (Records().Count, Site.Requests[^1]["Cookie"]));
    }

    [Fact]
    public async Task What_a_dead_process_left_past_the_last_commit_is_cut_off_and_a_short_file_is_reported()
    {
        Site.On("/", Reply.Html(""));
        await CrawlAsync();
        var file = Directory.GetFiles(Path.Combine(Folder, "archive")).Single();
        var committed = await File.ReadAllBytesAsync(file);
        Change("UPDATE files SET owner = 'dead'");

        await File.WriteAllBytesAsync(file, committed[..^1]);
        Assert.Contains("were committed", (await Assert.ThrowsAsync<ActorStackException>(() => CrawlAsync())).Message);
        await File.WriteAllBytesAsync(file, [.. committed, .. committed[..40]]);
        await CrawlAsync();

        Assert.Equal(committed, await File.ReadAllBytesAsync(file));
    }

    [Fact]
    public async Task A_file_whose_commits_a_power_cut_took_is_set_aside()
    {
        await CrawlAsync();
        File.Copy(Path.Combine(Folder, "crawl.sqlite"), InTemp("before"));
        await CrawlAsync("", "/more");
        File.Copy(InTemp("before"), Path.Combine(Folder, "crawl.sqlite"), overwrite: true);

        await CrawlAsync("", "/more");

        Assert.Single(Directory.GetFiles(Path.Combine(Folder, "archive"), "*.uncommitted"));
        Assert.Single(Records(), record => record.TargetUri == Site.Url("/more"));
    }

    [Fact]
    public async Task A_folder_from_a_newer_version_is_refused()
    {
        await CrawlAsync();
        Change("PRAGMA user_version = 999");

        Assert.Contains("newer ActorStack", (await Assert.ThrowsAsync<ActorStackException>(() => CrawlAsync())).Message);
        Assert.Contains("newer ActorStack", Assert.Throws<ActorStackException>(() => CrawlFolder.Open(Folder)).Message);
    }

    [Fact]
    public async Task A_random_web_is_crawled_whole_to_exactly_its_depth_with_true_totals()
    {
        var random = new Random(7);
        var links = Enumerable.Range(0, 600).Select(_ => Enumerable.Range(0, 4).Select(_ => random.Next(600)).ToArray()).ToArray();
        var depths = new Dictionary<int, int> { [0] = 0 };
        for (var queue = new Queue<int>([0]); queue.TryDequeue(out var page);)
        {
            links[page].Where(next => depths.TryAdd(next, depths[page] + 1)).ToList().ForEach(queue.Enqueue);
        }

        Site.On("/p", request => int.Parse(request.Target[3..], provider: null) is var page
            ? Reply.Links(links[page].Select(next => $"/p?{next}")).After(TimeSpan.FromMilliseconds(page % 7 == 0 ? 60 : 0))
            : null);

        var totals = await CrawlAsync("crawl { depth = 4, per-host = 16 }", "/p?0");

        using var crawl = CrawlFolder.Open(Folder);
        var fetched = crawl.ReadResults().Where(result => result.Outcome == Outcome.Fetched).ToList();
        Assert.Equal(
            depths.Where(page => page.Value <= 4).Select(page => (Site.Url($"/p?{page.Key}"), page.Value)).Order(),
            fetched.Select(result => (result.Url, result.Depth)).Order());
        Assert.Equal((fetched.Count, fetched.Count, depths.Count(page => page.Value == 5)), (Asked.Length, totals.Fetched, totals.Skipped));
    }

    private void Change(string sql)
    {
        using var session = SqlSession.Open(Path.Combine(Folder, "crawl.sqlite"));
        session.ExecuteScript(sql);
    }
}
