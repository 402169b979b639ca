using System.Formats.Asn1;
using System.Globalization;
using System.Security.Cryptography;
using System.Security.Cryptography.Pkcs;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json;
using ActorStack.Archives.Zip;

namespace ActorStack.Archives.Wacz;

/// <summary>A sound signature by WACZ Signing and Verification 0.1.0.</summary>
/// <param name="Fingerprint">The SHA-256 of the signer's certificate, or of the bare key of an anonymous signer.</param>
/// <param name="Identity">Who the signer claims to be; null for an anonymous one.</param>
internal sealed record WaczSignature(string Fingerprint, WaczIdentity? Identity)
{
    private static readonly TimeSpan MaxStampDelay = TimeSpan.FromMinutes(10);

    /// <summary>Checks that <paramref name="signed"/>, the <c>signedData</c> of a package, signs <paramref name="digest"/>.</summary>
    public static WaczSignature Verify(JsonElement signed, string digest)
    {
        var signature = signed.Text("signature");
        if (!signed.TryGetProperty("domainCert", out _))
        {
            var keyInfo = Convert.FromBase64String(signed.Text("publicKey"));
            CheckSignature(keyInfo, digest, signature);
            return new WaczSignature(Convert.ToHexStringLower(SHA256.HashData(keyInfo)), null);
        }

        var (chain, stampChain) = (ReadChain(signed.Text("domainCert")), ReadChain(signed.Text("timestampCert")));
        CheckSignature(chain[0].PublicKey.ExportSubjectPublicKeyInfo(), digest, signature);
        var time = ReadStamp(Convert.FromBase64String(signed.Text("timeSignature")), signature, stampChain[0]);
        var created = DateTimeOffset.Parse(signed.Text("created"), CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal);
        return (time - created).Duration() <= MaxStampDelay
            ? new WaczSignature(
                Convert.ToHexStringLower(chain[0].GetCertHash(HashAlgorithmName.SHA256)),
                new WaczIdentity(signed.Text("domain"), time, chain, stampChain))
            : throw Fault("its time stamp is more than ten minutes from the time that it claims");
    }

    private static ZipException Fault(string problem) => WaczManifest.Fault(WaczManifest.DigestName, problem);

    private static List<X509Certificate2> ReadChain(string pem)
    {
        var chain = new X509Certificate2Collection();
        chain.ImportFromPem(pem);
        return chain.Count > 0 ? [.. chain] : throw new FormatException("a chain holds no certificate");
    }

    // Signing servers write the two numbers in DER, and browsers write them side by side.
    private static void CheckSignature(byte[] keyInfo, string digest, string signature)
    {
        using var key = ECDsa.Create();
        key.ImportSubjectPublicKeyInfo(keyInfo, out _);
        var (data, bytes) = (Encoding.UTF8.GetBytes(digest), Convert.FromBase64String(signature));
        if (!Enum.GetValues<DSASignatureFormat>().Any(format => key.VerifyData(data, bytes, HashAlgorithmName.SHA256, format)))
        {
            throw Fault("its signature is not one of this package");
        }
    }

    /// <summary>The time in an RFC 3161 response, which is a status and then a token. What is stamped is the signature's base64.</summary>
    private static DateTimeOffset ReadStamp(byte[] response, string signature, X509Certificate2 authority)
    {
        var fields = new AsnReader(response, AsnEncodingRules.BER).ReadSequence();
        fields.ReadEncodedValue();
        return Rfc3161TimestampToken.TryDecode(fields.ReadEncodedValue(), out var token, out _)
            && token.VerifySignatureForData(Encoding.ASCII.GetBytes(signature), out var signer, [authority])
            && signer.RawDataMemory.Span.SequenceEqual(authority.RawDataMemory.Span)
                ? token.TokenInfo.Timestamp
                : throw Fault("its time stamp is not one of its signature");
    }
}

/// <summary>
/// A signer's claim to a domain, and the time that a third party stamped on the signature. Each chain starts at its holder.
/// </summary>
internal sealed record WaczIdentity(string Domain, DateTimeOffset Time, List<X509Certificate2> Chain, List<X509Certificate2> StampChain);
