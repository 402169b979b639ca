using System.Collections.Concurrent;
using System.Net;
using ActorStack.Net.Channels;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace ActorStack.Net.Tests.Connections;

public sealed class Http2Tests : NetTest
{
    private readonly ConcurrentQueue<(string Connection, string Protocol, string Target)> _seen = new();

    [Fact]
    public async Task Loads_share_one_connection_and_the_target_is_sent_as_it_is()
    {
        var site = await StartAsync(context => context.Response.WriteAsync($"{context.Request.Host} {context.Request.Headers.Cookie}"));
        var first = await TextAsync(Request($"{site}/%41/%7e|?a=%2f#f") with { Headers = [new("Cookie", "a=1")] });

        await Task.WhenAll(Enumerable.Range(0, 30).Select(n => TextAsync($"{site}/{n}")));

        Assert.Equal($"{site["https://".Length..]} a=1", first);
        Assert.Equal(("HTTP/2", "/%41/%7e|?a=%2f"), (_seen.First().Protocol, _seen.First().Target));
        Assert.Single(_seen.DistinctBy(request => request.Connection));
    }

    [Fact]
    public async Task An_exchange_is_recorded_in_http_11_syntax()
    {
        var site = await StartAsync(context =>
        {
            context.Response.Headers.SetCookie = new(["a=1", "b=2"]);
            context.Response.ContentType = context.Request.ContentType;
            return context.Request.Body.CopyToAsync(context.Response.Body);
        });

        using var result = await Stack.FetchAsync(
            Post(site) with { Headers = [new("Content-Type", "text/plain")], Body = "echo"u8.ToArray(), Record = true });

        Assert.Equal(("h2", IPAddress.Loopback, "echo"), (result.Connection.Protocol, result.Connection.RemoteAddress, result.ReadText()));
        Assert.NotEmpty(result.Connection.Security.Chain);
        Assert.StartsWith("POST / HTTP/1.1\r\nHost: a.test:", Latin1(result.Exchange.RequestHead));
        Assert.Matches(
            "(?s)^HTTP/1.1 200 \r\n.*set-cookie: a=1\r\nset-cookie: b=2\r\n.*content-type: text/plain\r\n\r\n$",
            Latin1(result.Exchange.Response.ToBytes()));
        Assert.Same(result.Exchange.Body, result.Exchange.WireBody);
    }

    [Fact]
    public async Task A_stream_that_is_reset_keeps_what_came()
    {
        var received = new TaskCompletionSource();
        var site = await StartAsync(async context =>
        {
            context.Response.ContentType = "text/html";
            await context.Response.WriteAsync("start");
            await received.Task;
            context.Abort();
        });

        using var result = await Stack.FetchAsync(
            Request(site) with { Callbacks = new() { OnProgress = (_, _, _) => received.TrySetResult() } });

        Assert.Equal((Truncation.Disconnect, "start"), (result.Truncation, result.ReadText()));
    }

    [Fact]
    public async Task A_post_whose_stream_is_reset_is_a_reset_and_is_not_sent_again()
    {
        var site = await StartAsync(context =>
        {
            context.Abort();
            return Task.CompletedTask;
        });

        Assert.Equal((LoadError.ConnectionReset, 1), ((await FailureAsync(Post(site))).Error, _seen.Count));
    }

    [Fact]
    public async Task Http_11_is_used_when_the_flag_asks_for_it_and_from_when_the_server_does()
    {
        const int Http11Required = 0xd;
        var site = await StartAsync(context =>
        {
            context.Features.Get<IHttpResetFeature>()?.Reset(Http11Required);
            return context.Response.WriteAsync(context.Request.Protocol);
        });

        Assert.Equal("HTTP/1.1", await TextAsync(Request(site) with { Flags = LoadFlags.InhibitPipeline }));
        Assert.Equal(("HTTP/1.1", "HTTP/1.1"), (await TextAsync(Post(site)), await TextAsync(site)));
        Assert.Equal(["HTTP/1.1", "HTTP/2", "HTTP/1.1", "HTTP/1.1"], _seen.Select(request => request.Protocol));
    }

    [Fact]
    public async Task After_the_server_has_gone_away_a_new_connection_speaks_http_2_again()
    {
        var site = await StartAsync(context =>
        {
            context.Connection.RequestClose();
            return context.Response.WriteAsync(context.Request.Protocol);
        });

        for (var round = 0; round < 5; round++)
        {
            Assert.Equal("HTTP/2", await TextAsync(site));
        }
    }

    [Fact]
    public async Task The_callers_trace_is_not_told_to_the_site()
    {
        var site = await StartAsync(context => context.Response.WriteAsync(string.Join(' ', context.Request.Headers.Keys)));
        using var activity = new System.Diagnostics.Activity("caller").AddBaggage("user", "ann").Start();

        Assert.DoesNotMatch("(?i)trace|baggage|correlation|request-id", await TextAsync(site));
    }

    private LoadRequest Post(string url) => Request(url) with { Method = "POST" };

    private async Task<string> StartAsync(RequestDelegate answer)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration()
            .ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, port => port.UseHttps(Authority.Issue("a.test"))));
        var server = Own(builder.Build());
        server.Run(context =>
        {
            _seen.Enqueue((context.Connection.Id, context.Request.Protocol, context.Features.Get<IHttpRequestFeature>().RawTarget));
            return answer(context);
        });
        await server.StartAsync();
        return server.Urls.Single().Replace("127.0.0.1", "a.test");
    }
}
