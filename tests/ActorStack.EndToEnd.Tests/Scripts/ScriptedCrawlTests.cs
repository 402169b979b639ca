using System.IO.Compression;
using System.Text;
using System.Text.Json;
using ActorStack.TestKit.Servers;

namespace ActorStack.EndToEnd.Tests.Scripts;

public sealed class ScriptedCrawlTests : IAsyncDisposable
{
    private const string Password = "correct-horse";

    private readonly FakeWeb _site = new(), _api = new();
    private readonly TempFolder _temp = new();

    public async ValueTask DisposeAsync()
    {
        await _site.DisposeAsync();
        await _api.DisposeAsync();
        _temp.Dispose();
    }

    [Fact]
    public async Task Scripts_give_links_and_fields_and_their_requests_are_sent_once_and_archived()
    {
        var app = Reply.Html("<title>Loading</title><body><script src=/app.js></script>");
        _site.On("/", app).On("/one", app).On("/two", app).On("/robots.txt", Reply.Text("User-agent: *\nDisallow: /private"))
            .On("/spin", Reply.Html("<script>for (;;);</script>")).On("/moved", Reply.Redirect("/data.json", 303))
            .On("/data.json", Reply.Text("spin"))
            .On("/query", request => Reply.Text($"{request.Text}-{request["Cookie"]}"))
            .On("/app.js", Reply.Text(
                $$"""
                document.cookie = 'k=v';
                const post = (url, body) => fetch(url, { method: 'POST', body, headers: { 'X-App': 1 } })
                  .then(r => r.text(), () => 'refused');
                Promise.all([post('/query', 'one'), post('/query', 'two'), post('/moved', ''),
                  post('{{_api.Url("/shared")}}', ''), post('/private', '')])
                  .then(answers => {
                    document.title = answers.join(' ');
                    document.body.innerHTML = answers.slice(0, 3)
                      .map(answer => `<a href="/${answer.split('-')[0]}">${answer}</a>`).join(' ');
                    if (location.pathname === '/two') location.href = '/away';
                    if (location.pathname === '/one') broken();
                  });
                """,
                "text/javascript"));
        _api.On("/shared", request => Reply.Text("api").WithHeader("Access-Control-Allow-Origin", request["Origin"])
            .WithHeader("Access-Control-Allow-Headers", "x-app"));
        File.WriteAllText(_temp["page.js"], "host.emit('links', document.links.length)");
        File.WriteAllText(_temp["limits.conf"], "actorstack.scripts.timeout = 6 s");

        (await CrawlAsync("--page-script", _temp["page.js"], "--config", _temp["limits.conf"], "--allow-net", "127.0.0.1/32")).Expect(0);
        var rows = (await ActorStackProcess.RunAsync("export", _temp["crawl"], "--format", "jsonl", "--text")).Expect(0).Rows;

        Assert.Equal(("one-k=v two-k=v spin api refused", """{"links":3}"""),
            (Row("/").GetProperty("title").GetString(), Row("/").GetProperty("fields").GetRawText()));
        Assert.Contains("two-k=v", Row("/").GetProperty("text").GetString());
        Assert.Contains("broken is not defined", Row("/one").GetProperty("scriptErrors")[0].GetString());
        Assert.Contains("scripts.timeout", Row("/spin").GetProperty("scriptErrors")[0].GetString());
        Assert.Equal(["/", "/app.js", "/away", "/data.json", "/moved", "/one", "/query", "/query", "/robots.txt", "/spin", "/two"],
            _site.Targets.Order(StringComparer.Ordinal));
        Assert.Equal(["GET", "OPTIONS", "POST"], _api.Requests.Select(request => request.Method));
        Assert.Matches(@"POST /query HTTP/1\.1\r\n(.+\r\n)+\r\ntwo", Stored());

        JsonElement Row(string path) => rows.Single(row => row.GetProperty("url").GetString() == _site.Url(path));
    }

    [Fact]
    public async Task A_login_opens_the_site_keeps_its_session_and_leaves_no_secret()
    {
        ServeMembersArea();
        var crawl = (await CrawlAsync("--login", _temp["login.txt"], "--verbose")).Expect(0);

        Assert.Equal(["/", "/deep", "/login", "/robots.txt", "/session"], _site.Targets.Distinct().Order(StringComparer.Ordinal));
        Assert.Contains("log-out", (await ActorStackProcess.RunAsync("why", _temp["crawl"], _site.Url("/Logout?next=/"))).Output);
        Assert.Contains("Members only", Stored());
        Assert.DoesNotContain(Password, Stored() + crawl.Output + crawl.Errors);
    }

    [Fact]
    public async Task A_login_is_paced_and_what_it_puts_in_storage_reaches_every_page_and_no_file()
    {
        const string Token = "eyJhbGciOi.J9-x_y/z+123";
        const string Keep = $"keep = () => {{ localStorage.user = JSON.stringify(['{Token}=']); sessionStorage.role = 'chief' }}";
        _site.On("/login", Reply.Html("<script src=/a.js></script><script src=/b.js></script><button onclick='keep()'>"))
            .On("/a.js", Reply.Text(Keep, "text/javascript"))
            .On("/me", request => Reply.Text(request["Authorization"] == $"Bearer {Token}=" ? "ann" : "nobody"))
            .On("/", Reply.Html("""
                <script>
                fetch('/me', { headers: { Authorization: `Bearer ${JSON.parse(localStorage.user)[0]}` } })
                  .then(answer => answer.text()).then(name => document.title = `${name} ${sessionStorage.role}`);
                </script>
                """));
        File.WriteAllText(_temp["login.txt"], $"open {_site.Url("/login")}\nclick button");

        (await ActorStackProcess.RunAsync(
            "crawl", _site.Url(), "--out", _temp["crawl"], "--delay", "0.3", "--scripts", "--login", _temp["login.txt"])).Expect(0);
        var rows = (await ActorStackProcess.RunAsync("export", _temp["crawl"], "--format", "jsonl")).Expect(0).Rows;

        Assert.Equal("ann chief", rows[0].GetProperty("title").GetString());
        Assert.DoesNotContain(Token[..16], Stored());
        Assert.InRange(_site.ShortestGap.TotalSeconds, OperatingSystem.IsLinux() ? 0.1 : 0, double.MaxValue);
    }

    [Fact]
    public async Task A_failed_login_stops_the_crawl()
    {
        ServeMembersArea();
        _site.On("/session", Reply.Html("Wrong password").WithStatus(401));
        var crawl = (await CrawlAsync("--login", _temp["login.txt"])).Expect(1);

        Assert.Contains(
            $"The login failed at line 4 (expect text Members): that is not so. The page is {_site.Url("/session")}, with status 401.",
            crawl.Errors);
        Assert.Equal(["/login", "/session"], _site.Targets);
    }

    private void ServeMembersArea()
    {
        _site.On("/login",
            Reply.Html("<form method=post action=/session><input type=hidden name=csrf value=7><input name=pw type=password></form>"))
            .On("/session", request => request.Text == $"csrf=7&pw={Password}"
                ? Reply.Redirect("/", 303).WithHeader("Set-Cookie", $"session={Password}; HttpOnly")
                : Reply.Status(401))
            .On("/robots.txt", Reply.Status(404))
            .Otherwise(request => request["Cookie"] is null
                ? Reply.Redirect("/login")
                : Reply.Html("Members only <a href='/Logout?next=/'></a><a href=/deep></a>"));
        File.WriteAllText(_temp["login.txt"],
            $"open {_site.Url("/login")}\ntype [name=pw] $SITE_PASSWORD\npress Enter\nexpect text Members\n");
    }

    private Task<Finished> CrawlAsync(params string[] flags) => ActorStackProcess.RunProgramAsync(
        ActorStackProcess.Executable, ["crawl", _site.Url(), "--out", _temp["crawl"], "--delay", "0", .. flags],
        new() { ["SITE_PASSWORD"] = Password });

    /// <summary>Every byte of the crawl folder, with the archive unpacked.</summary>
    private string Stored() => string.Concat(Directory.GetFiles(_temp["crawl"], "*", SearchOption.AllDirectories).Select(path =>
    {
        using var file = File.OpenRead(path);
        using var reader = new StreamReader(path.EndsWith(".gz", StringComparison.Ordinal)
            ? new GZipStream(file, CompressionMode.Decompress) : file, Encoding.Latin1);
        return reader.ReadToEnd();
    }));
}
