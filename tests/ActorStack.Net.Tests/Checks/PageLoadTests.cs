using System.Text.Json;
using ActorStack.Security;
using ActorStack.Security.Loads;
using ActorStack.Security.Permissions;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;
using static ActorStack.Security.Loads.ContentPolicyType;

namespace ActorStack.Net.Tests.Checks;

public sealed class PageLoadTests : CheckTest
{
    [Fact]
    public async Task Neither_a_page_nor_a_redirect_reaches_a_file_that_the_operator_can_read()
    {
        await File.WriteAllTextAsync(TempPath("secret"), "secret");
        var file = new Uri(TempPath("secret")).AbsoluteUri;
        Web.On("/", Reply.Redirect(file));
        Assert.Equal("secret", await TextAsync(file));
        Assert.Equal(Rules.Scheme, await RuleAsync(From(Page(), Stylesheet, file)));
        Assert.Equal(Rules.RedirectScheme, await RuleAsync("/"));
    }

    [Fact]
    public async Task A_policy_is_checked_again_on_each_redirect_without_its_paths()
    {
        Web.On("/img/near", Reply.Redirect(At("b.test", "/other"))).On("/img/far", Reply.Redirect(At("c.test", "/far")));
        var page = Page(policy: "img-src b.test:*/img/");
        Assert.Null(await RuleAsync(From(page, Image, At("b.test", "/img/near"))));
        using var far = await Stack.FetchAsync(From(page, Image, At("b.test", "/img/far")));
        Assert.Equal((Rules.Csp, Rules.Csp, 0), (far.Failure.Rule, far.Info.BlockingReason.Rule, Web.Count("/far")));
    }

    [Fact]
    public async Task An_image_in_a_secure_page_is_upgraded_and_a_script_is_refused()
    {
        var secure = SecureWeb("a.test", "b.test").On("/i", Reply.Text("image"));
        var page = DocumentContext.ForUrl(WebUrl.Parse(secure.Url("/page?q", "a.test")));
        var insecure = $"http://b.test:{secure.Port}/i";
        Assert.Equal(Rules.MixedContent, await RuleAsync(From(page, Script, insecure)));
        Assert.Equal("image", await TextAsync(From(page, Image, insecure)));
        var sent = Assert.Single(secure.Requests);
        Assert.Equal(
            (secure.Url("/", "a.test"), "image", "no-cors", "cross-site", null),
            (sent["Referer"], sent["Sec-Fetch-Dest"], sent["Sec-Fetch-Mode"], sent["Sec-Fetch-Site"], sent["Sec-Fetch-User"]));
    }

    [Fact]
    public async Task Https_only_mode_never_sends_a_plain_request()
    {
        await RestartAsync("security.https-only = on");
        var secure = SecureWeb("a.test");
        var insecure = $"http://a.test:{secure.Port}/";
        secure.On("/", Reply.Text("secure")).On("/back", Reply.Redirect(insecure + "back"));
        Assert.Equal(("secure", Rules.HttpsOnly), (await TextAsync(insecure), await RuleAsync(insecure + "back")));
        Assert.Equal(("none", "?1"), (secure.Requests[0]["Sec-Fetch-Site"], secure.Requests[0]["Sec-Fetch-User"]));
    }

    [Theory]
    [InlineData("off", 0)]
    [InlineData("on", 2)]
    public async Task Violations_are_reported_only_when_asked_and_each_once(string setting, int reports)
    {
        await RestartAsync($"security {{ send-csp-reports = {setting}, check-timeout = 5 m }}");
        var seen = 0;
        var page = Stack.Security.OpenDocument(WebUrl.Parse(Web.Url()), onViolation: _ => seen++, headers: name => name switch
        {
            "Content-Security-Policy" => "img-src 'none'; report-uri /old",
            "Content-Security-Policy-Report-Only" => "img-src 'none'; report-uri /old; report-to main",
            "Reporting-Endpoints" => "other=\"/other\", main=\"/new\"",
            _ => null,
        });
        Assert.Equal(Rules.Csp, Stack.Security.CheckLink(page, WebUrl.Parse(Web.Url("/i")), Image).Refusal.Rule);
        Assert.Equal(Rules.Csp, await RuleAsync(From(page, Image, "/i")));
        await Stack.DisposeAsync();

        Assert.Equal((4, reports), (seen, Web.Requests.Count));
        Assert.All(Web.Requests, report => Assert.Equal(Web.Url("/i"), BlockedUrl(report)));

        static string BlockedUrl(FakeRequest report) => (report.Target, report["Content-Type"], JsonElement.Parse(report.Text)) switch
        {
            ("/old", "application/csp-report", var json) => json.GetProperty("csp-report").GetProperty("blocked-uri").GetString(),
            ("/new", "application/reports+json", var json) => json[0].GetProperty("body").GetProperty("blockedURL").GetString(),
            _ => report.Head,
        };
    }

    [Fact]
    public async Task Cookies_follow_the_permission_the_third_party_setting_and_the_job()
    {
        await RestartAsync("security.third-party-cookies = off");
        Web.On("/set", Reply.Text("").WithHeader("Set-Cookie", "a=1")).On("/", request => Reply.Text(request["Cookie"] ?? "none"));
        await TextAsync(At("a.test", "/set"));
        Assert.Equal("a=1", await TextAsync(From(Page("www.a.test"), Image, At("a.test"))));
        Assert.Equal("none", await TextAsync(Request(At("a.test")) with { Info = LoadInfo.ForOperator(attributes: new("job")) }));

        var thirdParty = From(Page("b.test"), Image, At("a.test"));
        Assert.False(Stack.Security.CookieAccess(thirdParty.Url, thirdParty.Info).Allowed);
        await Stack.Security.Permissions.AddAsync(new("a.test", PermissionTypes.Cookie, PermissionAction.Allow));
        Assert.True(Stack.Security.CookieAccess(thirdParty.Url, thirdParty.Info).Allowed);
        await Stack.Security.Permissions.AddAsync(new("a.test", PermissionTypes.Cookie, PermissionAction.Deny));
        Assert.Equal("none", await TextAsync(At("a.test")));
    }

    [Fact]
    public async Task The_cache_is_shared_within_one_top_level_site_and_job_only()
    {
        Web.On("/i", Reply.Text("").WithHeader("Cache-Control", "max-age=600"));
        var inJob = DocumentContext.ForUrl(Page("a.test").Url, new("job"));
        foreach (var (page, requests) in new[] { (Page("a.test"), 1), (Page("www.a.test"), 1), (Page("b.test"), 2), (inJob, 3) })
        {
            await TextAsync(From(page, Image, At("cdn.test", "/i")));
            Assert.Equal(requests, Web.Count("/i"));
        }
    }
}
