using ActorStack.TestKit;
using ActorStack.TestKit.Servers;

namespace ActorStack.EndToEnd.Tests;

public sealed class SecurityCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Permissions_are_added_listed_tested_and_removed()
    {
        (await RunAsync("permissions", "add", "https://Example.org/page", "image", "deny", "--expires", "2100-01-31")).Expect(0);
        Assert.Equal("example.org\timage\tdeny\t2100-01-31T00:00:00Z\t*", (await RunAsync("permissions", "list")).Expect(0).Output.Trim());
        Assert.Equal("deny", (await RunAsync("permissions", "test", "www.example.org", "image")).Expect(0).Output.Trim());
        (await RunAsync("permissions", "remove", "example.org", "image")).Expect(0);
        Assert.Contains("has no image permission", (await RunAsync("permissions", "remove", "example.org", "image")).Expect(1).Errors);
        Assert.Contains("--profile DIR", (await ActorStackProcess.RunAsync("permissions", "list")).Expect(2).Errors);
    }

    [Fact]
    public async Task A_crawl_fetches_what_any_page_may_load_and_names_the_rule_for_the_rest()
    {
        var strict = Reply.Html("<img src=/shared.png><img src=/refused.png><img src=file:///etc/hosts><a href=/open>a</a>");
        await using var web = new FakeWeb()
            .On("/", strict.WithHeader("Content-Security-Policy", "img-src 'none'; report-uri /report"))
            .On("/open", Reply.Html("<img src=/shared.png><script src=/denied.js></script>"));
        (await RunAsync("crawl", web.Url(), "--out", _folder["crawl"], "--delay", "0", "--deny", "script:127.0.0.1")).Expect(0);

        Assert.Equal([1, 0, 0, 0], new[] { "/shared.png", "/refused.png", "/denied.js", "/report" }.Select(web.Count));
        Assert.Contains(web.Url("/shared.png"), await WhyAsync(web.Url()));
        Assert.Contains("img-src 'none'", await WhyAsync(web.Url("/refused.png")));
        Assert.Contains("script permission of 127.0.0.1 is denied", await WhyAsync(web.Url("/denied.js")));
        Assert.Contains("scheme-not-allowed", await WhyAsync("file:///etc/hosts"));
    }

    [Fact]
    public async Task A_permission_from_another_process_ends_an_endless_crawl()
    {
        var pages = 0;
        await using var web = new FakeWeb().On("/robots.txt", Reply.Status(404));
        web.Otherwise(_ => Reply.Links($"/page-{Interlocked.Increment(ref pages)}"));
        using var crawl = ActorStackProcess.Start("crawl", web.Url(), "--out", _folder["crawl"], "--profile", _folder["profile"]);
        await Eventually.TrueAsync(() => pages > 1 || crawl.HasExited);
        (await RunAsync("permissions", "add", "127.0.0.1", "crawl", "deny")).Expect(0);
        (await crawl.FinishAsync()).Expect(0);
        Assert.Contains("crawl permission of 127.0.0.1 is denied", await WhyAsync(web.Url($"/page-{pages}")));
    }

    [Fact]
    public async Task An_imported_revocation_refuses_a_server_until_it_is_removed()
    {
        var ca = new TestCa();
        var (leaf, trust) = (ca.Issue(), ca.WritePem(_folder["ca.pem"]));
        await using var web = new FakeWeb(leaf);
        ca.Revoke(leaf);
        (await RunAsync("certs", "import", ca.WriteOneCrl(_folder["onecrl.json"]))).Expect(0);
        var fetch = (await RunAsync("fetch", web.Url(), "--ca-file", trust, "--explain")).Expect(1);
        Assert.Contains("refused by rule certificate-revoked", fetch.Errors + fetch.Output);

        var row = (await RunAsync("certs", "list")).Expect(0).Output.Split('\t');
        Assert.Equal("revocation", row[1]);
        (await RunAsync("certs", "remove", row[0])).Expect(0);
        Assert.StartsWith("accepted", (await RunAsync("certs", "check", web.Url(), "--ca-file", trust)).Expect(0).Output);
    }

    [Fact]
    public async Task The_fingerprint_that_check_prints_makes_an_exception()
    {
        await using var web = new FakeWeb(TestCa.SelfSigned()).On("/", Reply.Text("hello"));
        var report = (await RunAsync("certs", "check", web.EndPoint.ToString())).Expect(1).Output;
        Assert.StartsWith("refused by rule certificate-self-signed", report);
        (await RunAsync("certs", "except", web.EndPoint.ToString(), report.Split("SHA-256 ")[1][..64])).Expect(0);
        Assert.Equal("hello", (await RunAsync("fetch", web.Url())).Expect(0).Output);
    }

    private async Task<string> WhyAsync(string url) => (await RunAsync("why", _folder["crawl"], url)).Output;

    private Task<Finished> RunAsync(params string[] arguments) =>
        ActorStackProcess.RunAsync([.. arguments, "--profile", _folder["profile"]]);
}
