using System.Security.Cryptography.X509Certificates;
using System.Text;
using ActorStack.Security.Certificates;
using ActorStack.Security.Certificates.Crlite;
using ActorStack.TestKit;

namespace ActorStack.Security.Tests.Certificates;

public sealed class CertificateParserTests
{
    private static readonly TestCa Ca = new TestCa().CreateIntermediate();

    [Fact]
    public void Damaged_crlite_files_are_refused_or_can_be_asked()
    {
        (CrliteFileKind, byte[])[] samples =
            [(CrliteFileKind.Delta, CrliteSamples.Clubcard(1)), (CrliteFileKind.Filter, CrliteSamples.Cascade(1)),
                (CrliteFileKind.Stash, CrliteSamples.Stash(1))];
        foreach (var (kind, valid) in samples)
        {
            Assert.NotEqual(0, Damage.Survives<CertificateDataException>(
                valid, data => new CrliteFile(kind, data, CrliteSamples.Metadata).Query(CrliteSamples.Query(1))));
        }
    }

    [Fact]
    public void Certificates_are_read_from_der_pem_and_pkcs7_and_damage_is_a_typed_error()
    {
        var key = Ca.Certificate.GetECDsaPrivateKey().ExportECPrivateKeyPem();
        var pem = $"Some text\r\n{key}\r\n{Ca.Certificate.ExportCertificatePem().ReplaceLineEndings(" \r\n  ")}";
        foreach (var valid in new[] { Ca.Certificate.RawData, Encoding.ASCII.GetBytes(pem), Ca.Chain.Export(X509ContentType.Pkcs7) })
        {
            Assert.Equal([Ca.Certificate.RawData], CertificateFile.Parse(valid));
            Assert.NotEqual(0, Damage.Survives<CertificateDataException>(valid, data => CertificateFile.Parse(data), 200));
        }
    }

    [Fact]
    public void A_bundle_whose_last_certificate_is_cut_short_is_refused()
    {
        var pem = Ca.Certificate.ExportCertificatePem();
        var error = Assert.Throws<CertificateDataException>(() => CertificateFile.Parse(Encoding.ASCII.GetBytes($"{pem}\n{pem[..200]}")));
        Assert.StartsWith("Certificate 2 is cut short", error.Message);
    }

    [Fact]
    public void Mozillas_records_are_read_and_damage_is_a_typed_error()
    {
        const string OneCrl = """
            {"data":[{"issuerName":"MAA=","serialNumber":"AQ==","enabled":false},{"deleted":true},{"subject":"MAA=","pubKeyHash":"Ag=="}]}
            """;
        const string Cascade = """
            {"data":[{"id":"a"},{"enrolledIssuers":["AQ=="],"coverage":[{"logID":"Ag==","minTimestamp":1,"maxTimestamp":2}]}]}
            """;
        Assert.Equal([new(RevocationKind.IssuerAndSerial, "MAA=", "AQ=="), new(RevocationKind.SubjectAndKey, "MAA=", "Ag==")],
            MozillaRecords.ParseOneCrl(OneCrl));
        Assert.Equal([new LogCoverage("Ag==", 1, 2)], MozillaRecords.ParseCascadeMetadata(Cascade).Coverage);
        Damage.Survives<CertificateDataException>(
            Encoding.ASCII.GetBytes(OneCrl), json =>
                MozillaRecords.ParseOneCrl(Encoding.UTF8.GetString(json)).ForEach(one => one.Describe()));
        Damage.Survives<CertificateDataException>(
            Encoding.ASCII.GetBytes(Cascade), json => MozillaRecords.ParseCascadeMetadata(Encoding.UTF8.GetString(json)));
    }

    [Fact]
    public void A_damaged_list_of_timestamps_has_none_or_some_and_never_throws()
    {
        byte[] valid = [4, 47, 0, 45, 0, 43, 0, .. new byte[32], 0, 0, 0, 0, 0, 0, 1, 2, 0, 0];
        Assert.Equal(258UL, Assert.Single(CertificateFacts.ReadTimestamps(valid)).Time);
        Assert.Equal(0, Damage.Survives<CertificateDataException>(valid, data => CertificateFacts.ReadTimestamps(data)));
    }
}
