using System.Text;
using ActorStack.Net.Channels;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;

namespace ActorStack.Net.Tests.Http;

public sealed class ToleranceTests : NetTest
{
    private const string Chunked = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n";

    [Theory]
    [InlineData("HTTP/1.1 200 OK\nContent-Length: 5\n\nhello")]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: 5\n\r\nhello")]
    [InlineData("HTTP/1.1 200\r\nContent-Length: 5\r\n\r\nhello")]
    [InlineData("HTTP/1.1   200   O K\r\n\r\nhello")]
    [InlineData("http/1.1 200 ok\r\ncontent-length:5\r\n\r\nhello")]
    [InlineData("HTTP/1.1 OK\r\n\r\nhello")]
    [InlineData("HTTP/2 200\r\nContent-Length: 5\r\n\r\nhello")]
    [InlineData("HTTP/1.0 200 OK\r\n\r\nhello")]
    [InlineData("\r\n\r\nHTTP/1.1 200 OK\r\n\r\nhello")]
    [InlineData("\u00ef\u00bb\u00bfHTTP/1.1 200 OK\r\n\r\nhello")]
    [InlineData("Warning: http server\nHTTP/1.1 200 OK\r\n\r\nhello")]
    [InlineData("HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\nHTTP/1.1 200 OK\r\n\r\nhello")]
    [InlineData("HTTP/1.1 200 OK\r\nno colon\r\n: no name\r\nBad Name: x\r\n\u00e9: y\r\nContent-Length: 5\r\n\r\nhello!")]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length : 5\r\n\r\nhello!")]
    [InlineData("HTTP/1.1 200 OK\r\n Content-Length: 5\r\n\r\nhello!")]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length:\r\n\t5\r\n\r\nhello!")]
    [InlineData("HTTP/1.1 200 OK\r\nX: a\0b\u00ff\r\nContent-Length: 5\r\n\r\nhello")]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: 5\r\nContent-Length: 05, 5\r\n\r\nhello")]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: unknown\r\n\r\nhello")]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: -1\r\n\r\nhello")]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: 5\r\n\r\nhello\r\ntrailing garbage")]
    [InlineData("HTTP/1.1 200 OK\r\nTransfer-Encoding: identity\r\nContent-Length: 5\r\n\r\nhello")]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: 99\r\nTransfer-Encoding: Chunked\r\n\r\n5\r\nhello\r\n0\r\n\r\n")]
    [InlineData("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\nTransfer-Encoding: chunked\r\n\r\n5\r\nhello\r\n0\r\n\r\n")]
    [InlineData(Chunked + "2;a=\"b;c\"\r\nhe\r\n0003  \r\nllo\r\n0;end\r\nTrailer: x\r\n\r\n")]
    [InlineData(Chunked + "2\nhe\n\r\n3\nllo\n0\n\n")]
    [InlineData(Chunked + "5\r\nhello\r\n0\r\n")]
    public async Task Odd_responses_that_browsers_accept_are_read_whole_or_a_byte_at_a_time(string response)
    {
        Web.On("/whole", Reply.Raw(response)).On("/slow", Reply.Scripted(async (stream, stopping) =>
        {
            foreach (var next in Encoding.Latin1.GetBytes(response))
            {
                await stream.WriteAsync(new[] { next }, stopping);
            }
        }));

        Assert.Equal("hello", await TextAsync("/whole"));
        Assert.Equal("hello", await TextAsync("/slow"));
    }

    [Theory]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: 5\r\nContent-Length: 4\r\n\r\nhello")]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: 5, x\r\n\r\nhello")]
    [InlineData(Chunked + "hello\r\n")]
    [InlineData(Chunked + "4\r\nhello\r\n0\r\n\r\n")]
    [InlineData(Chunked + "-5\r\nhello\r\n0\r\n\r\n")]
    [InlineData(Chunked + "10000000000000005\r\nhello\r\n0\r\n\r\n")]
    [InlineData("220 mail.test ready\r\n")]
    public async Task Ambiguous_framing_and_other_protocols_are_errors(string response)
    {
        Web.On("/", Reply.Raw(response));

        Assert.Equal(LoadError.MalformedResponse, (await FailureAsync(Request())).Error);
    }

    [Fact]
    public async Task A_page_without_a_head_is_read_as_http_09()
    {
        Web.On("/", Reply.Raw("<html><a href=/ok>x</a>"));

        using var result = await FetchAsync();

        Assert.Equal((200, "text/html", "<html><a href=/ok>x</a>"), (result.Status, result.ContentType.Essence, result.ReadText()));
    }

    [Fact]
    public async Task A_redirect_whose_head_lacks_its_blank_line_is_followed_but_not_over_tls()
    {
        var reply = Reply.Raw("HTTP/1.0 302 Found\r\nLocation: /ok\r\n");
        Web.On("/", reply).On("/ok", Reply.Text("ok"));

        Assert.Equal("ok", await TextAsync());
        Assert.Equal(LoadError.ConnectionReset, (await FailureAsync(Request(SecureWeb().On("/", reply).Url()))).Error);
    }

    [Fact]
    public async Task A_huge_header_is_read_up_to_the_limit()
    {
        Web.On("/", Reply.Text("ok").WithHeader("X-Long", new string('a', 500_000)));
        Web.On("/more", Reply.Text("ok").WithHeader("X-Long", new string('a', 1_100_000)));

        using var result = await FetchAsync();

        Assert.Equal(500_000, result.Headers["x-long"].Length);
        Assert.Contains("larger than 1 MiB", (await FailureAsync(Request("/more"))).Reason);
    }

    [Theory]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: 10\r\n\r\nhello")]
    [InlineData(Chunked + "5\r\nhello\r\n")]
    [InlineData(Chunked + "9\r\nhello")]
    public async Task A_body_cut_short_is_kept_and_marked(string response)
    {
        Web.On("/", Reply.Raw(response));

        using var result = await Stack.FetchAsync(Request() with { Record = true });

        Assert.Equal(
            (LoadError.ConnectionReset, Truncation.Disconnect, "hello"), (result.Failure.Error, result.Truncation, result.ReadText()));
        Assert.Equal(Truncation.Disconnect, result.Exchange.Truncation);
    }

    [Fact]
    public async Task An_endless_body_ends_at_the_size_limit()
    {
        Web.On("/", Reply.Scripted(async (stream, stopping) =>
        {
            await stream.WriteAsync("HTTP/1.1 200 OK\r\n\r\n"u8.ToArray(), stopping);
            for (var block = new byte[10_000]; ;)
            {
                await stream.WriteAsync(block, stopping);
            }
        }));

        using var result = await Stack.FetchAsync(Request() with { Limits = Stack.Limits with { MaxBodyBytes = 123_456 } });

        Assert.Equal((LoadError.BodyTooLarge, Truncation.Length, 123_456), (result.Failure.Error, result.Truncation, result.Body.Length));
    }

    [Theory]
    [InlineData(1, "stalled")]
    [InlineData(2000, "took longer")]
    public async Task A_dripping_body_ends_at_a_time_limit_and_what_came_is_kept(int drop, string reason)
    {
        Web.On("/", Reply.Scripted(async (stream, stopping) =>
        {
            await stream.WriteAsync("HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n\r\n"u8.ToArray(), stopping);
            while (true)
            {
                await stream.WriteAsync(new byte[drop], stopping);
                await Task.Delay(TimeSpan.FromSeconds(1), Clock, stopping);
            }
        }));
        var flowing = new TaskCompletionSource();
        var limits = drop == 1 ? Stack.Limits : Stack.Limits with { TotalTimeout = TimeSpan.FromSeconds(15) };
        var fetch = Stack.FetchAsync(
            Request() with { Limits = limits, Callbacks = new() { OnProgress = (_, _, _) => flowing.TrySetResult() } });
        await flowing.Task;

        using var result = await Clock.RunUntilAsync(fetch);

        Assert.Equal((LoadError.TimedOut, Truncation.Time), (result.Failure.Error, result.Truncation));
        Assert.Contains(reason, result.Failure.Reason);
        Assert.True(result.Body.Length >= drop);
    }

    [Fact]
    public async Task The_record_has_the_bytes_as_they_were_sent_and_received()
    {
        const string Head = "HTTP/1.1 200 Fine\ntransfer-encoding:chunked\r\nnot a header\r\nX: a\r\n b\r\n\r\n";
        const string Body = "2;x\r\nhe\r\n3\r\nllo\r\n0\r\nT: 1\r\n\r\n";
        Web.On("/a%41/%7e", Reply.Raw("HTTP/1.1 100 Continue\r\n\r\n" + Head + Body, keepOpen: true));

        using var result = await Stack.FetchAsync(Request("/a%41/%7e#part") with { Record = true });

        var exchange = result.Exchange;
        Assert.Equal(Web.Requests.Single().Head, Latin1(exchange.RequestHead));
        Assert.Equal((Head, Body), (Latin1(exchange.Response.ToBytes()), Latin1(exchange.WireBody.ToArray())));
        Assert.Same(exchange.Body, result.Body);
        Assert.Equal(("hello", "a b", Truncation.None), (result.ReadText(), result.Headers["X"], exchange.Truncation));
    }
}
