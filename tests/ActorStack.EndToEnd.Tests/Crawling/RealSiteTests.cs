using System.Text.RegularExpressions;
using ActorStack.Crawler.Results;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;
using static ActorStack.EndToEnd.Tests.ActorStackProcess;

namespace ActorStack.EndToEnd.Tests.Crawling;

/// <summary>Crawls of Debian's documentation packages, held against wget and warcio.</summary>
public sealed partial class RealSiteTests : IDisposable
{
    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Theory]
    [InlineData("/usr/share/doc/python3.11/html", "python3.11-doc")]
    [InlineData("/usr/share/doc/postgresql-doc-15/html", "postgresql-doc-15")]
    public async Task The_archive_holds_all_that_wget_gets_and_warcio_indexes_every_record(string root, string package)
    {
        var (wget, warcio) = (Require.Program("wget", "wget"), Require.Program("warcio", "warcio (npm)"));
        await using var site = Serve(Require.Installed(root, package));

        var peer = await RunProgramAsync(wget, ["-r", "-l", "inf", "-p", "-nv", "--no-proxy", "-P", _temp["w"], site.Url()]);
        (await RunAsync(CrawlOf(site))).Expect(0);

        var archived = ArchiveCheck.EachOnce(_temp["c"]);
        var expected = SavedByWget().Matches(peer.Errors).Select(match => WebUrl.Parse(match.Groups[1].Value).Href).ToHashSet();
        Assert.True(expected.Count > 500);
        Assert.Subset(archived, expected);
        var index = (await RunProgramAsync(warcio, ["index", .. Directory.GetFiles(_temp["c/archive"])])).Expect(0).Rows;
        Assert.Equal((2 * archived.Count) + 1, index.Count);
    }

    [Fact]
    public async Task A_crawl_killed_five_times_ends_with_every_url_archived_once()
    {
        await using var site = Serve(Require.Installed("/usr/share/doc/postgresql-doc-15/html", "postgresql-doc-15"));
        (await RunAsync([.. CrawlOf(site, "whole")])).Expect(0);
        var whole = ArchiveCheck.EachOnce(_temp["whole"]);
        var random = new Random(5);

        for (var kills = 0; kills < 5; kills++)
        {
            var killAt = site.Requests.Count + random.Next(1, whole.Count / 6);
            using var crawl = Start(CrawlOf(site));
            await Eventually.TrueAsync(() => site.Requests.Count >= killAt || crawl.HasExited);
            crawl.Kill();
            await crawl.FinishAsync();
        }

        (await RunAsync(CrawlOf(site))).Expect(0);
        Assert.Equal(whole, ArchiveCheck.EachOnce(_temp["c"]));
        using var results = CrawlFolder.Open(_temp["c"]);
        Assert.Equal((whole.Count - 1, 0), (results.Totals.Fetched, results.Totals.Queued));
    }

    private static FakeWeb Serve(string root) => new FakeWeb().Otherwise(request =>
    {
        var path = root + request.Target.Split('?')[0];
        path = path.EndsWith('/') ? path + "index.html" : path;
        var type = Path.GetExtension(path) switch { ".html" => "text/html", ".css" => "text/css", _ => null };
        return File.Exists(path) ? Reply.Bytes(File.ReadAllBytes(path), type ?? "application/octet-stream") : Reply.Status(404);
    });

    [GeneratedRegex(@" URL: ?(http://\S+) \[")]
    private static partial Regex SavedByWget();

    private string[] CrawlOf(FakeWeb site, string folder = "c") =>
        ["crawl", site.Url(), "--out", _temp[folder], "--only-host", "127.0.0.1", "--per-host", "8", "--delay", "0"];
}
