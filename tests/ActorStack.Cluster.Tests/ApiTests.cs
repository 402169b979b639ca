using System.IO.Compression;
using System.Net;
using System.Text.Json;
using ActorStack.Core;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;

namespace ActorStack.Cluster.Tests;

public sealed class ApiTests : LoneServer
{
    [Fact]
    public async Task A_job_runs_and_its_results_bodies_pictures_and_exports_can_be_had()
    {
        const string Page = "<title>Home</title><script>alert(1)</script><a href=/a>a</a><a href=/B%25_>b</a><a href=http://other.test/>c</a>";
        Site.On("/", Reply.Html(Page));

        var job = await Api.SubmitAsync(new { seeds = new[] { Site.Url() }, screenshots = true });
        var events = await Api.Http.GetStringAsync($"{job}/events");

        Assert.Matches("(?s)event: end\ndata: .*\"state\":\"finished\".*\"fetched\":3", events);
        var first = await Api.GetAsync($"{job}/results?limit=3");
        var rest = await Api.GetAsync($"{job}/results?after={first.GetProperty("next")}");
        Assert.Equal((3, 1, JsonValueKind.Null),
            (first.GetProperty("results").GetArrayLength(), rest.GetProperty("results").GetArrayLength(), rest.GetProperty("next").ValueKind));
        Assert.Equal(1, (await Api.GetAsync($"{job}/results?search=b%25&outcome=fetched")).GetProperty("results").GetArrayLength());
        Assert.Equal("only-host:1", await Api.ReasonsAsync(job));

        using var body = await Api.Http.GetAsync($"{job}/body?url={Site.Url()}");
        Assert.Equal((Page, "application/octet-stream", "attachment"), (await body.Content.ReadAsStringAsync(),
            body.Content.Headers.ContentType.MediaType, body.Content.Headers.ContentDisposition.DispositionType));
        Assert.Contains("sandbox", body.Headers.GetValues("Content-Security-Policy").Single());
        Assert.Equal("PNG"u8.ToArray(), (await Api.Http.GetByteArrayAsync($"{job}/{first.GetProperty("results")[0].GetProperty("screenshot")}"))[1..4]);
        Assert.Equal(4, (await Api.Http.GetStringAsync($"{job}/export?format=jsonl")).Count('\n'));
        Assert.Contains(new ZipArchive(await Api.Http.GetStreamAsync($"{job}/export?format=wacz")).Entries, entry => entry.Name == "datapackage.json");
        Assert.Single(new ZipArchive(await Api.Http.GetStreamAsync($"{job}/export?format=markdown")).Entries);
        Assert.Matches(@"actorstack_urls_total\{.*outcome=""fetched""", await Api.Http.GetStringAsync("/metrics"));
    }

    [Fact]
    public async Task A_running_job_takes_pauses_seeds_exclusions_and_permissions_and_outlives_a_restart()
    {
        Site.On("/", Reply.Links("/slow")).On("/slow", request => request.Earlier < 2 ? Reply.Never() : Reply.Html("<a href=/no></a><img src=i.png>"));
        var job = await Api.SubmitAsync(new { seeds = new[] { Site.Url() } });
        await Eventually.TrueAsync(() => Site.Count("/slow") == 1);
        Assert.Equal(1, (await Api.GetAsync($"{job}/hosts"))[0].GetProperty("queued").GetInt32());
        await Api.CallAsync("DELETE", job, expected: 409);

        await RestartAsync(Settings);
        await Eventually.TrueAsync(() => Site.Count("/slow") == 2);
        await Api.CallAsync("POST", $"{job}/pause");
        await Eventually.TrueAsync(() => Site.OpenConnections == 0);
        await Api.CallAsync("POST", $"{job}/seeds", new { seeds = new[] { Site.Url("/more") } });
        await Api.CallAsync("POST", $"{job}/exclusions", new { patterns = new[] { "/no$" } });
        await Api.CallAsync("PUT", "permissions", new { host = "127.0.0.1", type = "image", action = "deny" });
        Assert.Equal(0, Site.Count("/more"));
        await Api.CallAsync("POST", $"{job}/resume");

        Assert.Equal(3, (await Api.FinishedAsync(job)).GetProperty("fetched").GetInt32());
        Assert.Equal("exclude:1 permission:1", await Api.ReasonsAsync(job));
        await Api.CallAsync("DELETE", "permissions?host=127.0.0.1&type=image");
        Assert.Equal(0, (await Api.GetAsync("permissions")).GetArrayLength());
    }

    [Fact]
    public async Task Two_jobs_share_a_hosts_pace_and_not_their_cookies_and_a_cancelled_one_can_be_deleted()
    {
        Site.Otherwise(request => Reply.Links(request.Target + "x"));
        object Job(string path, params object[] cookies) =>
            new { id = path, seeds = new[] { Site.Url("/" + path) }, delay = 0.1, session = new { cookies } };
        string[] jobs = [await Api.SubmitAsync(Job("a", new { name = "k", value = "1", domain = "127.0.0.1" })), await Api.SubmitAsync(Job("b"))];
        await Api.CallAsync("POST", "jobs", Job("a"), expected: 200);

        await Eventually.TrueAsync(() => Site.Count("/axxx") + Site.Count("/bxxx") == 2);
        await Task.WhenAll(jobs.Select(job => Api.CallAsync("POST", $"{job}/cancel")));

        Assert.InRange(Site.ShortestGap.TotalSeconds, OperatingSystem.IsLinux() ? 0.08 : 0, double.MaxValue);
        Assert.Equal(["a k=1", "b "], Site.Requests.Where(request => request.Target != "/robots.txt")
            .Select(request => $"{request.Target[1]} {request["Cookie"]}").Distinct().Order());
        await Api.CallAsync("POST", "jobs/a/resume", expected: 409);
        await Eventually.TrueAsync(() => Api.Http.DeleteAsync("jobs/a").Result.IsSuccessStatusCode);
        Assert.Equal(["b"], Directory.GetDirectories(Temp["data/jobs"]).Select(Path.GetFileName));
        Assert.Equal(1, (await Api.GetAsync("jobs")).GetProperty("jobs").GetArrayLength());
    }

    [Fact]
    public async Task A_renewed_cookie_outlasts_a_pause_and_not_the_deletion_of_its_job()
    {
        Site.On("/", Reply.Links("/slow").WithHeader("Set-Cookie", "k=renewed"))
            .On("/slow", request => request.Earlier == 0 ? Reply.Never() : Reply.Html(""));
        var session = new { cookies = new[] { new { name = "k", value = "given", domain = "127.0.0.1" } } };
        var job = await Api.SubmitAsync(new { id = "a", seeds = new[] { Site.Url() }, session });
        await Eventually.TrueAsync(() => Site.Count("/slow") == 1);
        await Api.CallAsync("POST", $"{job}/pause");
        await Eventually.TrueAsync(() => Site.OpenConnections == 0);
        await Api.CallAsync("POST", $"{job}/resume");
        await Api.FinishedAsync(job);
        await Eventually.TrueAsync(() => Api.Http.DeleteAsync(job).Result.IsSuccessStatusCode);
        await Api.FinishedAsync(await Api.SubmitAsync(new { id = "a", seeds = new[] { Site.Url("/new") } }));

        Assert.Equal(
            ["k=given", "k=renewed", "k=renewed", null],
            Site.Requests.Where(request => request.Target != "/robots.txt").Select(request => request["Cookie"]));
    }

    [Fact]
    public async Task Jobs_come_in_pages_and_the_events_of_a_deleted_one_end()
    {
        foreach (var id in new[] { "a", "b", "c" })
        {
            await Api.SubmitAsync(new { id, seeds = new[] { Site.Url() }, paused = true });
        }

        var first = await Api.GetAsync("jobs?limit=2");
        using var events = await Api.Http.GetAsync("jobs/c/events", HttpCompletionOption.ResponseHeadersRead);
        await Api.CallAsync("DELETE", "jobs/c");
        var rest = await Api.GetAsync($"jobs?after={first.GetProperty("next")}");

        Assert.Equal(("c b", "a", JsonValueKind.Null), (Ids(first), Ids(rest), rest.GetProperty("next").ValueKind));
        Assert.Contains("\"state\":\"paused\"", await events.Content.ReadAsStringAsync());
        Assert.Equal(0, Site.Connections);
        await Api.CallAsync("GET", "jobs?limit=0", expected: 400);

        static string Ids(JsonElement page) => string.Join(' ', page.GetProperty("jobs").EnumerateArray().Select(job => job.GetProperty("id")));
    }

    [Fact]
    public async Task The_body_of_the_longest_url_can_be_asked_for()
    {
        var url = Site.Url("/?" + string.Concat(Enumerable.Repeat("=&", 4000)));
        Site.Otherwise(_ => Reply.Text("found"));
        var job = await Api.SubmitAsync(new { seeds = new[] { url } });
        await Api.FinishedAsync(job);

        Assert.Equal("found", await Api.Http.GetStringAsync($"{job}/body?url={Uri.EscapeDataString(url)}"));
    }

    [Fact]
    public async Task Every_documented_route_needs_the_token()
    {
        var paths = (await Api.GetAsync("/openapi.json")).GetProperty("paths").EnumerateObject().ToList();
        var routes = paths.SelectMany(path => path.Value.EnumerateObject()
            .Select(method => (method.Name, path.Name.Replace("{number}", "1", StringComparison.Ordinal))));
        Api.Http.DefaultRequestHeaders.Authorization = new("Bearer", "wrong");

        Assert.True(paths.Count > 15);
        foreach (var (method, path) in routes.Append(("get", "/metrics")).Append(("get", "/openapi.json")))
        {
            await Api.CallAsync(method.ToUpperInvariant(), path, expected: 401);
        }

        Assert.Equal("alive ready", $"{await Api.Http.GetStringAsync("/health")} {await Api.Http.GetStringAsync("/ready")}");
    }

    [Theory]
    [InlineData("""{"seeds": []}""", "at least one")]
    [InlineData("""{"seeds": ["file:///etc/hostname"]}""", "not an http")]
    [InlineData("""{"seeds": ["a.test"], "dept": 1}""", "dept")]
    [InlineData("""{"seeds": ["a.test"], "perHost": 0}""", "crawl.per-host")]
    [InlineData("""{"seeds": ["a.test"], "id": "../x"}""", "id must")]
    [InlineData("""{"seeds": ["a.test"], "settings": {"net.cookies.files": ["/etc/hostname"]}}""", "cannot set")]
    [InlineData("""{"seeds": ["a.test"], "settings": {"net.allow-net": ["0.0.0.0/0"]}}""", "cannot set")]
    [InlineData("""{"seeds": [null]}""", "not a URL")]
    [InlineData("""{"seeds": ["a.test"], "paused": true, "depth": -1}""", "crawl.depth")]
    [InlineData("""{"seeds": ["a.test"], "pageScript": "if ("}""", "pageScript cannot be parsed")]
    [InlineData("""{"seeds": ["a.test"], "session": {"cookies": [{"name": "a", "value": ";", "domain": "a.test"}]}}""", "semicolons")]
    [InlineData("""{"seeds": ["a.test"], "session": {"storage": [{"origin": "a.test", "key": "", "value": ""}]}}""", "not an origin")]
    [InlineData("""{}""", "seeds")]
    public async Task A_bad_job_is_refused_with_its_cause(string json, string cause)
    {
        Assert.Contains(cause, (await Api.CallAsync("POST", "jobs", JsonElement.Parse(json), 400)).GetProperty("detail").GetString());
        Assert.Equal(0, (await Api.GetAsync("jobs")).GetProperty("jobs").GetArrayLength());
    }

    [Fact]
    public async Task One_url_is_loaded_or_painted_at_once()
    {
        Site.On("/", Reply.Html("hello"));

        var fetched = await Api.CallAsync("POST", "fetch", new { url = Site.Url() });
        using var picture = await Api.Http.PostAsync("render", System.Net.Http.Json.JsonContent.Create(new { url = Site.Url(), width = 77, height = 55 }));

        Assert.Equal("hello"u8.ToArray(), fetched.GetProperty("body").GetBytesFromBase64());
        Assert.Equal(77, SkiaSharp.SKBitmap.DecodeBounds(await picture.Content.ReadAsByteArrayAsync()).Width);
    }

    [Fact]
    public async Task Without_allow_net_nothing_from_the_api_reaches_a_private_address()
    {
        await RestartAsync(Settings.With("net.allow-net", []));

        var job = await Api.SubmitAsync(new { seeds = new[] { Site.Url() } });
        await Api.FinishedAsync(job);
        await Api.CallAsync("PUT", "permissions", new { host = "127.0.0.1", type = "private-network", action = "allow" }, 403);
        await Api.CallAsync("DELETE", "permissions?host=127.0.0.1&type=private-network", expected: 403);
        await Api.CallAsync("POST", "render", new { url = Site.Url() }, 422);

        Assert.Equal("private-address", (await Api.CallAsync("POST", "fetch", new { url = Site.Url() })).GetProperty("reason").GetString());
        Assert.Equal(("private-address:1", 0), (await Api.ReasonsAsync(job), Site.Connections));
    }

    [Fact]
    public async Task A_folder_or_port_in_use_is_named()
    {
        var taken = Settings.With("server.data", Temp["other"]).With("server.listen", Site.EndPoint.ToString());

        Assert.Contains("in use", (await Assert.ThrowsAsync<ActorStackException>(() => CrawlServer.StartAsync(Settings))).Message);
        Assert.Contains("Cannot listen", (await Assert.ThrowsAsync<ActorStackException>(() => CrawlServer.StartAsync(taken))).Message);
    }

    [Fact]
    public async Task Crawl_on_a_server_over_https_outlasts_its_restart_and_leaves_an_ordinary_folder()
    {
        var authority = new TestCa();
        using var certificate = authority.Issue(IPAddress.Loopback.ToString());
        authority.WritePem(Temp["ca.pem"]);
        await File.WriteAllTextAsync(Temp["tls.pem"], certificate.ExportCertificatePem() + "\n" + KeyOf(certificate));
        var settings = Settings.With("server.tls-certificate", Temp["tls.pem"]).With("server.listen", $"127.0.0.1:{FreePort.Take()}");
        await RestartAsync(settings);
        Site.On("/", Reply.Links("/a", "/deep")).On("/a", request => request.Earlier == 0 ? Reply.Never() : Reply.Links("/b"));
        string[] command =
        [
            "crawl", Site.Url(), "--out", Temp["c"], "--depth", "1", "--screenshots",
            "--server", Server.Url, "--token-file", Server.TokenFile, "--ca-file", Temp["ca.pem"],
        ];

        using var crawl = ActorStackProcess.Start(command);
        await Eventually.TrueAsync(() => Site.Count("/a") == 1);
        await RestartAsync(settings);

        Assert.Contains("3 fetched, 1 skipped", (await crawl.FinishAsync()).Expect(0).Errors);
        (await ActorStackProcess.RunAsync(command)).Expect(0);
        Assert.Equal((4, 2, 1), (ArchiveCheck.EachOnce(Temp["c"]).Count, Directory.GetFiles(Temp["c/screenshots"]).Length, Site.Count("/")));
        Assert.Equal(4, (await ActorStackProcess.RunAsync("export", Temp["c"], "--format", "jsonl")).Expect(0).Rows.Count);
        Assert.Contains("--depth 1", (await ActorStackProcess.RunAsync("why", Temp["c"], Site.Url("/b"))).Expect(0).Output);
    }

    private static string KeyOf(System.Security.Cryptography.X509Certificates.X509Certificate2 certificate) =>
        System.Security.Cryptography.X509Certificates.ECDsaCertificateExtensions.GetECDsaPrivateKey(certificate).ExportPkcs8PrivateKeyPem();
}
