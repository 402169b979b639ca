using ActorStack.Security.Loads;
using ActorStack.Security.Principals;
using static ActorStack.Security.Tests.Given;

namespace ActorStack.Security.Tests.Loads;

public sealed class SchemeTests
{
    private static readonly Principal Site = Principal.ForUrl(Url("https://a.test/"));

    [Theory]
    [InlineData("http://b.test/ data:,x blob:https://a.test/1 jar:https://b.test/a.zip!/x run:x", LoadCheckFlags.None, true)]
    [InlineData("file:///etc/hosts FILE:/a app:x admin:x silent:x unknown:x javascript:1", LoadCheckFlags.None, false)]
    [InlineData("blob:https://b.test/1", LoadCheckFlags.None, false)]
    [InlineData("jar:file:///a.zip!/x jar:jar:file:///a.zip!/b.zip!/x view-source:file:///a", LoadCheckFlags.None, false)]
    [InlineData("app:x", LoadCheckFlags.AllowChrome, true)]
    [InlineData("admin:x file:///a", LoadCheckFlags.AllowChrome, false)]
    [InlineData("data:,x", LoadCheckFlags.DisallowInheritPrincipal, false)]
    [InlineData("run:x", LoadCheckFlags.DisallowScript, false)]
    public void Web_content_loads_only_the_schemes_that_flags_open_to_it(string urls, LoadCheckFlags flags, bool allowed) =>
        Assert.All(urls.Split(' '), url => Assert.Equal(allowed ? null : Rules.Scheme, Manager.CheckLoadUrl(Site, Url(url), flags)?.Rule));

    [Fact]
    public void The_system_principal_loads_anything_that_no_check_flag_rules_out()
    {
        Assert.All(["file:///a", "admin:x", "javascript:1"], url => Assert.Null(Manager.CheckLoadUrl(Principal.System, Url(url))));
        Assert.NotNull(Manager.CheckLoadUrl(Principal.System, Url("javascript:1"), LoadCheckFlags.DisallowScript));
        Assert.NotNull(Manager.CheckLoadUrl(Principal.System, Url("data:,x"), LoadCheckFlags.DisallowInheritPrincipal));
    }

    [Fact]
    public void Files_are_open_to_files_and_to_the_capability_but_not_to_an_archived_page()
    {
        Assert.Null(Page("file:///a.html").Loads(ContentPolicyType.Font).RuleFor("file:///b.woff"));
        Assert.Equal(Rules.Cors, Page("file:///a.html").Loads(ContentPolicyType.Fetch).RuleFor("file:///b"));
        Assert.Null(Manager.CheckLoadUrl(Site.WithCapability(Capabilities.ReadLocalFiles, CapabilityState.Granted), Url("file:///a")));

        var archived = Page("jar:file:///a.zip!/index.html").Loads(ContentPolicyType.Image);
        Assert.Null(archived.RuleFor("jar:file:///a.zip!/a.png"));
        Assert.All(["file:///a.zip", "jar:file:///b.zip!/a.png"], url => Assert.Equal(Rules.Scheme, archived.RuleFor(url)));
    }

    [Fact]
    public void Web_content_reaches_no_file_by_link_style_sheet_frame_or_redirect()
    {
        const string File = "file:///etc/hosts";
        Assert.All(Enum.GetValues<ContentPolicyType>(), type =>
            Assert.Equal(Rules.Scheme, LoadInfo.ForLink(Url("https://a.test/"), type).RuleFor(File)));
        Assert.Equal(Rules.Scheme, LoadInfo.ForStranger().RuleFor(File));
        Assert.Equal(
            Rules.Scheme, Page("file:///a.html").Loads(ContentPolicyType.Image).NamedBy(Url("https://a.test/a.css")).RuleFor(File));
        Assert.Equal(Rules.Scheme, Page("https://a.test/").Frame("about:blank").Loads(ContentPolicyType.Image).RuleFor(File));
        Assert.All([File, "data:,x"], url =>
            Assert.Equal(Rules.RedirectScheme, LoadInfo.ForOperator().AfterRedirect(Url("https://a.test/")).RuleFor(url)));
        Assert.Equal(Rules.Scheme, LoadInfo.ForNavigation(Page("https://a.test/")).RuleFor("data:text/html,x"));
    }

    [Theory]
    [InlineData("example.org/a|example.org:8080|localhost:80/x| https://a.test/ ", true)]
    [InlineData("/etc/hosts|~/a|../a|C:\\a|\\\\server\\a|//server/a|file:80| fi\tle:///a||http://", false)]
    public void Text_is_refused_if_any_fix_up_of_it_is(string texts, bool allowed) =>
        Assert.All(texts.Split('|'), text => Assert.Equal(allowed, Manager.CheckLoadUrl(Site, text) is null));

    [Fact]
    public void A_scheme_can_forbid_its_documents_to_replace_themselves()
    {
        var message = Page("mail://inbox/1");
        Assert.Null(LoadInfo.ForNavigation(message).RuleFor("https://a.test/"));
        Assert.Equal(Rules.Scheme, message.Loads(ContentPolicyType.Refresh).RuleFor("https://a.test/"));
    }

    [Fact]
    public void A_response_gets_its_urls_principal_unless_it_is_sandboxed_or_inherits()
    {
        var page = Page("https://a.test/");
        var forced = page.Loads(ContentPolicyType.Subdocument) with
        {
            ForceInheritPrincipal = true,
            PrincipalToInherit = Principal.ForUrl(
            Url("https://c.test/"))
        };
        Assert.Equal("https://b.test", page.Frame("https://b.test/").Principal.Origin);
        Assert.Equal(page.Principal, page.Frame("about:blank").Principal);
        Assert.Equal("https://c.test", SecurityManager.GetResultPrincipal(Url("https://b.test/"), forced).Origin);
        Assert.Equal("https://b.test", SecurityManager.GetResultPrincipal(Url("https://b.test/"), forced.AfterRedirect(page.Url)).Origin);
        Assert.IsType<NullPrincipal>(
            SecurityManager.GetResultPrincipal(Url("https://b.test/"), forced with { SandboxFlags = SandboxFlags.Origin }));
        Assert.IsType<NullPrincipal>(page.Frame("data:text/html,x").Principal);
        Assert.IsType<NullPrincipal>(Page("about:blank").Principal);
        Assert.Null(SecurityManager.CheckSameOrigin(page.Url, Url("https://a.test:443/x")));
        Assert.NotNull(SecurityManager.CheckSameOrigin(page.Url, Url("http://a.test/")));
    }
}
