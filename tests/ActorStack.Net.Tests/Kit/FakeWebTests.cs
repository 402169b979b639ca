using System.Net.Http.Headers;
using System.Net.Http.Json;
using ActorStack.TestKit.Servers;

namespace ActorStack.Net.Tests.Kit;

/// <summary>The kit's site against another client than ours, as the code that users test may be.</summary>
public sealed class FakeWebTests
{
    [Fact]
    public async Task It_reads_chunked_requests_and_answers_json_and_ranges_from_the_end()
    {
        await using var web = new FakeWeb()
            .On("/echo", request => Reply.Json(new { Got = request.Text })).On("/file", Reply.Text("abcdef").WithRanges());
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });

        using var echo = await client.PostAsJsonAsync(web.Url("/echo"), 42);
        client.DefaultRequestHeaders.Range = new RangeHeaderValue(null, 2);

        Assert.Equal(("""{"got":"42"}""", "ef"), (await echo.Content.ReadAsStringAsync(), await client.GetStringAsync(web.Url("/file"))));
        Assert.Equal(("chunked", 1), (web.Requests[0]["Transfer-Encoding"], web.Connections));
    }
}
