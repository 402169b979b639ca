using ActorStack.Net.Channels;
using ActorStack.Security.Loads;
using ActorStack.Security.Principals;
using ActorStack.TestKit;
using ActorStack.TestKit.Probes;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Tests.Cache;

public sealed class HttpCacheTests : NetTest
{
    private const string Fresh = "max-age=100";
    private const string Stale = "max-age=1";

    public HttpCacheTests() => Serve(Fresh);

    [Fact]
    public async Task A_permanent_redirect_to_itself_that_sets_a_cookie_is_no_loop()
    {
        var bounce = Reply.Redirect("/gate", 301).WithHeader("Set-Cookie", "in=1");
        Web.On("/gate", request => request["Cookie"] is null ? bounce : Reply.Text("in"));

        Assert.Equal("in", await TextAsync("/gate"));
    }

    [Theory]
    [InlineData(Fresh, LoadFlags.None, "cached")]
    [InlineData(Stale, LoadFlags.None, "validated")]
    [InlineData(Fresh, LoadFlags.InhibitCaching, "cached")]
    [InlineData(Stale, LoadFlags.InhibitCaching, "validated")]
    [InlineData(Fresh, LoadFlags.BypassCache, "fetched")]
    [InlineData(Fresh, LoadFlags.BypassCache | LoadFlags.FromCache, "fetched")]
    [InlineData("no-cache", LoadFlags.FromCache | LoadFlags.ValidateAlways, "cached")]
    [InlineData("no-store", LoadFlags.FromCache, "fetched")]
    [InlineData(Fresh, LoadFlags.OnlyFromCache, "cached")]
    [InlineData(Stale, LoadFlags.OnlyFromCache, "not-cached")]
    [InlineData(Stale, LoadFlags.OnlyFromCache | LoadFlags.FromCache, "cached")]
    [InlineData(Fresh, LoadFlags.ValidateAlways, "validated")]
    [InlineData(Stale, LoadFlags.ValidateNever, "cached")]
    [InlineData("no-cache", LoadFlags.ValidateNever, "validated")]
    [InlineData(Stale, LoadFlags.ValidateOncePerSession, "cached")]
    [InlineData("no-cache", LoadFlags.ValidateOncePerSession, "validated")]
    [InlineData(Fresh, LoadFlags.Anonymous, "fetched")]
    public async Task Each_flag_has_its_effect_on_a_stored_response(string control, LoadFlags flags, string expected)
    {
        Serve(control);
        await TextAsync();
        Clock.Advance(TimeSpan.FromSeconds(5));

        Assert.Equal(expected, await HowAsync(Request() with { Flags = flags }));
    }

    [Fact]
    public async Task Flags_decide_what_is_stored_and_a_new_session_validates_once()
    {
        Task RestartOnDiskAsync() => RestartAsync($"profile.folder = \"{TempPath("")}\"");
        await RestartOnDiskAsync();
        await TextAsync(Request("/?none") with { Flags = LoadFlags.InhibitCaching });
        await TextAsync(Request("/?recorded") with { Record = true });
        await TextAsync(Request("/?memory") with { Flags = LoadFlags.InhibitPersistentCaching });
        await TextAsync(Request("/?disk") with { Flags = LoadFlags.BypassCache });
        Assert.Equal("no-cache", Web.Requests[^1]["Cache-Control"]);
        Assert.Equal(
            ["fetched", "fetched", "cached"],
            [await HowAsync(Request("/?none")), await HowAsync(Request("/?recorded")), await HowAsync(Request("/?memory"))]);

        await RestartOnDiskAsync();
        Clock.Advance(TimeSpan.FromSeconds(200));
        var once = Request("/?disk") with { Flags = LoadFlags.ValidateOncePerSession };

        Assert.Equal(["fetched", "validated"], [await HowAsync(Request("/?memory")), await HowAsync(once)]);
        Clock.Advance(TimeSpan.FromSeconds(200));
        Assert.Equal("cached", await HowAsync(once));
    }

    [Fact]
    public async Task Sites_jobs_and_users_have_their_own_entries()
    {
        LoadRequest From(string page, string job = "") => Request() with
        {
            Info = LoadInfo.ForLink(WebUrl.Parse(page), ContentPolicyType.Image, attributes: new OriginAttributes(job)),
        };

        await TextAsync(From("http://www.a.test/"));

        Assert.Equal("cached", await HowAsync(From("http://shop.a.test/x")));
        Assert.Equal("fetched", await HowAsync(From("http://b.test/")));
        Assert.Equal("fetched", await HowAsync(From("http://www.a.test/", "job")));
        Assert.Equal("fetched", await HowAsync(From("http://www.a.test/") with { Headers = [new("Authorization", "me")] }));
    }

    [Fact]
    public async Task Many_loads_of_one_url_make_one_request()
    {
        var gate = new TaskCompletionSource();
        Web.On("/", Reply.Text("shared").WithHeader("Cache-Control", Fresh).After(gate.Task));

        var loads = Task.WhenAll(Enumerable.Range(0, 20).Select(_ => TextAsync()));
        await Eventually.TrueAsync(() => Web.Requests.Count > 0);
        gate.SetResult();

        Assert.Equal(("shared", 1), ((await loads).Distinct().Single(), Web.Requests.Count));
    }

    [Fact]
    public async Task A_suspended_writer_holds_a_reader_up_only_for_a_while()
    {
        var writer = Stack.NewChannel(Request());
        Web.On("/", Reply.Html("page").WithHeader("Cache-Control", Fresh));
        writer.Open(new ChannelProbe { Started = channel => channel.Suspend() });
        await Eventually.TrueAsync(() => writer.Gate.IsSuspended);

        var reader = Clock.RunUntilAsync(TextAsync(Request() with { Limits = Patient }));

        Assert.Equal(("page", 2), (await reader, Web.Requests.Count));
    }

    [Fact]
    public async Task A_body_that_broke_off_or_is_too_large_is_not_stored()
    {
        await RestartAsync("net.cache.max-entry-size = 1000");
        Web.On("/cut", Reply.Text("whole").WithHeader("Cache-Control", Fresh).BrokenAfter(2));
        Web.On("/large", Reply.Bytes(Noise(1001)).WithHeader("Cache-Control", Fresh).Chunked(100));

        await FailureAsync(Request("/cut"));
        await TextAsync("/large");

        Assert.Equal(("connection-reset", "fetched"), (await HowAsync(Request("/cut")), await HowAsync(Request("/large"))));
    }

    [Fact]
    public async Task A_permanent_redirect_is_remembered_and_still_verified_and_its_cookie_is_not_set_again()
    {
        Web.On("/old", Reply.Text("moved").WithStatus(301).WithHeader("Location", "/").WithHeader("Set-Cookie", "k=1; Max-Age=5"));
        var sink = new RedirectProbe(follows: true);
        await TextAsync("/old");
        Clock.Advance(TimeSpan.FromSeconds(5));

        Assert.Equal("cached", await HowAsync(Request("/old") with { Callbacks = new() { RedirectSinks = [sink] } }));
        Assert.Equal((1, 0), (sink.Asked.Count, Stack.Cookies.GetAll().Count));
    }

    [Theory]
    [InlineData("max-age=1, stale-if-error=60", "page")]
    [InlineData("max-age=1, stale-if-error=2", "down")]
    public async Task A_stale_response_covers_an_error_only_as_long_as_its_server_allowed(string control, string expected)
    {
        Serve(control);
        await TextAsync();
        Clock.Advance(TimeSpan.FromSeconds(5));
        Web.On("/", Reply.Text("down").WithStatus(503));

        Assert.Equal(expected, await TextAsync());
    }

    private void Serve(string control) => Web.On("/", Reply.Text("page").WithHeader("Cache-Control", control).WithRanges());

    private async Task<string> HowAsync(LoadRequest request)
    {
        var before = Web.Requests.Count;
        using var result = await Stack.FetchAsync(request);
        return result.Failure?.Code ?? (!result.IsFromCache ? "fetched" : Web.Requests.Count > before ? "validated" : "cached");
    }
}
