using System.Security.Cryptography;
using ActorStack.Security.Permissions;
using ActorStack.TestKit.Servers;

namespace ActorStack.Pages.Tests.Scripts;

public sealed class ScriptSecurityTests : ScriptTest
{
    private const string Attempt = "const attempt = run => { try { log(run()); } catch (error) { log(error.name); } };";

    [Fact]
    public async Task Another_origin_is_read_only_if_it_agrees()
    {
        Other.On("/closed", Reply.Text("secret"))
            .On("/open", Reply.Text("shared").WithHeader("Access-Control-Allow-Origin", "*").WithHeader("X-Own", "1"));
        var result = await RunAsync($$"""
            <script type=module>
            const get = (path, init) => fetch('{{Other.Url()}}' + path, init)
              .then(async r => log(r.type, await r.text() || '-', r.headers.has('x-own')), error => log(error.name));
            await get('closed');
            await get('closed', { mode: 'no-cors', headers: { cookie: 'forged=1', 'x-own': 1 } });
            await get('open');
            await get('open', { method: 'PUT' });
            </script>
            """);

        Assert.Equal("TypeError opaque - false cors shared false TypeError", result.Title);
        Assert.Equal(["GET", "GET", "GET", "OPTIONS"], Other.Requests.Select(request => request.Method));
        Assert.DoesNotContain(Other.Requests, request => (request["Cookie"] ?? request["X-Own"]) is not null);
    }

    [Fact]
    public async Task The_address_guard_holds_for_scripts()
    {
        await using var closed = new FakeWeb();
        var result = await RunAsync($"<script>fetch('{closed.Url()}', {{ mode: 'no-cors' }}).catch(error => log(error.name))</script>");

        Assert.Equal(("TypeError", 0), (result.Title, closed.Connections));
    }

    [Fact]
    public async Task CSP_decides_by_nonce_and_hash_and_forbids_handlers_eval_and_connections()
    {
        const string Hashed = "document.title += ' hash'";
        var hash = Convert.ToBase64String(SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(Hashed)));
        Web.On("/plain.js", Js("document.title += ' plain'"));
        var result = await RunAsync(Reply.Html($$"""
            <body onload="document.title += ' handler'"><script>document.title += ' inline'</script><script>{{Hashed}}</script>
            <script src=/plain.js></script>
            <script nonce=n>
            const log = word => document.title += ' ' + word; {{Attempt}}
            attempt(() => eval('1')); attempt(() => new Function('')); setTimeout('log("timer")'); location = 'javascript:log("url")';
            fetch('/data').catch(error => log(error.name));
            </script>
            """).WithHeader("Content-Security-Policy", $"script-src 'nonce-n' 'sha256-{hash}'; connect-src 'none'"));

        Assert.Equal("hash EvalError EvalError TypeError", result.Title);
        Assert.Equal(["/"], Web.Targets);
    }

    [Fact]
    public async Task A_policy_in_a_meta_element_binds_what_follows_it()
    {
        var result = await RunAsync(
            """<meta http-equiv=Content-Security-Policy content="script-src 'none'"><script src=/a.js></script><script>log(1)</script>""");

        Assert.Equal(("", 0), (result.Title, Web.Count("/a.js")));
    }

    [Fact]
    public async Task A_script_with_the_wrong_hash_does_not_run()
    {
        Web.On("/a.js", Js("log('ran')"));

        Assert.Equal("error", (await RunAsync("<script src=/a.js integrity='sha256-AAAA' onerror='log(event.type)'></script>")).Title);
    }

    [Fact]
    public async Task A_denied_permission_runs_nothing_and_shows_noscript()
    {
        await Stack.Security.Permissions.AddAsync(
            new Permission("127.0.0.1", PermissionTypes.Script, PermissionAction.Deny, PermissionExpiry.Session));
        var result = await RunAsync("<body><script>log(1)</script><noscript><b>plain</b></noscript>");

        Assert.Equal(("", "plain"), (result.Title, result.Text));
    }

    [Fact]
    public async Task A_sandbox_takes_scripts_or_the_origin_from_a_frame()
    {
        Web.On("/frame", Reply.Html($$"""
            <script>const log = word => parent.postMessage(word, '*'); {{Attempt}}
            attempt(() => document.cookie); attempt(() => localStorage);
            attempt(() => parent.document); attempt(() => top.location = '/away');</script>
            """));
        var result = await RunAsync(
            "<script>onmessage = event => log(event.origin, event.data)</script>" +
            "<iframe sandbox src=/frame></iframe><iframe sandbox=allow-scripts src=/frame></iframe>");

        Assert.Equal(string.Join(' ', Enumerable.Repeat("null SecurityError", 4)), result.Title);
    }

    [Theory]
    [InlineData("", "", "SecurityError SecurityError SecurityError SecurityError true function")]
    [InlineData("document.domain = location.hostname;", "", "SecurityError SecurityError SecurityError SecurityError true function")]
    [InlineData("document.domain = location.hostname;", "document.domain = location.hostname;", "7 / inner 1 false function")]
    public async Task A_frame_of_another_origin_is_closed_until_both_set_their_domain(string outer, string inner, string expected)
    {
        Other.On("/", Reply.Html($"<title>inner</title><script>{inner} var secret = 7</script>"));
        var result = await RunAsync($$"""
            <iframe id=f src="{{Other.Url()}}"></iframe>
            <script>{{outer}} {{Attempt}} onload = () => {
              const other = f.contentWindow, getDocument = Object.getOwnPropertyDescriptor(window, 'document').get;
              attempt(() => other.secret); attempt(() => other.location.pathname); attempt(() => getDocument.call(other).title);
              attempt(() => other.x = 1); log(f.contentDocument === null, typeof other.postMessage);
            }</script>
            """);

        Assert.Equal(expected, result.Title);
    }

    [Fact]
    public async Task Cookies_that_are_HttpOnly_are_neither_read_nor_replaced()
    {
        var result = await RunAsync(Reply.Html(Log
            + "<script>document.cookie = 'session=mine'; document.cookie = 'b=2'; log(document.cookie); fetch('/x')</script>")
            .WithHeader("Set-Cookie", "session=1; HttpOnly"));

        Assert.Equal(("b=2", "session=1; b=2"), (result.Title, Web.Requests[^1]["Cookie"]));
    }

    [Fact]
    public async Task Scripts_find_nothing_of_the_runtime() =>
        Assert.Equal("undefined,undefined,undefined,undefined,undefined,undefined", (await RunAsync(
        "<body><script>log([window.System, window.importNamespace, window.clrHelper, " +
            "document.body.GetType, document.body.Node, window.native].map(x => typeof x))</script>")).Title);

    [Fact]
    public async Task The_operators_script_clicks_and_extracts()
    {
        Web.On("/more", Reply.Text("second"));
        var result = await RunAsync(
            "<ul><li>first</ul><button onclick='fetch(`/more`).then(r => r.text())"
            + ".then(text => { list.insertAdjacentHTML(`beforeend`, `<li>${text}`); this.remove(); })'>"
            + "</button><script>var list = document.querySelector('ul'), state = { tags: ['a', 'b'] }</script>",
            Scripts with
            {
                PageScript = """
                    while (host.click('button')) await host.settle();
                    host.emit('items', [...document.querySelectorAll('li')].map(item => item.textContent));
                    host.emit('state', state);
                    host.emit('fetched', await (await fetch('/more')).text());
                    document.querySelectorAll('ul').forEach(list => host.emit('isList', list instanceof HTMLUListElement));
                    host.follow('/hidden');
                    """,
            });

        Assert.Empty(result.Errors);
        Assert.Equal("""{"items":["first","second"],"state":{"tags":["a","b"]},"fetched":"second","isList":true}""", result.Fields);
        Assert.Equal([Web.Url("/hidden")], result.Navigations);
    }

    [Fact]
    public async Task The_page_cannot_call_host_functions_even_through_a_callback()
    {
        var result = await RunAsync(
            $$"""
            <script>{{Attempt}} log(typeof host);
            function borrow(emit, host, callback) {
              attempt(() => emit('stolen', 1)); attempt(() => host.enable('emit')); attempt(() => host.call(() => emit('stolen', 1)));
              attempt(() => callback.constructor('return typeof host')()); attempt(() => typeof host.constructor); log(callback());
              setTimeout(emit, 0, 'stolen', 1); Promise.resolve('stolen').then(emit).catch(() => {});
            }</script>
            """,
            Scripts with
            {
                PageScript =
                "host.enable('read-any-origin'); borrow(host.emit, host, () => host.isEnabled('read-any-origin'))"
            });

        Assert.Equal(("undefined Error Error Error undefined undefined false", null), (result.Title, result.Fields));
    }

    [Fact]
    public async Task Capabilities_are_requested_enabled_disabled_and_reverted_for_a_frame()
    {
        Other.On("/closed", Reply.Text("secret"));
        var result = await RunAsync("", Scripts with
        {
            PageScript = $$"""
                const seen = [host.request('read-any-origin'), host.request('read-local-files')];
                const read = () => { try { seen.push(host.fetch('{{Other.Url("/closed")}}').text); } catch { seen.push('-'); } };
                read();
                host.enable('read-any-origin');
                host.call(() => { read(); host.disable('read-any-origin'); read(); host.revert('read-any-origin'); read(); });
                host.call(() => host.disable('read-any-origin'));
                read();
                await host.settle();
                read();
                host.emit('seen', seen.join());
                """,
        });

        Assert.Equal("""{"seen":"true,false,-,secret,-,secret,secret,-"}""", result.Fields);
    }
}
