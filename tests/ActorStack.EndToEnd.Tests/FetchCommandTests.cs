using ActorStack.TestKit;
using ActorStack.TestKit.Servers;

namespace ActorStack.EndToEnd.Tests;

public sealed class FetchCommandTests
{
    [Fact]
    public async Task Explain_tells_the_story_of_a_load_without_its_secrets()
    {
        using var folder = new TempFolder();
        var authority = new TestCa();
        await using var secure = new FakeWeb(authority.Issue())
            .On("/end", Reply.Text("the body").WithHeader("Cache-Control", "max-age=1000"));
        await using var web = new FakeWeb().On("/", Reply.Redirect(secure.Url("/end"), 301));
        File.WriteAllText(folder["cookies.txt"], "127.0.0.1\tFALSE\t/\tFALSE\t0\tid\tsecret\n");
        string[] fetch =
        [
            "fetch", web.Url(), "--explain", "--allow-net", "127.0.0.1", "--ca-file", authority.WritePem(folder["ca.pem"]), "--profile",
            folder["profile"],
            "--user", "ann:secret", "--header", "X-Key: secret", "--cookies", folder["cookies.txt"], "--user-agent", "Tester/1",
        ];

        var first = (await ActorStackProcess.RunAsync(fetch)).Expect(0);
        var second = (await ActorStackProcess.RunAsync([.. fetch, "--out", folder["body"]])).Expect(0);

        Assert.Matches(
            @"(?s)miss.*direct.*connected to 127.*301.*permanent.*verified by the security checks.*TLS 1.*storing.*200 OK.*timings",
            first.Errors);
        Assert.Matches("cache +fresh", second.Errors);
        Assert.DoesNotContain("secret", first.Errors);
        Assert.Equal(("the body", "", "the body"), (first.Output, second.Output, File.ReadAllText(folder["body"])));
        Assert.Equal(
            ["Basic YW5uOnNlY3JldA== secret id=secret Tester/1", "  id=secret Tester/1"],
            web.Requests.Concat(secure.Requests)
                .Select(seen => $"{seen["Authorization"]} {seen["X-Key"]} {seen["Cookie"]} {seen["User-Agent"]}"));
    }

    [Fact]
    public async Task A_typed_url_opens_only_its_own_port_and_a_refusal_names_its_rule_and_spares_the_file()
    {
        using var folder = new TempFolder();
        await using var other = new FakeWeb();
        await using var web = new FakeWeb().On("/", Reply.Redirect(other.Url()));
        File.WriteAllText(folder["page"], "kept");

        var refused = (await ActorStackProcess.RunAsync("fetch", web.Url(), "--out", folder["page"])).Expect(1);

        Assert.Contains("refused by rule private-address", refused.Errors);
        Assert.Equal((0, "kept"), (other.Connections, File.ReadAllText(folder["page"])));
    }

    [Fact]
    public async Task The_environment_names_the_proxy_and_an_error_status_fails_only_when_asked()
    {
        await using var proxy = new FakeWeb().Otherwise(request => Reply.Text(request.Target).WithStatus(404));
        var environment = new Dictionary<string, string> { ["http_proxy"] = proxy.Url() };

        var plain = (await ActorStackProcess.RunProgramAsync(ActorStackProcess.Executable, ["fetch", "http://a.test/x"], environment))
            .Expect(0);
        (await ActorStackProcess.RunAsync("fetch", "http://a.test/x", "--proxy", proxy.Url(), "--fail")).Expect(1);

        Assert.Equal("http://a.test/x", plain.Output);
        Assert.Contains("answered 404", plain.Errors);
    }

    [Theory]
    [InlineData("is not a URL", "fetch", "http://[x")]
    [InlineData("with a colon", "fetch", "about:blank", "--user", "ann")]
    [InlineData("--chunk-size takes a size", "download", "about:blank", "--out", "x", "--chunk-size", "big")]
    public async Task Wrong_usage_is_named(string expected, params string[] arguments) =>
        Assert.Contains(expected, (await ActorStackProcess.RunAsync(arguments)).Expect(2).Errors);

    [Theory]
    [InlineData("KILL", 137, false)]
    [InlineData("INT", 130, true)]
    public async Task A_download_that_was_stopped_resumes_and_is_never_spliced(string signal, int exitCode, bool changes)
    {
        using var folder = new TempFolder();
        var (old, next) = (new string('a', 50_000), new string('b', 50_000));
        await using var web = new FakeWeb().On("/", Reply.Text(old).WithRanges());
        using (var slow = ActorStackProcess.Start(
            "download", web.Url(), "--out", folder["file"], "--chunk-size", "20000", "--interval", "600"))
        {
            await Eventually.TrueAsync(() => new FileInfo(folder["file"]) is { Exists: true, Length: 20_000 });
            await slow.SignalAsync(signal);
            (await slow.FinishAsync()).Expect(exitCode);
        }

        web.On("/", changes ? Reply.Text(next).WithRanges("\"2\"") : Reply.Text(old).WithRanges());
        (await ActorStackProcess.RunAsync("download", web.Url(), "--out", folder["file"])).Expect(0);

        Assert.Equal((changes ? next : old, "bytes=20000-"), (File.ReadAllText(folder["file"]), web.Requests[1]["Range"]));
        Assert.Equal([folder["file"]], Directory.GetFiles(folder.Path));
    }
}
