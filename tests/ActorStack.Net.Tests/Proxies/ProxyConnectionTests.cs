using ActorStack.Net.Channels;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;

namespace ActorStack.Net.Tests.Proxies;

public sealed class ProxyConnectionTests : NetTest
{
    public ProxyConnectionTests() => Web.On("/", Reply.Text("site"));

    [Theory]
    [InlineData("http")]
    [InlineData("socks5")]
    [InlineData("socks5h")]
    public async Task Real_proxies_carry_http_and_https_with_the_right_password_and_nothing_without(string scheme)
    {
        var proxy = Own(
            await (scheme == "http" ? RealProxy.StartTinyproxyAsync(TempPath("proxy.conf")) : RealProxy.StartMicrosocksAsync()));
        var secure = SecureWeb().On("/", Reply.Text("secure"));
        await UseAsync($"{scheme}://ann:secret@127.0.0.1:{proxy.Port}");

        using var plain = await Stack.FetchAsync(Request() with { Record = true });

        Assert.Equal(("site", "secure", proxy.Port), (plain.ReadText(), await TextAsync(secure.Url()), plain.Connection.Proxy.Port));
        Assert.Matches("^GET / HTTP/1.1\r\n(?!(?s:.*)Proxy)", Latin1(plain.Exchange.RequestHead));
        Assert.All(Web.Requests.Concat(secure.Requests), request => Assert.Null(request["Proxy-Authorization"]));
        Assert.Equal(LoadError.ConnectFailed, (await FailureAsync(Request($"https://127.0.0.1:{DeadPort}/"))).Error);

        await UseAsync($"{scheme}://127.0.0.1:{proxy.Port}");
        Assert.Contains("asks for a user name", (await FailureAsync(Request())).Reason);
        await UseAsync($"{scheme}://ann:wrong@127.0.0.1:{proxy.Port}");
        Assert.Contains("did not accept", (await FailureAsync(Request(secure.Url()))).Reason);
        Assert.Equal(2, Web.Requests.Count + secure.Requests.Count);
    }

    [Theory]
    [InlineData("http", "http a.test, connect a.test")]
    [InlineData("socks4", "socks4 127.0.0.1, socks4 127.0.0.1")]
    [InlineData("socks4a", "socks4 a.test, socks4 a.test")]
    [InlineData("socks5", "socks5 127.0.0.1, socks5 127.0.0.1")]
    [InlineData("socks5h", "socks5 a.test, socks5 a.test")]
    public async Task Each_kind_of_proxy_is_given_the_name_or_the_address_and_the_credentials(string scheme, string expected)
    {
        var (proxy, secure) = (Own(new FakeProxy("ann", "p@ss:w\u00f6rd")), SecureWeb("a.test").On("/", Reply.Text("secure")));
        await UseAsync(proxy.Url(scheme));

        Assert.Equal(("site", "secure"), (await TextAsync(Web.Url("/", "a.test")), await TextAsync(secure.Url("/", "a.test"))));

        Assert.Equal(expected, string.Join(", ", proxy.Connections.Select(asked => $"{asked.Protocol} {asked.Host}")));
        Assert.Equal(scheme is "socks4" or "socks5", LookedUp.Contains("a.test"));
        Assert.Equal(LoadError.ConnectFailed, (await FailureAsync(Request($"https://a.test:{DeadPort}/"))).Error);
        await UseAsync($"{scheme}://bob:wrong@127.0.0.1:{proxy.Port}");
        Assert.Contains("did not accept", (await FailureAsync(Request())).Reason);
    }

    [Fact]
    public async Task A_proxy_can_itself_be_reached_over_tls()
    {
        await UseAsync(SecureWeb().Otherwise(request => Reply.Text(request.Target)).Url());

        Assert.Equal("http://a.test/x?y", await TextAsync("http://user:word@a.test/x?y#z"));
    }

    [Fact]
    public async Task A_dead_proxy_is_failed_over_passed_over_and_later_tried_again()
    {
        var (flaky, spare) = (Own(new FakeProxy { IsDown = true }), Proxy("spare"));
        await UseAsync($"127.0.0.1:{DeadPort}", flaky.Url("socks5"), flaky.Url(), spare.Url());

        Assert.Equal("spare", await TextAsync());
        flaky.IsDown = false;
        Assert.Equal("spare", await TextAsync());
        Clock.Advance(TimeSpan.FromMinutes(5));

        Assert.Equal(("site", "socks5"), (await TextAsync(), flaky.Connections.Single().Protocol));
    }

    [Fact]
    public async Task A_proxy_that_never_answers_is_failed_over_after_the_time_out()
    {
        var silent = Own(new FakeWeb()).Otherwise(_ => Reply.Never());
        var secure = SecureWeb().On("/", Reply.Text("secure"));
        await UseAsync(silent.Url(), "direct");
        var fetch = TextAsync(secure.Url());
        await Eventually.TrueAsync(() => silent.Requests.Count == 1);

        Clock.Advance(Stack.Limits.ConnectTimeout);

        Assert.Equal(("secure", "CONNECT"), (await fetch, silent.Requests[0].Method));
    }

    [Fact]
    public async Task With_every_proxy_dead_a_load_goes_direct_only_if_told_to()
    {
        var dead = $"socks5://127.0.0.1:{DeadPort}";
        await UseAsync(dead);

        Assert.Equal(
            (LoadError.ProxyFailed, LoadError.ProxyFailed, 0),
            ((await FailureAsync(Request())).Error, (await FailureAsync(Request())).Error, Web.Connections));
        await RestartAsync($"net.proxy {{ servers = [\"{dead}\"], fall-back-to-direct = on }}");
        Assert.Equal("site", await TextAsync());
    }

    [Fact]
    public async Task Rotation_takes_the_proxies_in_turn()
    {
        await RestartAsync($"net.proxy {{ servers = [\"{Proxy("a").Url()}\", \"{Proxy("b").Url()}\", direct], rotate = on }}");

        Assert.Equal(["a", "b", "a", "b"], [await TextAsync(), await TextAsync(), await TextAsync(), await TextAsync()]);
    }

    [Fact]
    public async Task Behind_a_proxy_the_guard_sees_literal_addresses_and_names_resolved_here_but_no_others()
    {
        var proxy = Proxy("proxied");
        await RestartAsync($"net.allow-net = [], net.proxy.servers = [\"{proxy.Url()}\"]");

        Assert.Equal("private-address", (await FailureAsync(Request())).Code);
        Assert.Equal("proxied", await TextAsync(Web.Url("/", "a.test")));
        Assert.Empty(LookedUp);
        await RestartAsync($"net.allow-net = [], net.proxy.servers = [\"socks5://{proxy.EndPoint}\"]");
        Assert.Equal("private-address", (await FailureAsync(Request(Web.Url("/", "a.test")))).Code);
    }

    private FakeWeb Proxy(string answer) => Own(new FakeWeb()).Otherwise(_ => Reply.Text(answer));

    private Task UseAsync(params string[] proxies) => RestartAsync($"net.proxy.servers = [\"{string.Join("\", \"", proxies)}\"]");
}
