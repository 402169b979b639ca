using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using ActorStack.Archives.Cdxj;
using ActorStack.Archives.Warc;
using ActorStack.TestKit.Servers;

namespace ActorStack.EndToEnd.Tests;

/// <summary>A site that is crawled, changed, crawled again with <c>--since</c>, and then taken down.</summary>
public sealed class TwoCrawls : IAsyncLifetime
{
    internal TempFolder Temp { get; } = new();

    public string Root { get; private set; }

    public async ValueTask InitializeAsync()
    {
        await using var site = new FakeWeb();
        Root = site.Url();
        site.On("/", Reply.Links("/same", "/tagged", "/recoded", "/changed", "/removed", "/unlinked"))
            .On(
                "/same",
                Gzip("<title>=1+1, \"é\"</title><nav>menu</nav><h1>Same</h1><a href=/>home</a>", CompressionLevel.Optimal).Chunked(7))
            .On(
                "/tagged",
                request => request["If-None-Match"] is null ? Reply.Html("tagged").WithHeader("ETag", "\"1\"") : Reply.Status(304))
            .On("/recoded", Reply.Html("recoded")).On("/changed", Reply.Html("one")).On("/removed", Reply.Html("x"))
            .On("/unlinked", Reply.Html("y"));
        (await ActorStackProcess.RunAsync("crawl", Root, "--out", Temp["old"], "--delay", "0")).Expect(0);

        site.On("/", Reply.Links("/same", "/tagged", "/recoded", "/changed", "/removed", "/added"))
            .On("/recoded", Gzip("recoded", CompressionLevel.Fastest)).On("/changed", Reply.Html("two")).On("/removed", Reply.Status(404))
            .On("/added", Reply.Html("z"));
        (await ActorStackProcess.RunAsync("crawl", Root, "--out", Temp["new"], "--delay", "0", "--since", Temp["old"])).Expect(0);
    }

    public ValueTask DisposeAsync()
    {
        Temp.Dispose();
        return default;
    }

    private static Reply Gzip(string html, CompressionLevel level)
    {
        var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, level))
        {
            gzip.Write(Encoding.UTF8.GetBytes(html));
        }

        return Reply.Bytes(bytes.ToArray(), "text/html; charset=utf-8").WithHeader("Content-Encoding", "gzip");
    }
}

public sealed class ResultCommandTests(TwoCrawls crawls) : IClassFixture<TwoCrawls>
{
    private TempFolder Temp => crawls.Temp;

    [Fact]
    public async Task Json_lines_have_the_promised_fields_and_text_and_links_even_for_unchanged_pages()
    {
        var row = (
            await RunAsync(0, "export", Temp["new"], "--format", "jsonl", "--text", "--links")).Rows.Single(row =>
                $"{row.GetProperty("url")}" == crawls.Root + "same");
        Assert.Equal(
            ["url", "outcome", "reason", "status", "contentType", "size", "digest", "depth", "via", "title", "fetchedAt"],
            row.EnumerateObject().Take(11).Select(field => field.Name));
        Assert.Equal(
            ("unchanged", "Same\nhome", crawls.Root),
            ($"{row.GetProperty("outcome")}", $"{row.GetProperty("text")}", $"{row.GetProperty("links")[0]}"));
    }

    [Fact]
    public async Task Csv_is_marked_as_utf8_and_defuses_a_title()
    {
        await RunAsync(0, "export", Temp["old"], "--out", Temp["rows.csv"]);
        var text = Encoding.UTF8.GetString(await File.ReadAllBytesAsync(Temp["rows.csv"]));
        Assert.StartsWith("\uFEFFurl,outcome,", text, StringComparison.Ordinal);
        Assert.Contains(",\"'=1+1, \"\"é\"\"\",", text);
        Assert.Equal(9, text.Split("\r\n").Length);
    }

    [Fact]
    public async Task Markdown_is_a_file_for_each_page()
    {
        await RunAsync(0, "export", Temp["old"], "--format", "markdown", "--out", Temp["md"]);
        var files = Directory.GetFiles(Temp["md"], "*", SearchOption.AllDirectories);
        var text = await File.ReadAllTextAsync(files.Single(file => Path.GetFileName(file) == "same.md"));
        Assert.Equal(7, files.Length);
        Assert.StartsWith($"---\nurl: \"{crawls.Root}same\"\ntitle: \"=1+1, \\\"é\\\"\"\n", text, StringComparison.Ordinal);
        Assert.EndsWith($"---\n\n# Same\n\n[home]({crawls.Root})\n", text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Diff_lists_added_changed_and_gone_pages()
    {
        var rows = (await RunAsync(0, "diff", Temp["old"], Temp["new"], "--json")).Rows;
        Assert.Equal(
            ["added /added", "changed /", "changed /changed", "gone /removed", "gone /unlinked"],
            rows.Select(row => $"{row.GetProperty("change")} {row.GetProperty("url")}".Replace(crawls.Root, "/"))
                .Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task A_wacz_has_true_digests_and_a_sorted_index_and_replays_a_recrawl_alone()
    {
        await RunAsync(0, "export", Temp["new"], "--format", "wacz", "--out", Temp["new.wacz"]);
        Assert.Contains("unchanged, not signed", (await RunAsync(0, "zip", "verify", Temp["new.wacz"])).Output);
        await ZipFile.ExtractToDirectoryAsync(Temp["new.wacz"], Temp["wacz"]);
        JsonElement Json(string name) => JsonElement.Parse(File.ReadAllBytes(Temp["wacz/" + name]));
        var resources = Json("datapackage.json").GetProperty("resources").EnumerateArray().Append(Json("datapackage-digest.json")).ToList();
        Assert.Equal(Directory.GetFiles(Temp["wacz"], "*", SearchOption.AllDirectories).Length - 1, resources.Count);
        string HashOf(JsonElement path) => Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(Temp[$"wacz/{path}"])));
        Assert.All(resources, item => Assert.Equal($"{item.GetProperty("hash")}", "sha256:" + HashOf(item.GetProperty("path"))));

        using var index = new StreamReader(new GZipStream(File.OpenRead(Temp["wacz/indexes/index.cdx.gz"]), CompressionMode.Decompress));
        var lines = (await index.ReadToEndAsync()).TrimEnd().Split('\n');
        Assert.Equal(lines.Order(StringComparer.Ordinal), lines);
        Assert.All(lines.Select(CdxjEntry.Parse), entry =>
        {
            using var warc = File.OpenRead(Temp["wacz/archive/" + entry.FileName]);
            using var record = WarcReader.ReadAt(warc, entry.Offset);
            Assert.Equal((entry.Url, entry.Length), (record.TargetUri, record.Length));
            Assert.NotEqual(304, entry.Status);
        });

        Assert.Equal("tagged", (await RunAsync(0, "fetch", "--from", Temp["new.wacz"], crawls.Root + "tagged")).Output);
        Assert.Contains("<h1>Same</h1>", (await RunAsync(0, "fetch", "--from", Temp["new.wacz"], crawls.Root + "same")).Output);
    }

    [Fact]
    public async Task Fetch_reads_a_crawl_folder_or_a_warc_and_says_what_is_missing()
    {
        Assert.Equal("tagged", (await RunAsync(0, "fetch", "--from", Temp["new"], crawls.Root + "tagged")).Output);
        Assert.Equal(
            "one", (await RunAsync(0, "fetch", "--from", Directory.GetFiles(Temp["old/archive"])[0], crawls.Root + "changed")).Output);
        Assert.Contains("does not hold", (await RunAsync(1, "fetch", "--from", Temp["old"], crawls.Root + "added")).Errors);
        Assert.Contains("earlier archive", (await RunAsync(1, "fetch", "--from", Temp["new/archive"], crawls.Root + "tagged")).Errors);
    }

    [Fact]
    public async Task Exports_show_a_page_as_its_scripts_left_it()
    {
        await using var site = new FakeWeb()
            .On("/", Reply.Html("<body><script>document.body.innerHTML = '<h1>Made</h1>'; boom()</script>"));
        await RunAsync(0, "crawl", site.Url(), "--out", Temp["scripted"], "--scripts");
        var row = Assert.Single((await RunAsync(0, "export", Temp["scripted"], "--text")).Rows);
        Assert.Equal("Made", $"{row.GetProperty("text")}");
        Assert.Contains("boom", $"{row.GetProperty("scriptErrors")[0]}");
        Assert.Contains("boom", await File.ReadAllTextAsync(Temp["scripted/report.html"]));
    }

    [Fact]
    public async Task Mistakes_are_named()
    {
        Assert.Contains("not a crawl folder", (await RunAsync(1, "export", Temp.Path)).Errors);
        Assert.Contains("--links", (await RunAsync(2, "export", Temp["old"], "--format", "csv", "--links")).Errors);
        Assert.Contains("standard output", (await RunAsync(2, "export", Temp["old"], "--format", "wacz", "--out", "-")).Errors);
        Assert.Contains($"It has {crawls.Root}same", (await RunAsync(1, "why", Temp["old"], crawls.Root + "same/")).Errors);
        Assert.Contains("part of the crawl", (await RunAsync(2, "export", Temp["old"], "--out", Temp["old/crawl.sqlite"])).Errors);
    }

    private static async Task<Finished> RunAsync(int exitCode, params string[] arguments) =>
        (await ActorStackProcess.RunAsync(arguments)).Expect(exitCode);
}
