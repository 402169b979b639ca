using System.Text;
using ActorStack.Security.Principals;
using ActorStack.TestKit;
using ActorStack.Web.Domains;
using static ActorStack.Security.Tests.Given;

namespace ActorStack.Security.Tests.Principals;

public sealed class PrincipalTests
{
    private static readonly EffectiveTldService Domains = EffectiveTldService.Default;

    [Theory]
    [InlineData("https://a.test/x", "https://A.test:443/y?z", true)]
    [InlineData("https://a.test/", "http://a.test/", false)]
    [InlineData("https://a.test/", "https://a.test:444/", false)]
    [InlineData("https://a.test/", "https://www.a.test/", false)]
    [InlineData("file:///a", "file:///a#b", true)]
    [InlineData("file:///a", "file:///b", false)]
    [InlineData("jar:file:///a.zip!/x", "jar:file:///a.zip!/y", true)]
    [InlineData("jar:file:///a.zip!/x", "jar:file:///b.zip!/x", false)]
    [InlineData("data:,x", "data:,x", false)]
    public void Principals_are_equal_and_subsume_each_other_when_their_origins_are_the_same(string first, string second, bool same)
    {
        var (a, b) = (Principal.ForUrl(Url(first)), Principal.ForUrl(Url(second)));
        Assert.Equal((same, same, same), (a.Equals(b), a.Subsumes(b), b.SubsumesConsideringDomain(a)));
        Assert.True(!same || a.GetHashCode() == b.GetHashCode());
    }

    [Fact]
    public void The_system_principal_subsumes_all_and_a_null_principal_only_itself()
    {
        var (opaque, content) = (Principal.NewNull(), Content("https://a.test/"));
        Assert.All([Principal.System, opaque, content], other => Assert.True(Principal.System.Subsumes(other)));
        Assert.True(opaque.Subsumes(opaque));
        Assert.All([Principal.System, Principal.NewNull(), content], other => Assert.False(opaque.Subsumes(other)));
        Assert.False(content.Subsumes(Principal.System));
    }

    [Fact]
    public void One_origin_in_two_jobs_is_two_principals() =>
        Assert.NotEqual(Principal.ForUrl(Url("https://a.test/"), new("one")), Principal.ForUrl(Url("https://a.test/"), new("two")));

    [Fact]
    public void A_domain_counts_only_when_both_sides_have_set_it_and_never_for_loading()
    {
        var (www, shop) = (Content("https://www.example.co.uk/"), Content("https://shop.example.co.uk:8443/"));
        var relaxed = www.WithDomain("example.co.uk", Domains);
        Assert.True(relaxed.EqualsConsideringDomain(shop.WithDomain("EXAMPLE.co.uk", Domains)));
        Assert.False(relaxed.EqualsConsideringDomain(www));
        Assert.False(relaxed.EqualsConsideringDomain(Content("http://example.co.uk/").WithDomain("example.co.uk", Domains)));
        Assert.Equal(www, relaxed);
        Assert.NotNull(relaxed.CheckMayLoad(shop.Url));
        Assert.All(["co.uk", "uk", "ample.co.uk", "other.co.uk", ""], domain => Assert.Null(www.WithDomain(domain, Domains)));
        Assert.Null(Content("http://10.0.0.1/").WithDomain("0.0.1", Domains));
    }

    [Fact]
    public void May_load_follows_the_same_origin_policy()
    {
        Assert.Null(Principal.System.CheckMayLoad(Url("file:///a")));
        Assert.Null(Content("https://a.test/").CheckMayLoad(Url("https://a.test/b")));
        Assert.Equal(Rules.SameOrigin, Principal.NewNull().CheckMayLoad(Url("https://a.test/")).Rule);
        Assert.NotNull(Content("https://a.test/").CheckMayLoad(Url("data:,x")));
        Assert.Null(Content("https://a.test/").CheckMayLoad(Url("data:,x"), allowIfInherits: true));
    }

    [Theory]
    [InlineData("https://a.b.example.co.uk/", "example.co.uk")]
    [InlineData("http://10.0.0.1/", "10.0.0.1")]
    [InlineData("http://localhost/", "localhost")]
    [InlineData("file:///a/b", "/a/b")]
    [InlineData("data:,x", null)]
    public void The_base_domain_is_the_registrable_one_where_there_is_one(string url, string? expected) =>
        Assert.Equal(expected, Principal.ForUrl(Url(url)).GetBaseDomain(Domains));

    [Fact]
    public void Certificate_principals_are_equal_by_fingerprint()
    {
        var certificate = TestCa.SelfSigned("a.test");
        var holder = new CertificatePrincipal(certificate, Url("https://a.test/"));
        Assert.Equal(("CN=a.test", "a.test", "https://a.test"), (holder.SubjectName, holder.PrettyName, holder.Origin));
        Assert.Equal(holder, new CertificatePrincipal(certificate, Url("https://b.test/")));
        Assert.NotEqual(holder, new CertificatePrincipal(TestCa.SelfSigned("a.test"), holder.Url));
        Assert.False(holder.Subsumes(Content("https://a.test/")));
    }

    [Fact]
    public void Of_several_capabilities_the_weakest_answer_counts()
    {
        var principal = Principal.NewNull().WithCapability("a b", CapabilityState.Granted).WithCapability("c", CapabilityState.Denied);
        Assert.Equal(
            [CapabilityState.Granted, CapabilityState.Unknown, CapabilityState.Denied, CapabilityState.Unknown],
            new[] { "a b", "a other", "a c other", "" }.Select(principal.CanEnable));
    }

    [Fact]
    public void A_capability_is_enabled_per_frame_and_does_not_pass_through_a_callback()
    {
        var trusted = Content("https://a.test/").WithCapability("a", CapabilityState.Granted);
        var outer = new CapabilityFrame(trusted);
        var inner = new CapabilityFrame(trusted, outer);
        Assert.False(inner.IsEnabled("a"));
        Assert.False(outer.TryEnable("a b"));
        Assert.True(outer.TryEnable("a") && inner.IsEnabled("a"));
        inner.Disable("a");
        Assert.False(inner.IsEnabled("a"));
        inner.Revert("a");
        Assert.True(inner.IsEnabled("a"));

        var callback = new CapabilityFrame(Content("https://b.test/"), new CapabilityFrame(Principal.System, outer));
        Assert.False(callback.IsEnabled("a") || new CapabilityFrame(trusted, callback).IsEnabled("a"));
    }

    [Fact]
    public void Every_kind_survives_serialization_and_damaged_text_is_a_format_error()
    {
        Principal[] all =
        [
            Principal.System,
            Principal.NewNull(new("job")),
            Content("https://www.example.com/a").WithDomain("example.com", Domains).WithCapability("x", CapabilityState.WithUserPermission),
            new CertificatePrincipal(TestCa.SelfSigned("a.test"), Url("https://a.test/")),
        ];
        foreach (var principal in all)
        {
            var copy = Principal.Deserialize(principal.Serialize());
            Assert.True(copy.Equals(principal) && copy.EqualsConsideringDomain(principal));
            Assert.Equal((principal.CanEnable("x"), principal.OriginAttributes), (copy.CanEnable("x"), copy.OriginAttributes));
            Damage.Survives<FormatException>(
                Encoding.UTF8.GetBytes(principal.Serialize()), text => Principal.Deserialize(Encoding.UTF8.GetString(text)), 300);
        }
    }

    private static ContentPrincipal Content(string url) => (ContentPrincipal)Principal.ForUrl(Url(url));
}
