using ActorStack.Net.Channels;
using ActorStack.Net.Http;
using ActorStack.Security;
using ActorStack.Security.Loads;
using ActorStack.TestKit.Servers;

namespace ActorStack.Net.Tests.Checks;

public sealed class CorsTests : CheckTest
{
    private static readonly Reply Shared = Reply.Text("secret").WithHeader("Access-Control-Allow-Origin", "*");

    private IEnumerable<string> Methods => Web.Requests.Select(request => request.Method);

    [Fact]
    public async Task A_simple_request_goes_at_once_and_an_unshared_response_is_withheld()
    {
        Web.On("/open", Shared).On("/closed", Reply.Text("secret"));
        Assert.Equal("secret", await TextAsync(Fetch("/open")));
        using var closed = await Stack.FetchAsync(Fetch("/closed"));
        Assert.Equal((Rules.Cors, 0), (closed.Failure.Rule, closed.Body.Length));
        Assert.All(Web.Requests, request => Assert.Equal(("GET", $"http://a.test:{Web.Port}"), (request.Method, request["Origin"])));
    }

    [Fact]
    public async Task A_redirect_must_be_shared_too_and_a_third_origin_is_told_null()
    {
        Web.On("/closed", Reply.Redirect("/end"))
            .On("/open", Reply.Redirect(At("c.test", "/end")).WithHeader("Access-Control-Allow-Origin", "*")).On("/end", Shared);
        Assert.Equal((Rules.Cors, null), (await RuleAsync(Fetch("/closed")), await RuleAsync(Fetch("/open"))));
        Assert.Equal("null", Assert.Single(Web.Requests, request => request.Target == "/end")["Origin"]);
    }

    [Fact]
    public async Task A_preflight_comes_first_and_is_remembered_for_its_max_age()
    {
        Web.On("/", Shared.WithHeader("Access-Control-Allow-Methods", "PUT").WithHeader("Access-Control-Allow-Headers", "X-B, x-a")
            .WithHeader("Access-Control-Max-Age", "60"));
        var request = Fetch("/", "PUT", new("X-B", "1"), new("X-A", "1"), new("Accept", "text/plain"));
        await TextAsync(request);
        await TextAsync(request);
        Clock.Advance(TimeSpan.FromSeconds(61));
        await TextAsync(request);
        Assert.Equal(["OPTIONS", "PUT", "PUT", "OPTIONS", "PUT"], Methods);
        var preflight = Web.Requests[0];
        Assert.Equal(("PUT", "x-a,x-b", null),
            (preflight["Access-Control-Request-Method"], preflight["Access-Control-Request-Headers"], preflight["X-A"]));
    }

    [Theory]
    [InlineData("DELETE", "X-A", 200, "PUT", "does not allow the method DELETE")]
    [InlineData("GET", "Authorization", 200, "*", "does not allow the header authorization")]
    [InlineData("PUT", "X-A", 403, "*", "was answered with status 403")]
    [InlineData("PUT", "X-A", 307, "*", "redirected")]
    public async Task A_failed_preflight_keeps_the_request_from_being_sent(
        string method, string header, int status, string methods, string problem)
    {
        Web.On("/", Shared.WithStatus(status).WithHeader("Location", "/elsewhere")
            .WithHeader("Access-Control-Allow-Methods", methods).WithHeader("Access-Control-Allow-Headers", "*"));
        var failure = await FailureAsync(Fetch("/", method, new Header(header, "1")));
        Assert.Equal(Rules.CorsPreflight, failure.Rule);
        Assert.Contains(problem, failure.Reason);
        Assert.Equal(["OPTIONS"], Methods);
    }

    [Fact]
    public async Task A_request_with_credentials_needs_its_exact_origin_and_consent()
    {
        var exact = Reply.Text("").WithHeader("Access-Control-Allow-Origin", $"http://a.test:{Web.Port}");
        Web.On("/any", Shared).On("/exact", exact).On("/both", exact.WithHeader("Access-Control-Allow-Credentials", "true"));
        var info = Fetch("/").Info with { CookiePolicy = CookiePolicy.Include, ForcePreflight = true };
        foreach (var (target, rule) in new[] { ("/any", Rules.CorsPreflight), ("/exact", Rules.CorsPreflight), ("/both", null) })
        {
            Assert.Equal(rule, await RuleAsync(Fetch(target) with { Info = info }));
        }
    }

    private LoadRequest Fetch(string target, string method = "GET", params Header[] headers) =>
        From(Page("a.test"), ContentPolicyType.Fetch, At("b.test", target)) with { Method = method, Headers = [.. headers] };
}
