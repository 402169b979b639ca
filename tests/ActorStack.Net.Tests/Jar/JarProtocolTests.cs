using System.IO.Compression;
using ActorStack.Archives.Zip;
using ActorStack.Net.Channels;
using ActorStack.Net.Jar;
using ActorStack.Security.Loads;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Tests.Jar;

public sealed class JarProtocolTests : NetTest
{
    private static readonly byte[] Inner = Zip(("x.txt", [.. "inner"u8]));
    private static readonly byte[] Outer = Zip(("d/a b.html", [.. "<p>page"u8]), ("inner.zip", Inner));

    public JarProtocolTests() => Web.On("/a.zip", Reply.Bytes(Outer));

    private string Remote => $"jar:{Web.Url("/a.zip")}!/";

    [Fact]
    public async Task Entries_and_listings_of_a_remote_archive_cost_one_download()
    {
        var bodies = await Task.WhenAll(LoadAsync(Remote + "d/a%20b.html?q#f"), LoadAsync(Remote + "d/"), LoadAsync(Remote + "none"));
        Assert.Equal(("<p>page", "not-found", 1), (bodies[0], bodies[2], Web.Count("/a.zip")));
        Assert.Contains("<a href=\"a%20b.html\">", bodies[1]);
    }

    [Fact]
    public async Task A_local_archive_may_be_nested_and_is_read_again_when_it_changes()
    {
        var url = $"jar:{new Uri(TempPath("a.zip"))}!/";
        await File.WriteAllBytesAsync(TempPath("a.zip"), Outer);
        Assert.Equal("inner", await LoadAsync($"jar:{url}inner.zip!/x.txt"));
        await File.WriteAllBytesAsync(TempPath("a.zip"), Inner);
        Assert.Equal("inner", await LoadAsync(url + "x.txt"));
    }

    [Fact]
    public async Task What_is_no_archive_fails_with_its_cause()
    {
        Web.On("/page", Reply.Html("no zip"));
        Assert.Equal("decoding-failed", await LoadAsync($"jar:{Web.Url("/page")}!/a"));
        Assert.Equal("not-found", await LoadAsync($"jar:{Web.Url("/none")}!/a"));
        Assert.Equal("invalid-request", await LoadAsync($"jar:{Web.Url("/a.zip")}"));
    }

    [Fact]
    public async Task The_address_guard_covers_the_archive()
    {
        await RestartAsync("net.allow-net = []");
        Assert.Equal(("private-address", 0), (await LoadAsync(Remote), Web.Connections));
    }

    [Fact]
    public async Task An_archive_is_an_origin_of_its_own_that_other_sites_cannot_load_from()
    {
        await File.WriteAllBytesAsync(TempPath("a.zip"), Outer);
        var entry = Remote + "d/a%20b.html";
        Assert.Equal("<p>page", await LoadAsync(entry, from: Remote + "index.html"));
        Assert.Equal("<p>page", await LoadAsync(entry, from: Web.Url()));
        Assert.Equal("scheme-not-allowed", await LoadAsync(entry, from: "http://other.test/"));
        Assert.Equal("scheme-not-allowed", await LoadAsync($"jar:{new Uri(TempPath("a.zip"))}!/inner.zip", from: entry));

        using var result = await FetchAsync(entry);
        var principal = SecurityManager.GetResultPrincipal(result.Url, result.Info);
        Assert.Equal((true, false), (principal.IsSameOrigin(WebUrl.Parse(Remote)), principal.IsSameOrigin(WebUrl.Parse(Web.Url()))));
    }

    [Theory]
    [InlineData("b.css?v=1#x", "jar:file:///a.zip!/d/b.css?v=1#x")]
    [InlineData("../../../b", "jar:file:///a.zip!/b")]
    [InlineData("/b c", "jar:file:///a.zip!/b%20c")]
    [InlineData("http://h/", "http://h/")]
    [InlineData("//h/", null)]
    public void Links_resolve_inside_the_archive(string link, string? href) =>
        Assert.Equal(href, WebUrl.TryParse(link, WebUrl.Parse("jar:file:///a.zip!/d/p.html"))?.Href);

    [Fact]
    public async Task A_queued_channel_is_opened_in_its_turn_and_a_bad_answer_adds_nothing()
    {
        Web.On("/ok", Reply.Text("body")).On("/cut", Reply.Text("a long body").BrokenAfter(3));
        using var zip = ZipWriter.Open(TempPath("out.zip"));
        string[] names = ["none", "cut", "ok"];
        Array.ForEach(
            names,
            name =>
                zip.Enqueue(ZipChange.AddChannel(name, Stack.NewChannel(new(WebUrl.Parse(Web.Url("/" + name)))), Stack.Time.GetUtcNow())));
        Assert.Empty(Web.Requests);
        Assert.Contains("404", (await zip.ProcessQueueAsync()).Error.Message);
        Assert.Equal("cut", (await zip.ProcessQueueAsync()).Change.Name);
        Assert.Null(await zip.ProcessQueueAsync());
        Assert.Equal([null, null, 4], names.Select(name => zip.GetEntry(name)?.Size));
    }

    private static byte[] Zip(params (string Name, byte[] Content)[] entries)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in entries)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(content);
            }
        }

        return bytes.ToArray();
    }

    private async Task<string> LoadAsync(string url, string from = null)
    {
        var info = from is null
            ? LoadInfo.ForOperator()
            : LoadInfo.ForSubresource(DocumentContext.ForUrl(WebUrl.Parse(from)), ContentPolicyType.Subdocument);
        using var result = await Stack.FetchAsync(new LoadRequest(WebUrl.Parse(url)) { Info = info });
        return result.Failure?.Code ?? result.ReadText();
    }
}
