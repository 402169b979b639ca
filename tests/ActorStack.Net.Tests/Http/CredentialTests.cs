using ActorStack.Core.Configuration;
using ActorStack.Net.Channels;
using ActorStack.Net.Cookies;
using ActorStack.Security.Loads;
using ActorStack.Security.Principals;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Tests.Http;

public sealed class CredentialTests : NetTest
{
    public CredentialTests() => Web.On("/", Reply.Text("ok"));

    [Fact]
    public async Task Bound_credentials_and_headers_go_to_their_origin_alone_and_not_with_anonymous_loads()
    {
        await RestartAsync($"net.users = [\"{Web.Url()} ann:se:cret\"], net.headers = [\"{Web.Url()} X-Key: 1 2\"]");
        Web.On("/out", Reply.Redirect(Web.Url("/back", "b.test"))).On("/back", Reply.Redirect(Web.Url()));

        await TextAsync("/out");
        await TextAsync(Request() with { Flags = LoadFlags.Anonymous });

        const string Both = "Basic YW5uOnNlOmNyZXQ=|1 2";
        Assert.Equal([Both, "|", Both, "|"], Web.Requests.Select(request => $"{request["Authorization"]}|{request["X-Key"]}"));
    }

    [Fact]
    public async Task A_header_bound_for_one_job_is_not_sent_by_another()
    {
        var job = new OriginAttributes("one");
        Stack.OriginHeaders.Add(WebUrl.Parse(Web.Url()), "X-Key", "1", job);

        await TextAsync();
        await TextAsync(Request() with { Info = LoadInfo.ForOperator(attributes: job) });

        Assert.Equal([null, "1"], Web.Requests.Select(request => request["X-Key"]));
    }

    [Fact]
    public async Task What_the_user_supplied_is_sent_but_is_in_no_record_and_no_story()
    {
        Web.On("/login", Reply.Redirect("/").WithHeader("Set-Cookie", "id=secret-renewed").WithHeader("Set-Cookie", "theme=dark"));
        await Stack.Cookies.AddAsync([new StoredCookie("id", "secret-cookie", "127.0.0.1")]);
        Stack.OriginHeaders.Add(WebUrl.Parse(Web.Url()), "X-Key", "secret-key");
        var story = new List<string>();
        var request = Request($"http://ann:secret%40word@{Web.EndPoint}/login") with
        {
            Headers = [new("Cookie", "own=secret-header")],
            Record = true,
            Callbacks = new LoadCallbacks { Explain = (_, line) => story.Add(line) },
        };

        using var result = await Stack.FetchAsync(request);

        var (sent, recorded) = (Web.Requests[^1], Latin1(result.Exchange.RequestHead));
        Assert.Equal(
            ("Basic YW5uOnNlY3JldEB3b3Jk", "own=secret-header; id=secret-renewed; theme=dark"), (sent["Authorization"], sent["Cookie"]));
        Assert.Contains("\r\nCookie: theme=dark\r\n", recorded);
        Assert.DoesNotMatch(
            "secret|Authorization",
            $"{recorded} {string.Concat(story)} {request} {result.Exchange.Url} {string.Concat(Stack.Cookies.GetAll())}");
    }

    [Fact]
    public async Task A_malformed_setting_is_named_without_its_secret()
    {
        var error = await Assert.ThrowsAsync<SettingsException>(
            () => NetworkStack.StartAsync(StackSettings.Default.With("net.users", ["ann:secret"])));

        Assert.Contains("net.users", error.Message);
        Assert.DoesNotContain("secret", error.Message);
    }
}
