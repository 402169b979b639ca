using ActorStack.Net.Channels;
using ActorStack.Net.Cookies;
using ActorStack.Security.Loads;
using ActorStack.Security.Principals;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Tests.Cookies;

public sealed class CookieJarTests : NetTest
{
    private static readonly OriginAttributes Jar = OriginAttributes.Default;

    public CookieJarTests() => Web.On("/", request => Reply.Text(request["Cookie"] ?? ""));

    [Fact]
    public async Task A_supplied_domain_may_be_spelt_as_a_browser_shows_it()
    {
        await Stack.Cookies.AddAsync([new StoredCookie("id", "1", ".A.test")]);

        Assert.Equal("id=1", await TextAsync(Web.Url("/", "www.a.test")));
    }

    [Theory]
    [InlineData(-400)]
    [InlineData(400)]
    public async Task Expires_is_read_by_the_clock_of_the_server(int daysOff)
    {
        var serverNow = Clock.GetUtcNow().AddDays(daysOff);
        Web.On("/set", Reply.Text("").WithHeader("Date", $"{serverNow:r}")
            .WithHeader("Set-Cookie", $"id=1; Expires={serverNow.AddHours(1):r}"));

        await TextAsync("/set");

        Assert.Equal(Clock.GetUtcNow().AddHours(1), Stack.Cookies.GetAll().Single().Expires);
    }

    [Fact]
    public async Task A_stack_that_has_ended_says_so_and_does_not_hang()
    {
        await Stack.DisposeAsync();

        await Assert.ThrowsAsync<ObjectDisposedException>(() => Stack.Cookies.AddAsync([new StoredCookie("id", "1", "a.test")]));
    }

    [Theory]
    [InlineData("https://a.shop.co.uk/", "k=1; Domain=shop.co.uk", "https://b.shop.co.uk/", true)]
    [InlineData("https://a.shop.co.uk/", "k=1; Domain=co.uk", "https://a.shop.co.uk/", false)]
    [InlineData("https://me.github.io/", "k=1; Domain=github.io", "https://you.github.io/", false)]
    [InlineData("https://github.io/", "k=1; Domain=github.io", "https://github.io/", true)]
    [InlineData("https://github.io/", "k=1; Domain=github.io", "https://me.github.io/", false)]
    [InlineData("http://192.0.2.1/", "k=1; Domain=192.0.2.1", "http://192.0.2.1/", true)]
    [InlineData("http://192.0.2.1/", "k=1; Domain=2.1", "http://192.0.2.1/", false)]
    [InlineData("http://intranet/", "k=1; Domain=intranet", "http://intranet:8080/", true)]
    [InlineData("http://a.test/", "k=1; Secure", "https://a.test/", false)]
    [InlineData("https://a.test/", "k=1; Secure", "http://a.test/", false)]
    [InlineData("http://127.0.0.1/", "k=1; Secure", "http://127.0.0.1/", true)]
    [InlineData("https://a.test/", "k=1; SameSite=None", "https://a.test/", false)]
    [InlineData("https://a.test/", "__Secure-k=1", "https://a.test/", false)]
    [InlineData("https://a.test/", "__secure-k=1; Secure", "https://a.test/", true)]
    [InlineData("https://a.test/", "__Host-k=1; Secure; Path=/", "https://a.test/", true)]
    [InlineData("https://a.test/", "__HOST-k=1; Secure", "https://a.test/", false)]
    [InlineData("https://a.test/", "__Host-k=1; Secure; Path=/; Domain=a.test", "https://a.test/", false)]
    [InlineData("https://a.test/", "__Http-k=1; Secure", "https://a.test/", false)]
    [InlineData("https://a.test/", "__Host-k; Secure; Path=/", "https://a.test/", false)]
    public async Task Suffixes_secure_and_prefixes_decide_who_sets_and_gets_a_cookie(string from, string header, string to, bool isSent)
    {
        await SetAsync(from, header);

        Assert.Equal(isSent, Sent(to).Length > 0);
    }

    [Theory]
    [InlineData(true, false, "POST", "none lax strict default")]
    [InlineData(false, true, "GET", "none lax default")]
    [InlineData(false, true, "POST", "none")]
    [InlineData(false, false, "GET", "none")]
    public async Task Same_site_decides_what_goes_with_a_request(bool isSameSite, bool isTopLevel, string method, string expected)
    {
        await SetAsync(
            "https://a.test/", "none=; SameSite=None; Secure", "lax=; SameSite=lax", "strict=; SameSite=STRICT", "default=; SameSite=x");

        var sent = Stack.Cookies.Select(new CookieRequest(WebUrl.Parse("https://a.test/"), isSameSite, isTopLevel, method), Jar);

        Assert.Equal(expected, string.Join(' ', sent.Select(cookie => cookie.Name)));
    }

    [Fact]
    public async Task An_image_on_another_site_neither_gets_nor_sets_a_lax_cookie()
    {
        Web.On("/set", Reply.Text("").WithHeader("Set-Cookie", "k=1"));
        var image = LoadInfo.ForLink(WebUrl.Parse(Web.Url("/", "page.test")), ContentPolicyType.Image);

        await TextAsync(Request("/set") with { Info = image });
        Assert.Equal("", await TextAsync());
        await TextAsync("/set");

        Assert.Equal(("", "k=1"), (await TextAsync(Request() with { Info = image }), await TextAsync()));
    }

    [Fact]
    public async Task An_insecure_page_cannot_shadow_a_secure_cookie()
    {
        await SetAsync("https://a.test/", "k=safe; Secure");

        await SetAsync("http://www.a.test/", "k=forged; Domain=a.test; Path=/deep", "other=1; Domain=a.test");

        Assert.Equal("k=safe; other=1", Sent("https://a.test/deep"));
    }

    [Fact]
    public async Task Cookies_expire_and_are_bounded_in_size_for_a_site_and_in_all()
    {
        await RestartAsync("net.cookies { max-per-site = 3, max-total = 10 }");

        await SetAsync("https://a.test/", "safe=1; Secure", "a=1", "b=1", "c=1; Max-Age=10", $"big={new string('x', 4094)}");
        Assert.Equal("safe=1; b=1; c=1", Sent("https://a.test/"));
        Clock.Advance(TimeSpan.FromSeconds(10));
        Assert.Equal("safe=1; b=1", Sent("https://a.test/"));
        for (var site = 0; site < 30; site++)
        {
            Clock.Advance(TimeSpan.FromSeconds(1));
            await SetAsync($"https://s{site}.test/", "k=1");
        }

        Assert.InRange(Stack.Cookies.GetAll().Count, 9, 10);
        Assert.Equal("k=1", Sent("https://s29.test/"));
    }

    [Fact]
    public async Task A_load_says_whether_it_changed_a_cookie_and_jobs_and_anonymous_loads_stay_apart()
    {
        Web.On("/set", Reply.Redirect("/").WithHeader("Set-Cookie", "k=\u00e9; Max-Age=100"));
        using var anonymous = await Stack.FetchAsync(Request("/set") with { Flags = LoadFlags.Anonymous });
        using var first = await FetchAsync("/set");
        Clock.Advance(TimeSpan.FromSeconds(1));
        using var again = await FetchAsync("/set");

        Assert.Equal(
            (false, true, false, "k=\u00e9"),
            (anonymous.ChangedCookies, first.ChangedCookies, again.ChangedCookies, Web.Requests[^1]["Cookie"]));
        Assert.Equal("", await TextAsync(Request() with { Flags = LoadFlags.Anonymous }));
        Assert.Equal("", await TextAsync(Request() with { Info = LoadInfo.ForOperator(attributes: new OriginAttributes("other")) }));
    }

    [Theory]
    [InlineData("secret", "renewed")]
    [InlineData("newer", "newer")]
    public async Task Changes_restore_a_jar_without_holding_what_the_user_supplied(string suppliedLater, string expected)
    {
        await Stack.Cookies.AddAsync([new("id", "secret", "a.test"), new("id", "secret", "c.test")]);
        await SetAsync("https://a.test/", "id=renewed", "k=1");
        await SetAsync("https://b.test/", "k=1");
        var first = Stack.Cookies.GetChanges();
        await SetAsync("https://b.test/", "k=; Max-Age=0");
        var second = Stack.Cookies.GetChanges(first.Version);
        Assert.Equal(["b.test"], second.Sites.Keys);
        Assert.Empty(Stack.Cookies.GetChanges(second.Version).Sites);
        Assert.DoesNotContain("secret", string.Concat(first.Sites.Values));

        await RestartAsync("");
        await Stack.Cookies.AddAsync([new("id", suppliedLater, "a.test")]);
        await Stack.Cookies.RestoreAsync([first.Sites["a.test"], second.Sites["b.test"]]);

        Assert.Equal(($"id={expected}; k=1", ""), (Sent("https://a.test/"), Sent("https://b.test/")));
        Assert.NotNull(Stack.Cookies.GetAll()[0].SuppliedHash);
        await Assert.ThrowsAsync<Core.ActorStackException>(() => Stack.Cookies.RestoreAsync(["{\"version\":2,\"cookies\":[]}"]));
    }

    private Task<bool> SetAsync(string url, params string[] headers) =>
        Stack.Cookies.ReceiveAsync(headers, new CookieRequest(WebUrl.Parse(url)), Jar);

    private string Sent(string url) => CookieJar.Format(Stack.Cookies.Select(new CookieRequest(WebUrl.Parse(url)), Jar));
}
