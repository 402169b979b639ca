using System.Text;
using System.Text.Json;
using ActorStack.Conformance.Tests.Web;
using ActorStack.Core.Configuration;
using ActorStack.Net;
using ActorStack.Net.Channels;
using ActorStack.Net.Cookies;
using ActorStack.Security.Loads;
using ActorStack.Security.Principals;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;
using Microsoft.Extensions.Time.Testing;

namespace ActorStack.Conformance.Tests.Net;

public sealed class CookieConformanceTests
{
    // Where RFC 6265bis and today's browsers differ from the set: the case, and the Cookie header that is sent instead.
    private static readonly Dictionary<string, string> Differences = new()
    {
        // A cookie may have no name.
        ["0004"] = "foo",
        ["0021"] = "a=b; x; c=d",
        ["0023"] = "foo",
        ["0024"] = "foo",
        ["0025"] = "foo",
        ["0026"] = "foo",
        ["0027"] = "bar",
        ["0028"] = "foo",
        ["CHROMIUM0009"] = "BLAHHH",
        ["CHROMIUM0010"] = "\"BLA\\\"HHH\"",
        ["CHROMIUM0012"] = "ABC",
        ["MOZILLA0012"] = "test=\"fubar! = foo; five",
        ["MOZILLA0014"] = "six",
        ["MOZILLA0015"] = "seven",
        ["MOZILLA0016"] = "eight",
        ["MOZILLA0017"] = "eight; test=six",
        ["NAME0023"] = "foo",
        ["NAME0028"] = "a",
        ["NAME0031"] = "\"foo",
        ["NAME0032"] = "\"foo\\\"bar",
        ["NAME0033"] = "aaa",

        // The last Domain counts even if it is empty.
        ["OPTIONAL_DOMAIN0042"] = "foo=bar",

        // NUL in a header is read as a space.
        ["DISABLED_CHROMIUM0022"] = "AAA=BB ZYX",

        // A cookie is not sent above its path.
        ["DISABLED_PATH0029"] = "",
    };

    [Fact]
    public async Task Every_parser_case_holds_but_for_the_listed_differences()
    {
        var cases = WebPlatformData.Load("cookies/parser.json").Cases();

        // As a proxy, one loopback server can be every host and port that the cases name.
        await using var web = new FakeWeb();
        var setup = new NetworkStackSetup { Time = new FakeTimeProvider(new DateTimeOffset(2015, 1, 1, 0, 0, 0, TimeSpan.Zero)) };
        await using var stack = await NetworkStack.StartAsync(StackSettings.Default.With("net.proxy.servers", [web.Url()]), setup);
        var failures = new List<string>();
        foreach (var test in cases)
        {
            var (name, id) = (test.Text("test"), test.Text("test").ToLowerInvariant().Replace('_', '-'));
            var info = LoadInfo.ForOperator(attributes: new OriginAttributes(id));
            var first = WebUrl.Parse($"http://home.example.org:8888/cookie-parser?{id}");
            var lines = string.Concat(
                test.GetProperty("received").EnumerateArray().Select(value => $"Set-Cookie: {value.GetString()}\r\n"));
            web.Otherwise(
                request => Reply.Raw(Encoding.UTF8.GetBytes($"HTTP/1.1 200 OK\r\n{(request.Target == first.Href ? lines : "")}\r\n")));

            (await stack.FetchAsync(new LoadRequest(first) { Info = info })).Dispose();
            (await stack.FetchAsync(
                new LoadRequest(WebUrl.Parse(test.Text("sent-to") ?? $"/cookie-parser-result?{id}", first)) { Info = info })).Dispose();

            var sent = Encoding.UTF8.GetString(Encoding.Latin1.GetBytes(web.Requests[^1]["Cookie"] ?? ""));
            var standard = string.Join(
                "; ", test.GetProperty("sent").EnumerateArray().Select(cookie => $"{cookie.Text("name")}={cookie.Text("value")}"));
            if (sent != Differences.GetValueOrDefault(name, standard) || Differences.GetValueOrDefault(name) == standard)
            {
                failures.Add($"{name}: {test.GetProperty("received").GetRawText().ReplaceLineEndings("")} sent <{sent}>, not <{standard}>");
            }
        }

        Assert.True(failures.Count == 0, string.Join('\n', failures));
        Assert.Equal((222, 444), (cases.Count, web.Requests.Count));
    }

    [Theory]
    [InlineData("examples.json", 15)]
    [InlineData("bsd-examples.json", 55)]
    public void Every_date_parses(string file, int count)
    {
        var text = File.ReadAllText(Require.SharedData($"conformance/cookies/dates/{file}"));
        var cases = JsonElement.Parse(text, new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip }).Cases();

        WebPlatformData.AssertAll(cases, count, item => (item.Text("expected"), CookieDate.Parse(item.Text("test"))?.ToString("r")));
    }
}
