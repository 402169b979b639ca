using System.IO.Compression;
using System.Net;
using ActorStack.Net.Channels;
using ActorStack.Net.Http;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;

namespace ActorStack.Net.Tests.Http;

public sealed class StackHttpHandlerTests : NetTest
{
    private HttpClient Client => new(new StackHttpHandler(Stack));

    [Fact]
    public async Task A_client_sends_its_headers_and_body_follows_redirects_and_gets_a_decoded_response()
    {
        var coded = new MemoryStream();
        using (var gzip = new GZipStream(coded, CompressionLevel.Fastest))
        {
            gzip.Write("answer"u8);
        }

        Web.On("/", Reply.Redirect("/end", 307))
            .On("/end", Reply.Bytes(coded.ToArray(), "text/plain").WithHeader("Content-Encoding", "gzip"));
        using var client = Client;
        client.DefaultRequestHeaders.UserAgent.ParseAdd("App/1 (test)");

        using var response = await client.PostAsync(Web.Url(), new StringContent("question"));

        var seen = Web.Requests[1];
        Assert.Equal(("POST", "question", "text/plain; charset=utf-8"), (seen.Method, seen.Text, seen["Content-Type"]));
        Assert.Equal(("App/1 (test)", Web.Url("/end")), (seen["User-Agent"], response.RequestMessage.RequestUri.AbsoluteUri));
        Assert.Equal(
            ("answer", "text/plain"), (await response.Content.ReadAsStringAsync(), response.Content.Headers.ContentType.MediaType));
        Assert.Empty(response.Content.Headers.ContentEncoding);
    }

    [Fact]
    public async Task A_client_gains_the_cache_and_the_guard()
    {
        Web.On("/", Reply.Text("kept").WithHeader("Cache-Control", "max-age=100"));
        Assert.Equal(("kept", "kept"), (await Client.GetStringAsync(Web.Url()), await Client.GetStringAsync(Web.Url())));
        await RestartAsync("net.allow-net = []");

        var error = await Assert.ThrowsAsync<HttpRequestException>(() => Client.GetAsync(Web.Url("/", "a.test")));

        Assert.Equal(("private-address", 1), (Assert.IsType<LoadException>(error.InnerException).Failure.Code, Web.Requests.Count));
        await Assert.ThrowsAsync<NotSupportedException>(() => Client.GetAsync($"file://{TempPath("ca.pem")}"));
    }

    [Fact]
    public async Task A_loop_and_a_broken_body_throw_and_a_redirect_can_be_left_alone()
    {
        Web.On("/loop", Reply.Redirect("/loop")).On("/cut", Reply.Text("whole").BrokenAfter(2));
        using var staying = new HttpClient(
            new StackHttpHandler(Stack) { FollowsRedirects = false, Customize = load => load with { Callbacks = new() } });

        var loop = await Assert.ThrowsAsync<HttpRequestException>(() => Client.GetAsync(Web.Url("/loop")));
        var cut = await Assert.ThrowsAsync<HttpRequestException>(() => Client.GetAsync(Web.Url("/cut")));
        using var redirect = await staying.GetAsync(Web.Url("/loop"));

        Assert.Equal(
            (HttpRequestError.ConfigurationLimitExceeded, HttpRequestError.ResponseEnded), (loop.HttpRequestError, cut.HttpRequestError));
        Assert.Equal((HttpStatusCode.Found, "/loop"), (redirect.StatusCode, redirect.Headers.Location.OriginalString));
    }

    [Fact]
    public async Task A_redirect_to_a_host_that_uri_refuses_is_followed()
    {
        Web.On("/", Reply.Redirect(Web.Url("/end", "a{b.test"))).On("/end", Reply.Text("there"));

        Assert.Equal("there", await Client.GetStringAsync(Web.Url()));
    }

    [Fact]
    public async Task A_cancel_ends_the_load_and_each_load_can_be_customized()
    {
        Web.On("/", Reply.Never());
        using var client = new HttpClient(new StackHttpHandler(Stack) { Customize = load => load with { Method = "OPTIONS" } });
        using var givingUp = new CancellationTokenSource();
        var sending = client.GetAsync(Web.Url(), givingUp.Token);
        await Eventually.TrueAsync(() => Web.Requests.Count == 1);

        await givingUp.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => sending);
        Assert.Equal("OPTIONS", Web.Requests[0].Method);
    }
}
