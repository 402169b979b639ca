using ActorStack.Net.Channels;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Tests.Checks;

/// <summary>Loads on behalf of pages. Every name leads to the one loopback site.</summary>
public abstract class CheckTest : NetTest
{
    protected string At(string host, string target = "/") => Web.Url(target, host);

    protected DocumentContext Page(string host = "a.test", string policy = null) =>
        Stack.Security.OpenDocument(WebUrl.Parse(At(host, "/page")), name => name == "Content-Security-Policy" ? policy : null);

    protected LoadRequest From(DocumentContext page, ContentPolicyType type, string url) =>
        Request(url) with { Info = LoadInfo.ForSubresource(page, type) };

    protected Task<string> RuleAsync(string url) => RuleAsync(Request(url));

    /// <summary>The rule that refused the load, or null if it went through.</summary>
    protected async Task<string> RuleAsync(LoadRequest request)
    {
        using var result = await Stack.FetchAsync(request);
        Assert.True(result.Failure is null or { Error: LoadError.Refused }, result.Failure?.ToString());
        return result.Failure?.Rule;
    }
}
