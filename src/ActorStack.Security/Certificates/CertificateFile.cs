using System.Buffers.Text;
using System.Formats.Asn1;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using ActorStack.Core;
using ActorStack.Core.Text;
using ActorStack.Security.Certificates.Crlite;

namespace ActorStack.Security.Certificates;

/// <summary>
/// Reads certificates as they are handed around: DER, a PKCS #7 bundle, or any number of either in PEM. It gives each in DER.
/// </summary>
internal static class CertificateFile
{
    private const string Begin = "-----BEGIN ";

    public static List<byte[]> Read(string path) =>
        About(path, () => ReadBytes(path) is var bytes && IsDer(bytes) ? ParseDer(bytes) : ParsePem(TextFile.ReadAll(path)));

    public static List<byte[]> Parse(byte[] data) => IsDer(data) ? ParseDer(data) : ParsePem(Encoding.Latin1.GetString(data));

    // Every certificate is longer than 127 bytes, so its length has the long form; text that begins with "0" never does.
    public static bool IsDer(ReadOnlySpan<byte> data) => data is [0x30, >= 0x80 and <= 0x84, ..];

    public static byte[] ReadBytes(string path)
    {
        using var file = TextFile.Open(path);
        var stream = file.BaseStream;
        if (!stream.CanSeek || stream.Length > CrliteFile.MaxBytes)
        {
            throw new ActorStackException(
                $"Cannot read {path}: it must be an ordinary file of at most {Quantity.FormatBytes(CrliteFile.MaxBytes)}.");
        }

        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>Runs <paramref name="read"/>, and names the file in its error.</summary>
    public static T About<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (CertificateDataException e)
        {
            throw new CertificateDataException($"Cannot use {path}. {e.Message}", e);
        }
    }

    public static X509Certificate2 Load(ReadOnlySpan<byte> der)
    {
        try
        {
            return X509CertificateLoader.LoadCertificate(der);
        }
        catch (CryptographicException e)
        {
            throw Damaged(e);
        }
    }

    /// <summary>Reads one fact. The platform parses names and extensions only when asked, so damage can first show here.</summary>
    public static T Inspect<T>(ReadOnlySpan<byte> der, Func<X509Certificate2, T> read)
    {
        try
        {
            using var certificate = X509CertificateLoader.LoadCertificate(der);
            return read(certificate);
        }
        catch (CryptographicException e)
        {
            throw Damaged(e);
        }
    }

    private static byte[] Checked(ReadOnlyMemory<byte> der) => Inspect(der.Span, certificate =>
    {
        _ = (certificate.Describe(), certificate.IsAuthority(), certificate.KeyInfo());
        return certificate.RawData;
    });

    private static CertificateDataException Damaged(Exception cause) => new("A certificate is damaged.", cause);

    // Not PemEncoding, which passes over a damaged block in silence.
    private static List<byte[]> ParsePem(string text)
    {
        List<byte[]> found = [];
        foreach (var block in text.Split(Begin).Skip(1).Select(block => block.Split("-----")))
        {
            if (block[0] is "CERTIFICATE" or "X509 CERTIFICATE" or "TRUSTED CERTIFICATE" or "PKCS7")
            {
                var base64 = block.Length > 2 ? string.Concat(block[1].Where(c => !char.IsWhiteSpace(c))) : null;
                found.AddRange(base64 is not null && Base64.IsValid(base64)
                    ? ParseDer(Convert.FromBase64String(base64))
                    : throw new CertificateDataException($"Certificate {found.Count + 1} is cut short or is not valid base64."));
            }
        }

        return found.Count > 0 ? found : throw new CertificateDataException("It holds no certificate, in PEM or in DER.");
    }

    private static List<byte[]> ParseDer(ReadOnlyMemory<byte> data)
    {
        try
        {
            var whole = new AsnReader(data, AsnEncodingRules.BER);
            var outer = whole.Clone().ReadSequence();
            if (outer.PeekTag() != Asn1Tag.ObjectIdentifier)
            {
                return [Checked(whole.ReadEncodedValue())];
            }

            // RFC 5652: the certificates are the fourth field of SignedData.
            var zero = new Asn1Tag(TagClass.ContextSpecific, 0);
            outer.ReadObjectIdentifier();
            var signed = outer.ReadSequence(zero).ReadSequence();
            _ = (signed.ReadEncodedValue(), signed.ReadEncodedValue(), signed.ReadEncodedValue());
            var certificates = signed.ReadSetOf(zero);
            List<byte[]> found = [];
            do
            {
                found.Add(Checked(certificates.ReadEncodedValue()));
            }
            while (certificates.HasData);
            return found;
        }
        catch (AsnContentException e)
        {
            throw Damaged(e);
        }
    }
}
