using System.Net;
using ActorStack.Net.Channels;
using ActorStack.Net.Connections;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;

namespace ActorStack.Net.Tests.Connections;

public sealed class ConnectionTests : NetTest
{
    private const string Ok = "HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok";

    public ConnectionTests() => Web.On("/", Reply.Text("ok"));

    [Theory]
    [InlineData(Ok, 1)]
    [InlineData("HTTP/1.1 204 No Content\r\nContent-Length: 9\r\n\r\n", 1)]
    [InlineData("HTTP/1.0 200 OK\r\nConnection: Keep-Alive\r\nContent-Length: 2\r\n\r\nok", 1)]
    [InlineData("HTTP/1.0 200 OK\r\nContent-Length: 2\r\n\r\nok", 2)]
    [InlineData("HTTP/1.1 200 OK\r\nConnection: x, close\r\nContent-Length: 2\r\n\r\nok", 2)]
    [InlineData(Ok + "HTTP/1.1 200 OK\r\nContent-Length: 4\r\n\r\nevil", 2)]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: 2\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n", 2)]
    public async Task A_connection_is_used_again_only_after_a_clean_response(string response, int connections)
    {
        Web.On("/first", Reply.Raw(response, keepOpen: true));

        await TextAsync("/first");

        Assert.Equal(("ok", connections), (await TextAsync(), Web.Connections));
    }

    [Theory]
    [InlineData("Content-Length: 5\r\n\r\nmoved", 1)]
    [InlineData("Transfer-Encoding: chunked\r\n\r\n5\r\nmoved\r\n0\r\n\r\n", 1)]
    [InlineData("Transfer-Encoding: chunked\r\n\r\nmoved", 2)]
    [InlineData("Content-Length: 50\r\n\r\nmoved", 2)]
    public async Task The_body_of_a_redirect_is_skipped_if_it_has_come_whole(string rest, int connections)
    {
        Web.On("/old", Reply.Raw($"HTTP/1.1 302 Found\r\nLocation: /\r\n{rest}", keepOpen: true));

        Assert.Equal(("ok", connections), (await TextAsync("/old"), Web.Connections));
    }

    [Theory]
    [InlineData("")]
    [InlineData("HTTP/1.1 408 Request Timeout\r\nContent-Length: 0\r\n\r\n")]
    [InlineData("</body></html>")]
    public async Task A_kept_connection_that_has_gone_stale_is_replaced(string lastWords)
    {
        Web.On("/next", request => request.Connection == 1 ? Reply.Raw(lastWords) : Reply.Text("again"));
        await TextAsync();

        Assert.Equal("again", await TextAsync("/next"));
    }

    [Theory]
    [InlineData("under_score.a.test")]
    [InlineData("-hyphens-.a.test")]
    [InlineData("r3---sn.a.test")]
    public async Task Names_that_only_browsers_accept_are_reached_over_tls(string host) =>
        Assert.Equal("ok", await TextAsync(SecureWeb("*.a.test").On("/", Reply.Text("ok")).Url("/", host)));

    [Fact]
    public async Task A_post_goes_on_a_new_connection_if_the_old_was_closed_but_is_never_sent_twice()
    {
        Web.On("/closes", Reply.Raw(Ok)).On("/drops", Reply.HangUp());
        await TextAsync("/closes");
        await Eventually.TrueAsync(() => Web.OpenConnections == 0);
        var body = Noise(200_000);

        Assert.Equal("ok", await TextAsync(Request() with { Method = "POST", Body = body }));
        Assert.Equal(LoadError.ConnectionReset, (await FailureAsync(Request("/drops") with { Method = "POST" })).Error);
        Assert.Equal(1, Web.Count("/drops"));
        Assert.Equal(body, Web.Requests[1].Body);
    }

    [Fact]
    public async Task A_head_response_has_no_body_and_a_fresh_connection_is_a_new_one()
    {
        Assert.Equal("", await TextAsync(Request() with { Method = "HEAD" }));
        await TextAsync();
        await TextAsync(Request() with { Flags = LoadFlags.FreshConnection });

        Assert.Equal([1, 1, 2], Web.Requests.Select(request => request.Connection));
    }

    [Fact]
    public async Task Loads_beyond_the_limit_of_a_host_wait_their_turn_and_hold_up_no_other_host()
    {
        var gate = new TaskCompletionSource();
        Web.Otherwise(_ => Reply.Text("late").After(gate.Task));
        using var givingUp = new CancellationTokenSource();
        var held = Task.WhenAll(Enumerable.Range(0, 20).Select(n => TextAsync($"/{n}")));
        await Eventually.TrueAsync(() => Web.Requests.Count == 6);
        var cancelled = Stack.FetchAsync(Request("/cancelled"), givingUp.Token);

        Assert.Equal("ok", await TextAsync(Web.Url("/", "b.test")));
        await givingUp.CancelAsync();
        Assert.Equal(LoadError.Cancelled, (await cancelled).Failure.Error);
        gate.SetResult();

        Assert.Equal((20, 7, 21), ((await held).Length, Web.Connections, Web.Requests.Count));
    }

    [Fact]
    public async Task Idle_connections_are_bounded_and_expire()
    {
        await RestartAsync("net.max-idle-connections = 3");
        for (var host = 0; host < 10; host++)
        {
            await TextAsync(Web.Url("/", $"h{host}.test"));
        }

        await Eventually.TrueAsync(() => Web.OpenConnections == 3);
        await TextAsync(Web.Url("/", "h9.test"));
        Assert.Equal(10, Web.Connections);
        Clock.Advance(TimeSpan.FromSeconds(40));
        await Eventually.TrueAsync(() => Web.OpenConnections == 0);
    }

    [Fact]
    public async Task Time_outs_may_be_infinite_but_not_zero()
    {
        var (gate, never) = (new TaskCompletionSource(), Timeout.InfiniteTimeSpan);
        Web.On("/late", Reply.Text("late").After(gate.Task));
        var limits = Stack.Limits with { ConnectTimeout = never, ResponseTimeout = never, StallTimeout = never, TotalTimeout = never };
        var fetch = TextAsync(Request("/late") with { Limits = limits });
        await Eventually.TrueAsync(() => Web.Requests.Count == 1 || fetch.IsCompleted);

        Clock.Advance(TimeSpan.FromMinutes(20));
        gate.SetResult();

        Assert.Equal("late", await fetch);
        Assert.Throws<ArgumentOutOfRangeException>(() => limits with { TotalTimeout = TimeSpan.Zero });
    }

    [Fact]
    public async Task An_address_that_refuses_is_passed_over()
    {
        using var socket = await HappyEyeballs.ConnectAsync(
            [IPAddress.Parse("127.0.0.2"), IPAddress.Parse("127.0.0.3"), IPAddress.Loopback], Web.Port, default);

        Assert.Equal(Web.EndPoint, socket.RemoteEndPoint);
    }

    [Fact]
    public async Task Each_way_of_not_getting_through_has_its_own_error()
    {
        Assert.Equal("name-not-resolved", (await FailureAsync(Request("http://unknown.invalid/"))).Code);
        Assert.Equal("connect-failed", (await FailureAsync(Request($"http://a.test:{DeadPort}/"))).Code);
        Assert.Equal("tls-failed", (await FailureAsync(Request($"https://a.test:{Web.Port}/"))).Code);
    }

    [Theory]
    [InlineData("GET / HTTP/1.1\r\nX:", "X", "1")]
    [InlineData("CONNECT", "X", "1")]
    [InlineData("GET", "X", "1\r\nInjected: 1")]
    [InlineData("GET", "X: 1\r\nY", "1")]
    public async Task Text_that_would_change_the_request_is_not_sent(string method, string name, string value)
    {
        var failure = await FailureAsync(Request() with { Method = method, Headers = [new(name, value)] });

        Assert.Equal((LoadError.InvalidRequest, 0), (failure.Error, Web.Connections));
    }
}
