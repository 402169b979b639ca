using ActorStack.Security.Loads;
using ActorStack.Security.Principals;
using ActorStack.Web.Domains;
using static ActorStack.Security.Loads.ContentPolicyType;
using static ActorStack.Security.Tests.Given;

namespace ActorStack.Security.Tests.Loads;

public sealed class DocumentRulesTests
{
    [Theory]
    [InlineData("https://a.test/", "", Image, "http://b.test/i", "https://b.test/i")]
    [InlineData("https://a.test/", "", Media, "http://b.test:8080/i", "https://b.test:8080/i")]
    [InlineData("https://a.test/", "", Image, "http://93.184.215.14/i", Rules.MixedContent)]
    [InlineData("https://a.test/", "", ImageSet, "http://b.test/i", Rules.MixedContent)]
    [InlineData("https://a.test/", "", Script, "http://b.test/s", Rules.MixedContent)]
    [InlineData("https://a.test/", "", Subdocument, "http://b.test/", Rules.MixedContent)]
    [InlineData("https://a.test/", "", Script, "http://localhost/s", "http://localhost/s")]
    [InlineData("https://a.test/", "", Document, "http://b.test/", "http://b.test/")]
    [InlineData("http://a.test/", "", Script, "http://b.test/s", "http://b.test/s")]
    [InlineData("https://a.test/", "img-src https:", Image, "http://b.test/i", "https://b.test/i")]
    [InlineData("https://a.test/", "upgrade-insecure-requests", Script, "http://b.test/s", "https://b.test/s")]
    [InlineData("https://a.test/", "upgrade-insecure-requests", Document, "http://a.test/next", "https://a.test/next")]
    [InlineData("https://a.test/", "upgrade-insecure-requests", Document, "http://b.test/", "http://b.test/")]
    [InlineData("https://a.test/", "upgrade-insecure-requests; script-src 'self'", Script, "http://b.test/s", Rules.Csp)]
    [InlineData("https://a.test/", "sandbox", Script, "https://a.test/s", Rules.Sandbox)]
    [InlineData("https://a.test/", "sandbox", Refresh, "https://a.test/next", Rules.Sandbox)]
    [InlineData("https://a.test/", "sandbox; img-src 'self'", Image, "https://a.test/i", "https://a.test/i")]
    public void A_link_is_allowed_upgraded_or_refused(string page, string policy, ContentPolicyType type, string link, string expected)
    {
        var decision = Checks.CheckLink(Page(page, $"Content-Security-Policy: {policy}"), Url(link), type, null, null);
        Assert.Equal(expected, decision.Refusal?.Rule ?? decision.Url.Href);
    }

    [Fact]
    public void A_link_in_a_page_without_a_policy_allocates_nothing()
    {
        var (page, link) = (Page("https://a.test/"), Url("https://b.test/i"));
        Checks.CheckLink(page, link, Image, null, null);
        var before = GC.GetAllocatedBytesForCurrentThread();
        Checks.CheckLink(page, link, Image, null, null);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void A_report_only_policy_sees_a_link_once_and_before_its_upgrade()
    {
        var page = Page(
            "https://a.test/", "Content-Security-Policy: upgrade-insecure-requests", "Content-Security-Policy-Report-Only: img-src 'none'");
        var decision = Checks.CheckLink(page, Url("http://b.test/i"), Image, null, null);
        Assert.Equal(("https://b.test/i", null, "http://b.test/i"),
            (decision.Url.Href, decision.Refusal, Assert.Single(decision.Violations).BlockedUrl));
    }

    [Fact]
    public void A_frame_is_bound_by_the_pages_above_it()
    {
        Assert.Equal(Rules.MixedContent, Page("https://a.test/").Frame("data:text/html,x").Loads(Script).RuleFor("http://b.test/s"));
        var boxed = Page("https://a.test/").Frame("https://b.test/", "ALLOW-SCRIPTS").Frame("https://b.test/inner");
        Assert.IsType<NullPrincipal>(boxed.Principal);
        Assert.Null(boxed.Loads(Script).RuleFor("https://b.test/s"));
        Assert.Equal(Rules.Sandbox, (boxed.Loads(Subdocument) with { IsFormSubmission = true }).RuleFor("https://b.test/post"));
        Assert.Equal(Rules.Sandbox, LoadInfo.ForNavigation(boxed).RuleFor("https://b.test/"));
    }

    [Fact]
    public void Https_only_mode_upgrades_every_load_and_refuses_to_be_sent_back()
    {
        var checks = new DocumentRules(Manager, Settings(("security.https-only", "on")));
        var (load, insecure) = (LoadInfo.ForOperator(), Url("http://a.test/"));
        Assert.Equal("https://a.test/", checks.Check(insecure, load).UpgradedUrl.Href);
        Assert.Null(checks.Check(insecure, load with { IsHttpsOnlyExempt = true }).UpgradedUrl);
        Assert.Null(checks.Check(Url("http://127.0.0.1/"), load).UpgradedUrl);
        Assert.Equal(Rules.HttpsOnly, checks.Check(insecure, load.AfterRedirect(Url("https://a.test/"))).Refusal.Rule);
    }

    [Fact]
    public void Mixed_content_can_be_let_through_by_a_setting_unless_the_page_forbids_it()
    {
        var checks = new DocumentRules(Manager, Settings(("security.dangerous-allow-mixed-content", "on")));
        var decision = checks.CheckLink(Page("https://a.test/"), Url("http://b.test/i"), Image, null, null);
        Assert.Equal(("http://b.test/i", null), (decision.Url.Href, decision.Refusal));

        var strict = Page("https://a.test/", "Content-Security-Policy: block-all-mixed-content");
        Assert.Equal(Rules.MixedContent, checks.CheckLink(strict, Url("http://b.test/s"), Script, null, null).Refusal?.Rule);
    }

    [Fact]
    public void Tainting_rises_when_a_load_leaves_its_origin_and_stays_when_it_returns()
    {
        var page = Page("https://a.test/");
        Assert.Equal(Tainting.Basic, page.Loads(Image).Through("https://a.test/1", "https://a.test/2").Tainting);
        Assert.Equal(Tainting.Opaque, page.Loads(Image).Through("https://b.test/", "https://a.test/").Tainting);
        Assert.Equal(Tainting.Cors, page.Loads(Image).WithCrossOrigin("").Through("https://b.test/", "https://a.test/").Tainting);
        Assert.Equal(Rules.SameOrigin, page.Loads(Worker).Through("https://a.test/", "https://b.test/").BlockingReason.Rule);
        Assert.Equal(Rules.Cors, page.Loads(Fetch).Through("https://a.test/", "https://u:p@b.test/").BlockingReason.Rule);

        var privileged = page with { Principal = page.Principal.WithCapability(Capabilities.ReadAnyOrigin, CapabilityState.Granted) };
        Assert.Equal(Tainting.Basic, privileged.Loads(Fetch).Through("https://b.test/").Tainting);
    }

    [Fact]
    public void Load_info_names_its_principals_and_keeps_both_redirect_chains()
    {
        var top = Page("https://www.example.com/");
        var load = top.Frame("https://b.test/").Loads(Image).NamedBy(Url("https://c.test/a.css"))
            .AfterRedirect(Url("http://d.test/"), isInternal: true).AfterRedirect(Url("https://d.test/"));
        Assert.Equal(
            ("https://www.example.com", "https://b.test", "https://c.test"),
            (load.TopLevelPrincipal.Origin, load.LoadingPrincipal.Origin, load.TriggeringPrincipal.Origin));
        Assert.Equal([Url("https://d.test/")], load.RedirectChain);
        Assert.Equal([Url("http://d.test/"), Url("https://d.test/")], load.RedirectChainIncludingInternal);
        Assert.True(load.IsThirdParty(top.Url, EffectiveTldService.Default));
        Assert.False(top.Loads(Image).IsThirdParty(Url("https://img.example.com/"), EffectiveTldService.Default));
        Assert.Null(LoadInfo.ForNavigation(top).LoadingPrincipal);
        Assert.Equal((CookiePolicy.Include, CookiePolicy.SameOrigin), (load.CookiePolicy, top.Loads(Font).CookiePolicy));
    }
}
