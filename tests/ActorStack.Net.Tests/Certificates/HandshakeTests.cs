using System.Security.Cryptography.X509Certificates;
using ActorStack.Net.Tests.Checks;
using ActorStack.Security;
using ActorStack.Security.Certificates;
using ActorStack.Security.Certificates.Crlite;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Tests.Certificates;

public sealed class HandshakeTests : CheckTest
{
    private readonly TestCa _intermediate = Authority.CreateIntermediate($"Intermediate {Guid.NewGuid()}");

    private CertificateStorage Storage => Stack.Security.Certificates;

    [Fact]
    public async Task A_whole_chain_is_accepted_and_described()
    {
        var leaf = _intermediate.Issue();
        using var result = await FetchAsync(Serve(leaf, _intermediate.Chain).Url());
        var info = result.Connection.Security;
        Assert.Equal([leaf.RawData, _intermediate.Certificate.RawData, Authority.Certificate.RawData], info.Chain);
        Assert.Equal((leaf.Fingerprint(), CrliteState.NoFilter), (info.Peer.Fingerprint, info.Crlite));
        Assert.Contains("trusted through \"ActorStack Test Root\"", info.Describe());
    }

    [Theory]
    [InlineData(Rules.CertificateRevoked, "\"localhost\" is revoked (serial ")]
    [InlineData(Rules.IssuerRevoked, "in the chain is revoked (key ")]
    [InlineData(Rules.CertificateExpired, "expired on 2020-02-01 00:00 UTC")]
    [InlineData(Rules.CertificateNotYetValid, "is not valid until")]
    [InlineData(Rules.CertificateWrongName, "not for the name 127.0.0.1: it is for a.test, *.b.test")]
    [InlineData(Rules.CertificateSelfSigned, "is self-signed")]
    [InlineData(Rules.CertificateIncompleteChain, "was issued by \"Intermediate ")]
    public async Task Each_fault_has_its_own_reason_and_no_request_is_sent(string rule, string reason)
    {
        var past = new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
        var leaf = rule switch
        {
            Rules.CertificateExpired => _intermediate.Issue(past, past.AddMonths(1)),
            Rules.CertificateNotYetValid => _intermediate.Issue(Clock.GetUtcNow().AddDays(1), Clock.GetUtcNow().AddDays(2)),
            Rules.CertificateWrongName => _intermediate.Issue("a.test", "*.b.test"),
            Rules.CertificateSelfSigned => TestCa.SelfSigned(),
            _ => _intermediate.Issue(),
        };
        await Storage.ApplyAsync(new SetRevocations(
            rule == Rules.CertificateRevoked ? [Revocation.BySerial(
                leaf)] : rule == Rules.IssuerRevoked ? [Revocation.ByKey(_intermediate.Certificate)] : []));
        var web = Serve(leaf, rule == Rules.CertificateIncompleteChain ? null : _intermediate.Chain);

        var failure = await FailureAsync(Request(web.Url()));
        Assert.Equal(rule, failure.Rule);
        Assert.Contains(reason, failure.Reason);
        Assert.Empty(web.Requests);
    }

    [Fact]
    public async Task A_stored_intermediate_completes_a_chain_but_a_stored_root_is_not_trusted()
    {
        var stranger = new TestCa("Stranger");
        await Storage.ApplyAsync(new AddIntermediates([_intermediate.Certificate.RawData, stranger.Certificate.RawData]));
        var web = Serve(_intermediate.Issue());
        Assert.Null(await RuleAsync(web.Url()));
        Assert.Equal(Rules.CertificateUntrusted, await RuleAsync(Serve(stranger.Issue()).Url()));

        await Storage.ApplyAsync(new SetRevocations([Revocation.BySerial(_intermediate.Certificate)]));
        Assert.Equal(Rules.IssuerRevoked, await RuleAsync(web.Url()));
    }

    [Fact]
    public async Task Missing_issuers_are_fetched_once_through_a_channel()
    {
        _intermediate.PublishedAt = At("ca.test", "/upper.p7c");
        var lower = _intermediate.CreateIntermediate("Lower");
        lower.PublishedAt = At("ca.test", "/lower.der");
        Web.On("/upper.p7c", Reply.Bytes(_intermediate.Chain.Export(X509ContentType.Pkcs7)))
            .On("/lower.der", Reply.Bytes(lower.Certificate.RawData));
        using var first = await FetchAsync(Serve(lower.Issue()).Url());
        Assert.Equal(2, first.Connection.Security.FetchedIssuers);
        Assert.Null(await RuleAsync(Serve(lower.Issue()).Url()));
        Assert.Equal(["/lower.der", "/upper.p7c"], Web.Targets);
        Assert.All(Web.Requests, request => Assert.Equal(Stack.UserAgent, request["User-Agent"]));
    }

    [Theory]
    [InlineData("net.allow-net = []")]
    [InlineData("net.only-hosts = [a.test]")]
    [InlineData("security.fetch-intermediates = off")]
    public async Task Nothing_fetches_an_issuer_past_the_guard_or_the_settings(string settings)
    {
        await RestartAsync(settings);
        _intermediate.PublishedAt = Web.On("/ca", Reply.Bytes(_intermediate.Certificate.RawData)).Url("/ca");
        var url = Serve(_intermediate.Issue("a.test")).Url("/", "a.test");
        Stack.Security.Guard.Open(WebUrl.Parse(url));
        Assert.Equal((Rules.CertificateIncompleteChain, 0), (await RuleAsync(url), Web.Connections));
    }

    [Fact]
    public async Task An_issuer_address_that_leads_back_to_the_incomplete_chain_ends()
    {
        _intermediate.PublishedAt = Web.Url("/ca");
        var web = Serve(_intermediate.Issue());
        Web.On("/ca", Reply.Redirect(web.Url()));
        Assert.EndsWith($"It could not be fetched from {Web.Url("/ca")}.", (await FailureAsync(Request(web.Url()))).Reason);
        Assert.Equal(1, Web.Count("/ca"));
    }

    [Fact]
    public async Task A_new_revocation_ends_the_pooled_connection()
    {
        var leaf = Authority.Issue();
        var web = Serve(leaf);
        await TextAsync(web.Url());
        await TextAsync(web.Url());
        Assert.Equal(1, web.Connections);

        var issuer = System.Security.Cryptography.SHA256.HashData(Authority.Certificate.KeyInfo());
        byte[] stash = [1, 0, 0, 0, 32, .. issuer, (byte)leaf.SerialNumberBytes.Length, .. leaf.SerialNumberBytes.Span];
        await Storage.ApplyAsync(new AddCrliteFile(CrliteFileKind.Stash, stash, Clock.GetUtcNow()));
        await Eventually.TrueAsync(() => web.OpenConnections == 0);
        Assert.EndsWith("is revoked (CRLite lists it).", (await FailureAsync(Request(web.Url()))).Reason);
    }

    [Fact]
    public async Task An_exception_covers_one_certificate_at_one_host_and_port_and_never_a_revocation()
    {
        var leaf = TestCa.SelfSigned("other.test");
        var (web, otherPort, impostor) = (Serve(leaf), Serve(leaf), Serve(TestCa.SelfSigned("other.test")));
        await Storage.ApplyAsync(new SetHostException(
            "a.test", web.Port, leaf.Fingerprint()), new SetHostException("a.test", impostor.Port, leaf.Fingerprint()));
        using var excused = await FetchAsync(web.Url("/", "a.test"));
        Assert.Equal(Rules.CertificateSelfSigned, excused.Connection.Security.Excused.Rule);
        foreach (var url in new[] { web.Url("/", "www.a.test"), otherPort.Url("/", "a.test"), impostor.Url("/", "a.test") })
        {
            Assert.Equal(Rules.CertificateSelfSigned, await RuleAsync(url));
        }

        await Storage.ApplyAsync(new SetRevocations([Revocation.BySerial(leaf)]));
        Assert.Equal(Rules.CertificateRevoked, await RuleAsync(web.Url("/", "a.test")));
    }

    private FakeWeb Serve(X509Certificate2 leaf, X509Certificate2Collection chain = null) => Own(new FakeWeb(leaf, chain));
}
