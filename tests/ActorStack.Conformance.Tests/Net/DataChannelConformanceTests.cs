using ActorStack.Conformance.Tests.Web;
using ActorStack.Net;
using ActorStack.Net.Channels;
using ActorStack.Web.Urls;

namespace ActorStack.Conformance.Tests.Net;

public sealed class DataChannelConformanceTests
{
    [Fact]
    public async Task Every_data_url_loads_through_a_channel()
    {
        var cases = WebPlatformData.Load("data-urls/data-urls.json").Cases();
        await using var stack = await NetworkStack.StartAsync();
        var loaded = new Dictionary<string, string>();
        foreach (var text in cases.Select(item => item[0].Text()))
        {
            using var result = WebUrl.TryParse(text) is { } url ? await stack.FetchAsync(new LoadRequest(url)) : null;
            loaded[text] = result is { Failure: null }
                ? $"{result.Headers["Content-Type"]} {string.Join(',', result.Body.ToArray())}"
                : null;
        }

        WebPlatformData.AssertAll(cases, 72, item =>
            (item[1].Text() is { } type ? $"{type} {string.Join(',', item[2].EnumerateArray())}" : null, loaded[item[0].Text()]));
    }
}
