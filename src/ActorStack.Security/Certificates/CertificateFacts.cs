using System.Formats.Asn1;
using System.Globalization;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ActorStack.Security.Certificates.Crlite;
using ActorStack.Web.Urls;

namespace ActorStack.Security.Certificates;

/// <summary>What verification asks of a certificate.</summary>
internal static class CertificateFacts
{
    private const string TimestampsOid = "1.3.6.1.4.1.11129.2.4.2";

    public static string Fingerprint(this X509Certificate2 certificate) =>
        Convert.ToHexStringLower(SHA256.HashData(certificate.RawDataMemory.Span));

    /// <summary>A SHA-256 as people copy it, with or without colons, in the spelling of the store. Null if it is not one.</summary>
    public static string? ParseFingerprint(string text)
    {
        var digits = text[(text.LastIndexOf('=') + 1)..].Replace(":", "").Replace(" ", "").ToLowerInvariant();
        return digits.Length == 64 && digits.All(char.IsAsciiHexDigit) ? digits : null;
    }

    public static byte[] KeyInfo(this X509Certificate2 certificate) => certificate.PublicKey.ExportSubjectPublicKeyInfo();

    public static bool IsSelfIssued(this X509Certificate2 certificate) =>
        certificate.SubjectName.RawData.AsSpan().SequenceEqual(certificate.IssuerName.RawData);

    public static bool IsAuthority(this X509Certificate2 certificate) =>
        certificate.Extensions.OfType<X509BasicConstraintsExtension>().Any(constraints => constraints.CertificateAuthority);

    public static string Name(this X509Certificate2 certificate, bool ofIssuer = false) =>
        $"\"{AsciiText.Cut(certificate.GetNameInfo(X509NameType.SimpleName, ofIssuer), 100)}\"";

    public static string Describe(this X509Certificate2 certificate)
    {
        var (from, to) = (certificate.NotBefore.ToUniversalTime(), certificate.NotAfter.ToUniversalTime());
        return string.Create(CultureInfo.InvariantCulture, $"{certificate.Subject}, valid from {from:yyyy-MM-dd} to {to:yyyy-MM-dd}");
    }

    public static List<string> HostNames(this X509Certificate2 certificate) =>
    [
        .. certificate.Extensions.OfType<X509SubjectAlternativeNameExtension>()
            .SelectMany(names => names.EnumerateDnsNames().Concat(names.EnumerateIPAddresses().Select(address => address.ToString()))),
    ];

    /// <summary>Where the issuer's certificate is published. Only plain HTTP counts: HTTPS would need a chain to get a chain.</summary>
    public static List<WebUrl> IssuerUrls(this X509Certificate2 certificate) =>
    [
        .. certificate.Extensions.OfType<X509AuthorityInformationAccessExtension>()
            .SelectMany(access => access.EnumerateCAIssuersUris())
            .Select(address => WebUrl.TryParse(address))
            .OfType<WebUrl>()
            .Where(url => url.Scheme == "http"),
    ];

    public static CrliteQuery ToCrliteQuery(this X509Certificate2 certificate, X509Certificate2 issuer) => new(
        issuer.SubjectName.RawData,
        issuer.KeyInfo(),
        certificate.SerialNumberBytes.ToArray(),
        ReadTimestamps(certificate.Extensions[TimestampsOid]?.RawData));

    /// <summary>The timestamps in the value of the extension of RFC 6962. A list that cannot be read has none.</summary>
    public static List<LogTimestamp> ReadTimestamps(byte[]? extension)
    {
        const string What = "list of certificate timestamps";
        List<LogTimestamp> timestamps = [];
        try
        {
            var content = extension is null ? [0, 0] : AsnDecoder.ReadOctetString(extension, AsnEncodingRules.DER, out _);
            var list = new ByteReader(new ByteReader(content, What, bigEndian: true).Sized(2), What, bigEndian: true);
            while (!list.AtEnd)
            {
                var item = new ByteReader(list.Sized(2), What, bigEndian: true);
                if (item.Number(1) == 0)
                {
                    timestamps.Add(new LogTimestamp(Convert.ToBase64String(item.Bytes(32).Span), item.Number(8)));
                }
            }

            return timestamps;
        }
        catch (Exception e) when (e is AsnContentException or CertificateDataException)
        {
            return [];
        }
    }
}
