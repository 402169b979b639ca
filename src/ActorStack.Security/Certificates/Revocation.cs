using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace ActorStack.Security.Certificates;

/// <summary>How a revocation names its certificates.</summary>
public enum RevocationKind
{
    /// <summary>One certificate, by its issuer's name and its serial number.</summary>
    IssuerAndSerial,

    /// <summary>Every certificate with a subject name and a key, whoever issued it.</summary>
    SubjectAndKey,
}

/// <summary>A revocation, in the terms of OneCRL. It is a plain value.</summary>
/// <param name="Kind">What the other two are.</param>
/// <param name="Name">The issuer's or the subject's distinguished name: DER in base64.</param>
/// <param name="Value">The content octets of the serial number, or the SHA-256 of the SubjectPublicKeyInfo, in base64.</param>
public sealed record Revocation(RevocationKind Kind, string Name, string Value)
{
    internal string Id =>
        Convert.ToHexStringLower(SHA256.HashData([(byte)Kind, .. Convert.FromBase64String(Name), .. Convert.FromBase64String(Value)]));

    /// <summary>The revocation of this one certificate.</summary>
    public static Revocation BySerial(X509Certificate2 certificate) =>
        BySerial(certificate.IssuerName.RawData, certificate.SerialNumberBytes.Span);

    /// <summary>The revocation of every certificate with this one's subject and key.</summary>
    public static Revocation ByKey(X509Certificate2 certificate) => ByKey(certificate.SubjectName.RawData, certificate.KeyInfo());

    internal static Revocation BySerial(ReadOnlySpan<byte> issuer, ReadOnlySpan<byte> serial) =>
        new(RevocationKind.IssuerAndSerial, Convert.ToBase64String(issuer), Convert.ToBase64String(serial));

    internal static Revocation ByKey(ReadOnlySpan<byte> subject, ReadOnlySpan<byte> keyInfo) =>
        new(RevocationKind.SubjectAndKey, Convert.ToBase64String(subject), Convert.ToBase64String(SHA256.HashData(keyInfo)));

    internal string Describe()
    {
        var name = new X500DistinguishedName(Convert.FromBase64String(Name)).Name;
        var value = Convert.ToHexStringLower(Convert.FromBase64String(Value));
        return Kind == RevocationKind.IssuerAndSerial ? $"serial {value} of the issuer {name}" : $"key {value} of the subject {name}";
    }
}
