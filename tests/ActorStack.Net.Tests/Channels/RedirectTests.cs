using System.Collections.Concurrent;
using ActorStack.Net.Channels;
using ActorStack.Net.Http;
using ActorStack.Net.Protocols;
using ActorStack.Security.Loads;
using ActorStack.Security.Principals;
using ActorStack.TestKit;
using ActorStack.TestKit.Probes;
using ActorStack.TestKit.Servers;

namespace ActorStack.Net.Tests.Channels;

public sealed class RedirectTests : NetTest
{
    public RedirectTests() => Web.On("/", Reply.Text("moved").WithStatus(302).WithHeader("Location", "/end")).On("/end", Reply.Text("end"));

    [Theory]
    [InlineData(301, "POST", "GET", RedirectFlags.Permanent)]
    [InlineData(302, "POST", "GET", RedirectFlags.Temporary)]
    [InlineData(302, "PUT", "PUT", RedirectFlags.Temporary)]
    [InlineData(303, "PUT", "GET", RedirectFlags.Temporary)]
    [InlineData(307, "POST", "POST", RedirectFlags.Temporary)]
    [InlineData(308, "POST", "POST", RedirectFlags.Permanent)]
    public async Task The_method_and_the_body_follow_the_fetch_standard(int status, string first, string second, RedirectFlags flags)
    {
        Web.On("/", Reply.Redirect("/end", status));
        var sink = new RedirectProbe(follows: true);

        await TextAsync(With(sink) with { Method = first, Body = "a=1"u8.ToArray(), Headers = [new("Content-Type", "x/y")] });

        var last = Web.Requests[1];
        Assert.Equal(second == "GET" ? ("GET", "", null) : (second, "a=1", "x/y"), (last.Method, last.Text, last["Content-Type"]));
        Assert.Equal(
            (Web.Url("/"), Web.Url("/end"), flags), sink.Asked.Select(asked => (asked.From.Href, asked.To.Href, asked.Flags)).Single());
    }

    [Fact]
    public async Task Redirect_to_another_origin_drops_authorization_and_cookie_for_good()
    {
        Web.On("/", Reply.Redirect("/same")).On("/same", Reply.Redirect(Web.Url("/other", "b.test")))
            .On("/other", Reply.Redirect(Web.Url("/end")));

        await TextAsync(Request() with { Headers = [new("Authorization", "t"), new("Cookie", "c=1"), new("X-Kept", "1")] });

        Assert.Equal(
            ["t c=1 1", "t c=1 1", "  1", "  1"],
            Web.Requests.Select(seen => $"{seen["Authorization"]} {seen["Cookie"]} {seen["X-Kept"]}"));
    }

    [Theory]
    [InlineData("/\u00c3\u00a9?\u00e9", "/%C3%A9?%E9#f")]
    [InlineData("/a b|c", "/a%20b|c#f")]
    [InlineData("\\a\\..\\b", "/b#f")]
    [InlineData("?x=1#g", "/?x=1#g")]
    [InlineData("/end\r\nLocation: /end\r\nLocation:", "/end#f")]
    public async Task Odd_locations_lead_where_browsers_go_and_inherit_the_fragment(string location, string expected)
    {
        Web.On("/", request => request.Target == "/" ? Reply.Redirect(location) : Reply.Text(""));

        using var result = await FetchAsync("/#f");

        Assert.Equal((Web.Url(expected), expected.Split('#')[0]), (result.Url.Href, Web.Targets[1]));
    }

    [Theory]
    [InlineData("http://[x", "invalid-redirect")]
    [InlineData("/a\r\nLocation: /b", "invalid-redirect")]
    [InlineData("data:,secret", "redirect-scheme")]
    [InlineData("/", "too-many-redirects")]
    [InlineData("", null)]
    public async Task A_redirect_that_leads_nowhere_is_delivered_with_its_reason(string location, string? code)
    {
        Web.On("/", Reply.Text("moved").WithStatus(302).WithHeader("Location", location));

        using var result = await FetchAsync();

        Assert.Equal((code, 302, "moved", Truncation.None), (result.Failure?.Code, result.Status, result.ReadText(), result.Truncation));
        Assert.Equal((location == "/" ? 21 : 1, 1), (Web.Requests.Count, Web.Connections));
    }

    [Theory]
    [InlineData("says no")]
    [InlineData("throws")]
    [InlineData("is silent")]
    public async Task A_veto_by_any_sink_delivers_the_redirect_itself(string how)
    {
        var (first, last) = (new RedirectProbe(follows: true), new RedirectProbe(follows: true));
        var vetoing = new RedirectProbe(_ => how switch
        {
            "says no" => Task.FromResult(false),
            "throws" => throw new InvalidOperationException(),
            _ => new TaskCompletionSource<bool>().Task,
        });
        var fetch = Stack.FetchAsync(With(first, vetoing, last) with { Limits = Patient });
        await Eventually.TrueAsync(() => vetoing.Asked.Count > 0);

        using var result = await (how == "is silent" ? Clock.RunUntilAsync(fetch) : fetch);

        Assert.Equal((null, 302, "moved", Web.Url("/")), (result.Failure, result.Status, result.ReadText(), result.Url.Href));
        Assert.Equal((1, 0, 0), (first.Asked.Count, last.Asked.Count, Web.Count("/end")));
    }

    [Fact]
    public async Task Hsts_is_an_internal_redirect_that_covers_subdomains_can_be_vetoed_and_expires()
    {
        var secure = SecureWeb("a.test", "www.a.test").On("/next", Reply.Text("next"));
        secure.On("/", Reply.Text("").WithHeader("Strict-Transport-Security", "max-age=\"100\"; includeSubDomains"));
        var (sink, veto, plain) =
            (new RedirectProbe(follows: true), new RedirectProbe(follows: false), Request($"http://www.a.test:{secure.Port}/next"));
        await TextAsync(secure.Url("/", "a.test"));

        Assert.Equal("next", await TextAsync(plain with { Callbacks = new() { RedirectSinks = [sink] } }));
        Assert.Equal((RedirectFlags.Permanent | RedirectFlags.Internal, null), (sink.Asked.Single().Flags, sink.Asked.Single().Response));
        Assert.Equal(LoadError.RedirectVetoed, (await FailureAsync(plain with { Callbacks = new() { RedirectSinks = [veto] } })).Error);
        Clock.Advance(TimeSpan.FromSeconds(101));
        Assert.Null(Stack.StrictTransport.Upgrade(plain.Url, OriginAttributes.Default));
    }

    [Fact]
    public async Task Hsts_over_plain_http_is_ignored()
    {
        Web.On("/", Reply.Text("plain").WithHeader("Strict-Transport-Security", "max-age=100"));

        Assert.Equal(("plain", "plain"), (await TextAsync(Web.Url("/", "a.test")), await TextAsync(Web.Url("/", "a.test"))));
    }

    [Fact]
    public async Task An_interceptor_answers_some_hops_and_sees_the_others_whole()
    {
        var interceptor = new Interceptor();
        var request = Request() with { Callbacks = new LoadCallbacks { Interceptor = interceptor } };

        Assert.Equal("stored", await TextAsync(request));
        await FailureAsync(request with { Url = request.Url.WithPort(DeadPort) });

        Assert.Equal(["302 moved None", "connect-failed"], interceptor.Seen);
        Assert.Equal(["/"], Web.Targets);
    }

    [Fact]
    public async Task An_interceptor_that_sends_preflights_is_spared_the_channels_unless_it_leaves_a_request_to_the_network()
    {
        var fetch = LoadInfo.ForSubresource(DocumentContext.ForUrl(Request(Web.Url("/", "page.test")).Url), ContentPolicyType.Fetch);
        var request = Request() with { Method = "PUT", Info = fetch, Callbacks = new() { Interceptor = new Interceptor(true) } };

        Assert.Equal("cors", (await FailureAsync(request with { Url = Request("/end").Url })).Code);
        Assert.Empty(Web.Requests);
        Assert.Equal("cors-preflight", (await FailureAsync(request)).Code);
        Assert.Equal("OPTIONS", Web.Requests.Single().Method);
    }

    private LoadRequest With(params IRedirectSink[] sinks) => Request() with { Callbacks = new LoadCallbacks { RedirectSinks = sinks } };

    private sealed class Interceptor(bool sendsPreflights = false) : ILoadInterceptor
    {
        public bool SendsPreflights => sendsPreflights;

        public ConcurrentQueue<string> Seen { get; } = new();

        public ValueTask<ProtocolResponse> InterceptAsync(LoadHop hop, CancellationToken cancellation) =>
            new(hop.Url.Path == "/end" ? new ProtocolResponse(
                ResponseHead.Parse("HTTP/1.1 200 OK\r\n\r\n"u8), "stored"u8.ToArray()) : null);

        public ValueTask ObserveAsync(LoadHop hop, HttpExchange exchange, LoadFailure failure)
        {
            Seen.Enqueue(failure?.Code ?? $"{exchange.Response.Status} {Latin1(exchange.Body.ToArray())} {exchange.Truncation}");
            return default;
        }
    }
}
