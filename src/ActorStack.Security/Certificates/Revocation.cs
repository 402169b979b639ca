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
internal sealed record Revocation(RevocationKind Kind, string Name, string Value)
{
    internal string Id =>
        Convert.ToHexStringLower(SHA256.HashData([(byte)Kind, .. Convert.FromBase64String(Name), .. Convert.FromBase64String(Value)]));

    public static Revocation Of(X509Certificate2 certificate, RevocationKind kind) =>
        kind == RevocationKind.IssuerAndSerial ? BySerial(certificate) : ByKey(certificate);

    public static Revocation BySerial(X509Certificate2 certificate) => new(
        RevocationKind.IssuerAndSerial,
        Convert.ToBase64String(certificate.IssuerName.RawData),
        Convert.ToBase64String(certificate.SerialNumberBytes.Span));

    public static Revocation ByKey(X509Certificate2 certificate) => new(
        RevocationKind.SubjectAndKey,
        Convert.ToBase64String(certificate.SubjectName.RawData),
        Convert.ToBase64String(SHA256.HashData(certificate.KeyInfo())));

    internal string Describe()
    {
        var name = new X500DistinguishedName(Convert.FromBase64String(Name)).Name;
        var value = Convert.ToHexStringLower(Convert.FromBase64String(Value));
        return Kind == RevocationKind.IssuerAndSerial ? $"serial {value} of the issuer {name}" : $"key {value} of the subject {name}";
    }
}
