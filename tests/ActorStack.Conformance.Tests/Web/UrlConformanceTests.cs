using System.Text.Json;
using ActorStack.Web.Urls;

namespace ActorStack.Conformance.Tests.Web;

public sealed class UrlConformanceTests
{
    private static readonly Dictionary<string, Func<WebUrl, string>> Getters = new()
    {
        ["href"] = url => url.Href,
        ["origin"] = url => url.Origin.ToString(),
        ["protocol"] = url => url.Scheme + ":",
        ["username"] = url => url.Username,
        ["password"] = url => url.Password,
        ["host"] = url => url.Authority,
        ["hostname"] = url => url.Host,
        ["port"] = url => $"{url.Port}",
        ["pathname"] = url => url.Path,
        ["search"] = url => string.IsNullOrEmpty(url.Query) ? "" : "?" + url.Query,
        ["hash"] = url => string.IsNullOrEmpty(url.Fragment) ? "" : "#" + url.Fragment,
    };

    [Fact]
    public void Every_parsing_case_passes() => WebPlatformData.AssertAll(WebPlatformData.Load("url/urltestdata.json").Cases(), 891, item =>
        Compare(item, WebUrl.TryParse(item.Text("input"), item.Text("base") is { } text ? WebUrl.Parse(text) : null)));

    [Theory]
    [InlineData("toascii.json", 87)]
    [InlineData("IdnaTestV2.json", 2670)]
    public void Every_host_case_that_a_url_can_carry_passes(string file, int count) => WebPlatformData.AssertAll(
        WebPlatformData.Load("url/" + file).Cases().FindAll(item => item.Text("input") != ""),
        count,
        item => (item.Text("output"), WebUrl.TryParse($"https://{item.Text("input")}/x")?.Host));

    [Fact]
    public void Every_setter_case_passes()
    {
        var cases = WebPlatformData.Load("url/setters_tests.json").EnumerateObject()
            .SelectMany(setter => setter.Value.Cases().Select(item => (Case: item, Setter: setter.Name)))
            .ToDictionary();
        WebPlatformData.AssertAll([.. cases.Keys], 278, item =>
        {
            var (url, value) = (WebUrl.Parse(item.Text("href")), item.Text("new_value"));
            return Compare(item.GetProperty("expected"), cases[item] switch
            {
                "protocol" => url.WithScheme(value),
                "username" => url.WithUsername(value),
                "password" => url.WithPassword(value),
                "host" => url.WithAuthority(value),
                "hostname" => url.WithHost(value),
                "port" => url.WithPort(value),
                "pathname" => url.WithPath(value),
                "search" => url.WithQuery(value),
                "hash" => url.WithFragment(value),
                _ => WebUrl.Parse(value),
            });
        });
    }

    private static (string, string) Compare(JsonElement expected, WebUrl url)
    {
        var names = Getters.Keys.Where(name => expected.Text(name) is not null).ToList();
        return names.Count == 0
            ? (null, url?.Href)
            : (string.Join(' ', names.Select(name => expected.Text(name))), url is null
                ? null : string.Join(' ', names.Select(name => Getters[name](url))));
    }
}
