using ActorStack.Web.Domains;
using ActorStack.Web.Urls;

namespace ActorStack.Web.Tests;

public sealed class EffectiveTldServiceTests
{
    private static readonly EffectiveTldService Service = EffectiveTldService.Default;

    [Fact]
    public void A_host_is_split_at_its_public_suffix()
    {
        var url = WebUrl.Parse("https://www.BBC.co.uk/");
        Assert.Equal(("co.uk", "co.uk"), (Service.GetPublicSuffix(url), Service.GetKnownPublicSuffix(url)));
        Assert.Equal(("bbc.co.uk", "www.bbc.co.uk"), (Service.GetBaseDomain(url), Service.GetBaseDomain(url, 1)));
        Assert.Equal("b.bbc.co.uk", Service.GetNextSubDomain("a.b.bbc.co.uk"));
        Assert.Equal("xn--bcher-kva.de.", Service.GetBaseDomain("www.bücher.de."));
        Assert.Equal(("unlisted", ""), (Service.GetPublicSuffix("a.unlisted"), Service.GetKnownPublicSuffix("a.unlisted")));
    }

    [Theory]
    [InlineData("co.uk", 0, DomainError.InsufficientDomainLevels)]
    [InlineData("bbc.co.uk", 1, DomainError.InsufficientDomainLevels)]
    [InlineData("10.0.0.1", 0, DomainError.HostIsIPAddress)]
    [InlineData("::1", 0, DomainError.HostIsIPAddress)]
    [InlineData("[::1]", 0, DomainError.HostIsIPAddress)]
    [InlineData("http://a.com", 0, DomainError.InvalidHost)]
    [InlineData("a.com:80", 0, DomainError.InvalidHost)]
    [InlineData("a..com", 0, DomainError.InvalidHost)]
    public void A_host_without_a_base_domain_says_why(string host, int parts, DomainError error) =>
        Assert.Equal(error, Assert.Throws<DomainException>(() => Service.GetBaseDomain(host, parts)).Error);

    [Fact]
    public void A_base_domain_has_no_next_sub_domain()
    {
        Assert.Equal(
            DomainError.InsufficientDomainLevels, Assert.Throws<DomainException>(() => Service.GetNextSubDomain("bbc.co.uk")).Error);
        Assert.False(Service.TryGetNextSubDomain("bbc.co.uk", out _));
        Assert.False(Service.TryGetPublicSuffix("10.0.0.1", out _));
    }

    [Theory]
    [InlineData("https://a.b.github.io:8443/", "https://b.github.io")]
    [InlineData("http://localhost/", "http://localhost")]
    [InlineData("http://[::1]/", "http://[::1]")]
    [InlineData("jar:jar:https://www.bbc.co.uk/a.zip!/b.zip!/c", "https://bbc.co.uk")]
    public void Every_url_has_a_site(string url, string site) => Assert.Equal(site, Service.GetSite(WebUrl.Parse(url)));

    [Theory]
    [InlineData("www.mozilla.org", "mozilla.org", true)]
    [InlineData("mozilla.org", "mozilla.org", true)]
    [InlineData("mozilla.org", "www.mozilla.org", false)]
    [InlineData("notmozilla.org", "mozilla.org", false)]
    public void A_root_domain_matches_whole_labels(string host, string root, bool expected) =>
        Assert.Equal(expected, EffectiveTldService.HasRootDomain(host, root));

    [Fact]
    public void Another_list_replaces_the_embedded_one_and_a_wrong_file_is_refused()
    {
        var service = EffectiveTldService.FromList("\uFEFF// rules\r\n*.test\r\n!www.test\r\n");
        Assert.Equal(
            ("a.b.test", "www.test", "co.uk"),
            (service.GetBaseDomain("a.b.test"), service.GetBaseDomain("a.www.test"), service.GetBaseDomain("a.co.uk")));
        Assert.Contains("Line 2", Assert.Throws<FormatException>(() => EffectiveTldService.FromList("com\n<html>")).Message);
    }
}
