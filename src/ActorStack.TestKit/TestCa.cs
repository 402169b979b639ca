using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using ActorStack.Net;
using ActorStack.Security.Certificates;

namespace ActorStack.TestKit;

/// <summary>A certificate authority for tests. It issues server certificates and further authorities, and revokes them.</summary>
/// <example>
/// <code>
/// var ca = new TestCa();
/// await using var web = new FakeWeb(ca.Issue("127.0.0.1"));
/// await using var stack = await TestStack.StartAsync(trusted: ca);
/// </code>
/// </example>
public sealed class TestCa
{
    private const int AuthorityYears = 30;

    private readonly TestCa? _parent;
    private readonly List<(Revocation Revocation, JsonObject Record)> _revocations;

    /// <summary>Makes a root authority.</summary>
    /// <param name="name">Its common name.</param>
    public TestCa(string name = "ActorStack Test Root")
        : this(name, null)
    {
    }

    private TestCa(string name, TestCa? parent)
    {
        (_parent, _revocations) = (parent, parent?._revocations ?? []);
        var now = TimeProvider.System.GetUtcNow();
        Certificate = Sign(parent, name, now.AddYears(-AuthorityYears), now.AddYears(AuthorityYears), [
            new X509BasicConstraintsExtension(certificateAuthority: true, hasPathLengthConstraint: false, 0, critical: true),
            new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign | X509KeyUsageFlags.CrlSign, critical: true),
        ]);
    }

    /// <summary>The authority's own certificate, with its key.</summary>
    public X509Certificate2 Certificate { get; }

    /// <summary>What a server must send beside a certificate of this authority: it and those above it, without the root.</summary>
    public X509Certificate2Collection Chain =>
        _parent is null ? [] : [X509CertificateLoader.LoadCertificate(Certificate.RawData), .. _parent.Chain];

    /// <summary>Where the certificates that it issues from now on say that its own can be fetched.</summary>
    public string? PublishedAt { get; set; }

    /// <summary>A server certificate, with its key, that is signed by itself.</summary>
    public static X509Certificate2 SelfSigned(params string[] hosts) => IssueFor(null, hosts, null, null);

    /// <summary>Makes an authority below this one.</summary>
    public TestCa CreateIntermediate(string name = "ActorStack Test Intermediate") => new(name, this);

    /// <summary>A server certificate with its key, valid from yesterday for 90 days.</summary>
    /// <param name="hosts">Names, wildcards and addresses. With none, it is for localhost, 127.0.0.1 and ::1.</param>
    public X509Certificate2 Issue(params string[] hosts) => IssueFor(this, hosts, null, null);

    /// <summary>A server certificate with its key, valid between two moments.</summary>
    public X509Certificate2 Issue(DateTimeOffset notBefore, DateTimeOffset notAfter, params string[] hosts) =>
        IssueFor(this, hosts, notBefore, notAfter);

    /// <summary>
    /// Revokes a certificate by its issuer and serial number. <see cref="PublishAsync"/> or <see cref="WriteOneCrl"/> makes that known.
    /// </summary>
    public void Revoke(X509Certificate2 certificate) => _revocations.Add((Revocation.BySerial(certificate), new JsonObject
    {
        ["issuerName"] = Convert.ToBase64String(certificate.IssuerName.RawData),
        ["serialNumber"] = Convert.ToBase64String(certificate.SerialNumberBytes.Span),
    }));

    /// <summary>The same by its subject and key.</summary>
    public void RevokeKey(X509Certificate2 certificate) => _revocations.Add((Revocation.ByKey(certificate), new JsonObject
    {
        ["subject"] = Convert.ToBase64String(certificate.SubjectName.RawData),
        ["pubKeyHash"] = Convert.ToBase64String(SHA256.HashData(certificate.PublicKey.ExportSubjectPublicKeyInfo())),
    }));

    /// <summary>Tells a stack what was revoked anywhere under the same root. It then uses none of its open connections again.</summary>
    public Task PublishAsync(NetworkStack stack) =>
        stack.Security.Certificates.ApplyAsync(new SetRevocations([.. _revocations.Select(each => each.Revocation)]));

    /// <summary>Writes what was revoked anywhere under the same root, for <c>actorstack certs import</c>, and returns the path.</summary>
    public string WriteOneCrl(string path)
    {
        File.WriteAllText(
            path, new JsonObject { ["data"] = new JsonArray([.. _revocations.Select(each => each.Record.DeepClone())]) }.ToJsonString());
        return path;
    }

    /// <summary>Writes the authority's certificate, for <c>--ca-file</c>, and returns the path.</summary>
    public string WritePem(string path)
    {
        File.WriteAllText(path, Certificate.ExportCertificatePem() + "\n");
        return path;
    }

    private static X509Certificate2 IssueFor(TestCa? issuer, string[] hosts, DateTimeOffset? notBefore, DateTimeOffset? notAfter)
    {
        hosts = hosts.Length > 0 ? hosts : ["localhost", "127.0.0.1", "::1"];
        var names = new SubjectAlternativeNameBuilder();
        foreach (var host in hosts)
        {
            if (IPAddress.TryParse(host, out var address))
            {
                names.AddIpAddress(address);
            }
            else
            {
                names.AddDnsName(host);
            }
        }

        var now = TimeProvider.System.GetUtcNow();
        return Sign(issuer, hosts[0], notBefore ?? now.AddDays(-1), notAfter ?? now.AddDays(89), [
            names.Build(),
            new X509EnhancedKeyUsageExtension([new Oid("1.3.6.1.5.5.7.3.1")], critical: false),
        ]);
    }

    private static X509Certificate2 Sign(
        TestCa? issuer, string name, DateTimeOffset notBefore, DateTimeOffset notAfter, List<X509Extension> extensions)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var subject = new X500DistinguishedNameBuilder();
        subject.AddCommonName(name);
        var request = new CertificateRequest(subject.Build(), key, HashAlgorithmName.SHA256);
        extensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        if (issuer is not null)
        {
            extensions.Add(
                X509AuthorityKeyIdentifierExtension.CreateFromCertificate(issuer.Certificate, true, includeIssuerAndSerial: false));
            extensions.AddRange(issuer.PublishedAt is { } url ? [new X509AuthorityInformationAccessExtension(null, [url])] : []);
        }

        extensions.ForEach(request.CertificateExtensions.Add);
        using var issuerKey = issuer?.Certificate.GetECDsaPrivateKey();
        var signer = X509SignatureGenerator.CreateForECDsa(issuerKey ?? key);
        using var signed = request.Create(
            issuer?.Certificate.SubjectName ?? request.SubjectName, signer, notBefore, notAfter, RandomNumberGenerator.GetBytes(16));
        var certificate = signed.CopyWithPrivateKey(key);

        // Windows serves TLS only with a key that has been through PKCS #12.
        return OperatingSystem.IsWindows()
            ? X509CertificateLoader.LoadPkcs12(certificate.Export(X509ContentType.Pkcs12), null)
            : certificate;
    }
}
