using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ActorStack.Security.Certificates;
using ActorStack.TestKit;

namespace ActorStack.Security.Tests.Certificates;

// The everyday faults are tested with real handshakes in the network tests. These are chains that a TLS server is not easily made to send.
public sealed class CertificateVerifierTests : StoreTests
{
    private readonly TestCa _root = new();

    [Theory]
    [InlineData("a.test", "a.test", true)]
    [InlineData("a.test", "a.test.", true)]
    [InlineData("*.a.test", "my_host.a.test", true)]
    [InlineData("*.a.test", "-me-.a.test", true)]
    [InlineData("*.a.test", "-me-.b.a.test", false)]
    [InlineData("*.a.test", "a.test", false)]
    [InlineData("*.a.test", "x.y.a.test", false)]
    [InlineData("::1", "[::1]", true)]
    [InlineData("127.0.0.1", "127.0.0.2", false)]
    [InlineData("a.test", "a$b.test", false)]
    public async Task A_host_must_be_among_the_certificates_names(string name, string host, bool accepted)
    {
        var verdict = (await TrustAsync(_root)).Verify([_root.Issue(name).RawData], host, 443);
        Assert.Equal(accepted ? null : Rules.CertificateWrongName, verdict.Refusal?.Rule);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_forged_signature_is_refused_under_a_root_and_under_a_trusted_intermediate(bool isRoot)
    {
        var authority = isRoot ? _root : _root.CreateIntermediate();
        var (verifier, leaf) = (await TrustAsync(authority), authority.Issue("a.test").RawData);
        Assert.Null(verifier.Verify([leaf], "a.test", 443).Refusal);
        leaf[^1] ^= 1;
        Assert.NotNull(verifier.Verify([leaf], "a.test", 443).Refusal);
    }

    [Fact]
    public async Task A_trusted_intermediate_does_not_excuse_time_or_a_leaf_that_issues()
    {
        var authority = _root.CreateIntermediate();
        var (verifier, leaf) = (await TrustAsync(authority), authority.Issue("a.test"));
        Assert.NotNull(verifier.Verify([Reissue(_root.Issue("b.test"), leaf), leaf.RawData], "b.test", 443).Refusal);
        Clock.Advance(TimeSpan.FromDays(100));
        Assert.Equal(Rules.CertificateExpired, verifier.Verify([leaf.RawData], "a.test", 443).Refusal?.Rule);
    }

    [Fact]
    public async Task A_certificate_for_clients_or_from_a_leaf_is_not_valid()
    {
        var (verifier, leaf) = (await TrustAsync(_root), _root.Issue("a.test"));
        var forClients = Reissue(leaf, _root.Certificate, new X509EnhancedKeyUsageExtension([new Oid("1.3.6.1.5.5.7.3.2")], false));
        Assert.Equal(Rules.CertificateInvalid, verifier.Verify([forClients], "a.test", 443).Refusal?.Rule);
        Assert.Equal(
            Rules.CertificateInvalid, verifier.Verify([Reissue(_root.Issue("b.test"), leaf), leaf.RawData], "b.test", 443).Refusal?.Rule);
    }

    [Fact]
    public async Task An_authority_that_is_signed_twice_survives_the_revocation_of_one_certificate_but_not_of_its_key()
    {
        var authority = _root.CreateIntermediate();
        await using var storage = await CertificateStorage.OpenAsync(Actors, Given.Settings(), Clock);
        var verifier = new CertificateVerifier(storage, [_root.WritePem(Folder["ca.pem"])]);
        byte[][] chain =
        [
            authority.Issue("a.test").RawData, authority.Certificate.RawData, Reissue(authority.Certificate, _root.Certificate),
        ];
        await storage.ApplyAsync(new SetRevocations([Revocation.BySerial(authority.Certificate)]));
        Assert.Null(verifier.Verify(chain, "a.test", 443).Refusal);
        await storage.ApplyAsync(new SetRevocations([Revocation.ByKey(authority.Certificate)]));
        Assert.Equal(Rules.IssuerRevoked, verifier.Verify(chain, "a.test", 443).Refusal?.Rule);
    }

    [Fact]
    public async Task No_damaged_certificate_is_accepted_or_throws()
    {
        _root.PublishedAt = "http://ca.test/root.der";
        var (verifier, valid) = (await TrustAsync(_root), _root.Issue("a.test").RawData);
        Assert.Equal(0, Damage.Survives<CertificateDataException>(valid, der =>
        {
            var verdict = verifier.Verify([der], "a.test", 443);
            Assert.True(verdict.Refusal is not null || verdict.Chain[0].SequenceEqual(valid));
        }, 300));
    }

    /// <summary>The same subject, key and extensions, signed by <paramref name="issuer"/> whether or not it may.</summary>
    private static byte[] Reissue(X509Certificate2 original, X509Certificate2 issuer, X509Extension replacement = null)
    {
        var request = new CertificateRequest(original.SubjectName, original.PublicKey, HashAlgorithmName.SHA256);
        foreach (var extension in original.Extensions.Where(extension => extension is not X509AuthorityKeyIdentifierExtension))
        {
            request.CertificateExtensions.Add(extension.Oid.Value == replacement?.Oid.Value ? replacement : extension);
        }

        var signer = X509SignatureGenerator.CreateForECDsa(issuer.GetECDsaPrivateKey());
        return request.Create(issuer.SubjectName, signer, original.NotBefore, original.NotAfter, [7]).RawData;
    }

    private async Task<CertificateVerifier> TrustAsync(TestCa authority) =>
        new(await CertificateStorage.OpenAsync(Actors, Given.Settings(), Clock), [authority.WritePem(Folder["ca.pem"])]);
}
