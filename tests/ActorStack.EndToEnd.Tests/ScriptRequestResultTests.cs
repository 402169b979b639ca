using ActorStack.Crawler.Exports;
using ActorStack.Net;
using ActorStack.Net.Channels;
using ActorStack.Net.Http;
using ActorStack.Security.Loads;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;

namespace ActorStack.EndToEnd.Tests;

/// <summary>A script's requests differ by more than their URL, so one URL can have several results.</summary>
public sealed class ScriptRequestResultTests
{
    private const string Page = """
        <script>
        for (const [url, id] of [['/q', 1], ['/q', 2], ['/missing', 1], ['/missing', 2]])
          fetch(url, { method: 'POST', body: JSON.stringify({ id }), headers: { 'Content-Type': 'application/json' } })
        fetch('/data', { headers: { 'X-App': '1' } })
        </script>
        """;

    [Fact]
    public async Task They_are_reported_explained_compared_and_replayed_each_by_itself()
    {
        using var temp = new TempFolder();
        await using var site = new FakeWeb().On("/", Reply.Html(Page)).On("/data", Reply.Text("data"))
            .On("/q", request => Reply.Text("answer to " + request.Text).WithHeader("Access-Control-Allow-Origin", "*"));
        await RunAsync("crawl", site.Url(), "--out", temp["c"], "--scripts", "--delay", "0");

        Assert.Contains("/missing", await File.ReadAllTextAsync(temp["c/report.html"]));
        Assert.Contains("POST", await RunAsync("why", temp["c"], site.Url("/q")));
        Assert.Equal("", await RunAsync("diff", temp["c"], temp["c"], "--all"));

        await RunAsync("export", temp["c"], "--out", temp["c.wacz"]);
        var (own, other) = (DocumentContext.ForUrl(WebUrl.Parse(site.Url())), DocumentContext.ForUrl(WebUrl.Parse("http://other.test/")));
        foreach (var (archive, page) in new[] { ("c", own), ("c/archive", own), ("c.wacz", own), ("c.wacz", other) })
        {
            using var source = CrawlReplaySource.Open(temp[archive]);
            await using var stack = await NetworkStack.StartAsync();
            source.Serve(stack);
            stack.Security.Guard.Open(WebUrl.Parse(site.Url()));
            foreach (var body in new[] { """{"id":1}""", """{"id":2}""" })
            {
                using var result = await stack.FetchAsync(new LoadRequest(WebUrl.Parse(site.Url("/q")))
                {
                    Method = "POST",
                    Body = System.Text.Encoding.UTF8.GetBytes(body),
                    Headers = [new Header("content-type", "application/json")],
                    Info = LoadInfo.ForSubresource(page, ContentPolicyType.Fetch),
                });
                Assert.Equal($"{archive}: answer to {body}", $"{archive}: {result.Failure?.Reason ?? result.ReadText()}");
            }
        }
    }

    private static async Task<string> RunAsync(params string[] arguments) => (await ActorStackProcess.RunAsync(arguments)).Expect(0).Output;
}
