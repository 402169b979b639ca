using ActorStack.Core.Configuration;
using ActorStack.Net.Channels;
using ActorStack.Net.Proxies;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Tests.Proxies;

/// <summary>Decisions only: nothing here connects to the proxies or the hosts that it names.</summary>
public sealed class ProxyResolverTests : NetTest
{
    [Theory]
    [InlineData("proxy.test:3128", "http://proxy.test:3128")]
    [InlineData("HTTPS://Proxy.test/", "https://proxy.test:443")]
    [InlineData("socks5h://u:p%40@[::1]:80", "socks5h://[::1]:80")]
    [InlineData("socks://proxy.test", "socks5://proxy.test:1080")]
    [InlineData("ftp://proxy.test", null)]
    [InlineData("http://proxy.test/proxy.pac", null)]
    public void A_proxy_is_read_as_people_write_it(string text, string? expected) =>
        Assert.Equal(expected, ProxyInfo.Parse(text)?.ToString());

    [Theory]
    [InlineData("http://a.test/", "http://plain.test:1")]
    [InlineData("https://a.test/", "socks5h://all.test:2")]
    [InlineData("http://inside.test/", "direct")]
    [InlineData("http://www.inside.test./", "direct")]
    [InlineData("http://notinside.test/", "http://plain.test:1")]
    [InlineData("http://port.test:81/", "direct")]
    [InlineData("http://port.test/", "http://plain.test:1")]
    [InlineData("http://192.0.2.7/", "direct")]
    [InlineData("http://[::1]/", "direct")]
    [InlineData("data:,x", "direct")]
    public async Task The_environment_names_proxies_and_exceptions(string url, string expected)
    {
        (Variables["http_proxy"], Variables["HTTP_PROXY"], Variables["ALL_PROXY"]) =
            ("plain.test:1", "other.test:1", "socks5h://all.test:2");
        Variables["no_proxy"] = ".Inside.test, port.test:81,192.0.2.0/24,::1";
        await RestartAsync("");

        Assert.Equal(expected, await ResolveAsync(url));
    }

    [Fact]
    public async Task A_bad_variable_is_named_without_its_password()
    {
        Variables["https_proxy"] = "gopher://ann:secret@proxy.test";

        Assert.Matches(
            "^The variable https_proxy (?!.*secret)", (await Assert.ThrowsAsync<SettingsException>(() => RestartAsync(""))).Message);
    }

    [Fact]
    public async Task Filters_run_by_position_and_then_by_registration_and_failed_proxies_are_dropped_after_them()
    {
        Filter a = new("a"), b = new("b"), c = new("c");
        await Stack.Proxies.RegisterFilterAsync(a, 5);
        await Stack.Proxies.RegisterFilterAsync(b, 5);
        await Stack.Proxies.RegisterFilterAsync(c, 1);
        Assert.Equal("direct http://c:1 http://a:1 http://b:1", await ResolveAsync());

        await Stack.Proxies.RegisterFilterAsync(c, 9);
        await Stack.Proxies.UnregisterFilterAsync(a);
        Assert.Equal(("direct http://b:1 http://c:1", "direct"), (await ResolveAsync(), await ResolveAsync("about:blank")));

        await Stack.Proxies.ReportFailureAsync(b.Proxy);
        Assert.Equal("direct http://c:1", await ResolveAsync());
        Clock.Advance(b.Proxy.FailoverTimeout.Value);
        Assert.Equal("direct http://b:1 http://c:1", await ResolveAsync());
    }

    [Fact]
    public async Task A_pac_file_is_loaded_once_through_a_channel_and_only_blocking_resolution_waits_for_it()
    {
        var gate = new TaskCompletionSource();
        var proxy = Own(new FakeWeb()).Otherwise(_ => Reply.Text("proxied"));
        Web.On("/p.pac", Reply.Text(
            $"function FindProxyForURL(u, h) {{ return 'QUIC x:1; PROXY {proxy.EndPoint};SOCKS5 s ; direct'; }}").After(gate.Task));
        await RestartAsync($"net.allow-net = [], net.proxy {{ pac = \"{Web.Url("/p.pac")}\", bypass = [near.test] }}");
        using var givingUp = new CancellationTokenSource();
        var (url, fetch) = (WebUrl.Parse("http://a.test/"), TextAsync("http://a.test/"));

        var cancelled = Stack.Proxies.ResolveAsync(url, givingUp.Token).AsTask();
        await givingUp.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled);
        Assert.Equal(
            (false, true), (Stack.Proxies.TryResolve(url, out _), Stack.Proxies.TryResolve(WebUrl.Parse("http://near.test/"), out _)));
        gate.SetResult();
        Assert.Equal(
            ("proxied", $"http://{proxy.EndPoint} socks5h://s:1080 direct", 1), (await fetch, await ResolveAsync(), Web.Requests.Count));
    }

    [Fact]
    public async Task The_standard_helpers_answer_as_in_browsers()
    {
        // A Wednesday.
        Clock.SetUtcNow(new DateTimeOffset(2098, 12, 31, 23, 30, 15, TimeSpan.Zero));
        string[] truths =
        [
            "url == 'https://www.a.test:8443/' && host == 'www.a.test'", "isPlainHostName('www') && !isPlainHostName(host)",
            "dnsDomainIs(host, '.a.test') && !dnsDomainIs('www', '.a.test')",
            "localHostOrDomainIs('www', host) && !localHostOrDomainIs('ww', host)",
            "dnsDomainLevels(host) == 2", "shExpMatch(host, '*.?.(test|example)') && !shExpMatch('wwwxa', 'www.a')",
            "dnsResolve(host) == '127.0.0.1' && dnsResolve('none.invalid') === null", "isResolvable(host) && !isResolvable('none.invalid')",
            "(() => { try { return dnsResolve('b.test') } catch { return false } })()", "convert_addr('1.2.3.4') == 0x01020304",
            "isInNet(host, '127.0.0.0', '255.0.0.0') && !isInNet('198.51.100.1', '198.51.101.0', '255.255.255.0')",
            "isInNetEx('2001:db8::1', '2001:db8::/32') && dnsResolveEx(host) == '127.0.0.1'", "/^[0-9.]+$/.test(myIpAddress())",
            "weekdayRange('WED', 'GMT') && weekdayRange('SAT', 'THU', 'GMT') && !weekdayRange('THU', 'TUE', 'GMT')",
            "timeRange(23, 'GMT') && timeRange(22, 2, 'GMT') && timeRange(23, 0, 23, 30, 'GMT')",
            "!timeRange(23, 30, 16, 23, 59, 0, 'GMT')",
            "dateRange(31, 'GMT') && dateRange('NOV', 'FEB', 'GMT')",
            "dateRange(1, 'JUN', 2098, 1, 'JAN', 2099, 'GMT') && !dateRange(2097, 'GMT')",
            "typeof System == 'undefined' && typeof importNamespace == 'undefined'",
        ];
        await UsePacAsync(
            string.Concat(truths.Select((truth, index) => $"if (!({truth})) return 'PROXY untrue:{index}';\n")) + "return 'DIRECT';");

        Assert.Equal("direct", await ResolveAsync("https://ann:secret@www.a.test:8443/path?query"));
    }

    [Theory]
    [InlineData("while (true) {}", "")]
    [InlineData("return FindProxyForURL(url, host);", "")]
    [InlineData("for (let s = 'x'; ; s += s) s.indexOf('y');", "")]
    [InlineData("for (let n = 0; ; n++) dnsResolve(n + '.test');", "more than 16 names")]
    [InlineData("throw new Error('broken');", "broken")]
    [InlineData("return;", "neither a proxy nor DIRECT")]
    [InlineData("}{(", "")]
    public async Task A_script_that_fails_or_runs_away_fails_the_load_and_does_not_go_direct(string body, string reason)
    {
        await UsePacAsync(body, reason.Length == 0 ? "200 ms" : "1 m");

        var failure = await FailureAsync(Request());

        Assert.Equal((LoadError.ProxyFailed, 0), (failure.Error, Web.Connections));
        Assert.Matches($"^The PAC script failed.*{reason}", failure.Reason);
    }

    [Fact]
    public async Task A_script_may_say_null_for_direct_and_be_stopped_for_any_number_of_names()
    {
        await UsePacAsync("return isResolvable(host) ? null : 'PROXY p:1';");

        for (var n = 0; n < 300; n++)
        {
            Assert.Equal("direct", await ResolveAsync($"http://host{n}.test/"));
        }
    }

    [Theory]
    [InlineData("if (", "dnsDomainIs(host, '.{0}.test') || ", "true) return 'PROXY p:1';")]
    [InlineData("", "if (host == '{0}.test') return 'DIRECT'; else ", "return 'PROXY p:1';")]
    public async Task A_generated_script_may_chain_thousands_of_rules(string start, string rule, string end)
    {
        await UsePacAsync(start + string.Concat(Enumerable.Range(0, 3000).Select(n => rule.Replace("{0}", $"{n}"))) + end);

        Assert.Equal("http://p:1", await ResolveAsync());
    }

    [Fact]
    public void Flattening_chains_changes_nothing_that_a_script_does()
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            var calls = 0;
            var script = $"var log = []; function f(n, r) {{ log.push(n); return r }}\nfor (var i = 0; i < 2; i++) {Choice(1)}\nlog.join()";

            var flattened = ScriptChains.Flatten(script);

            Assert.Equal(new Jint.Engine().Evaluate(script).ToString(), new Jint.Engine().Evaluate(flattened).ToString());

            string Any(params string[] choices) => choices[random.Next(choices.Length)];

            string Call() => string.Format(null, Any("f({0}, {1})", "(f({0}, {1}))"), calls++, random.Next(25) == 0 ? 1 : 0);

            string Chain() => string.Join(" || ", Enumerable.Range(0, 40).Select(_ => Call() + Any("", "", $" && {Call()}")));

            string Step(int depth) => depth > 0 && random.Next(20) == 0
                ? $"{Choice(depth - 1)} else;"
                : Any($"{Call()} // why\n", $"{{ {Call()} }}", "break;", "continue\n", $"{Chain()}\n");

            string Choice(int depth) => string.Join(
                " else /* else */ ", Enumerable.Range(0, 35).Select(n => $"if({(n == 30 ? Chain() : Call())}){Step(depth)}"));
        }
    }

    [Fact]
    public async Task A_pac_file_that_cannot_be_loaded_fails_loads_until_it_can()
    {
        await RestartAsync($"net.proxy.pac = \"{Web.Url("/p.pac")}\"");
        Assert.Equal("The PAC file could not be loaded: The server answered 404.", (await FailureAsync(Request())).Reason);

        Web.On("/p.pac", Reply.Text("function FindProxyForURL() { return 'DIRECT' }"));
        Clock.Advance(TimeSpan.FromSeconds(10));

        Assert.Equal("direct", await ResolveAsync());
    }

    private Task UsePacAsync(string body, string timeout = "1 m")
    {
        File.WriteAllText(TempPath("proxy #1.pac"), $"function FindProxyForURL(url, host) {{\n{body}\n}}", System.Text.Encoding.Unicode);
        return RestartAsync($"net.proxy {{ pac = \"{TempPath("proxy #1.pac")}\", pac-timeout = {timeout} }}");
    }

    private async Task<string> ResolveAsync(string url = "http://a.test/") =>
        string.Join(' ', await Stack.Proxies.ResolveAsync(WebUrl.Parse(url)));

    private sealed class Filter(string host) : IProxyFilter
    {
        public ProxyInfo Proxy { get; } = new(ProxyType.Http, host, 1) { FailoverTimeout = TimeSpan.FromSeconds(7) };

        public IReadOnlyList<ProxyInfo> Apply(WebUrl url, IReadOnlyList<ProxyInfo> proxies) => [.. proxies, Proxy];
    }
}
