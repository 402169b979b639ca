using ActorStack.Net;
using ActorStack.Net.Replay;

namespace ActorStack.Conformance.Tests.Replay;

/// <summary>Replays other programs' archives. The stack's HTTP handlers are replaced, so none of these hosts is contacted.</summary>
public sealed class ArchiveSampleTests
{
    [Theory]
    [InlineData("warcio/example.warc", "http://example.com/", "Example Domain")]
    [InlineData("warcio/example.warc.gz", "http://example.com/", "Example Domain")]
    [InlineData("warcio/example-resource.warc.gz", "http://example.com/", "Example Domain")]
    [InlineData("warcio/example-iana.org-chunked.warc", "http://www.iana.org/", "</html>")]
    [InlineData("warcio/post-test.warc.gz", "http://httpbin.org/post?foo=bar", "\"foo\": \"bar\"")]
    [InlineData("warcio.js/redirect.warc", "https://www.iana.org/domains/example", "does not hold https://www.iana.org/domains/reserved")]
    [InlineData("jwarc/cc.warc.gz", "http://commoncrawl.org/", "</html>")]
    [InlineData("py-wacz/valid_example_1.wacz", "http://www.example.com/", "Example Domain")]
    [InlineData("py-wacz/valid_example_2.wacz", "http://www.example.com/", "Example Domain")]
    [InlineData("py-wacz/valid_signed_example_1.wacz", "https://example.com/", "Example Domain")]
    public async Task Every_sample_replays(string file, string url, string expected)
    {
        using var source = ReplaySource.OpenFiles(Require.SharedData("conformance/warc/" + file));
        await using var stack = await NetworkStack.StartAsync();
        source.Serve(stack);
        using var result = await stack.FetchAsync(url);
        Assert.Contains(expected, result.Failure?.Reason ?? result.ReadText());
        Assert.Null(source.Damage);
    }
}
