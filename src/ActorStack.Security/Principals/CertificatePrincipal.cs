using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Security.Principals;

/// <summary>
/// Whoever holds the key of a certificate, such as the peer of a TLS connection. Equal fingerprints make equal principals.
/// </summary>
public sealed class CertificatePrincipal : Principal
{
    /// <summary>Makes the principal of <paramref name="certificate"/>, which is copied.</summary>
    /// <param name="certificate">The certificate.</param>
    /// <param name="url">Where it was met.</param>
    /// <param name="attributes">The job that met it.</param>
    /// <exception cref="ArgumentException">The certificate names nobody, in its subject or its alternative names.</exception>
    internal CertificatePrincipal(X509Certificate2 certificate, WebUrl? url = null, OriginAttributes? attributes = null)
        : base(attributes ?? OriginAttributes.Default)
    {
        PrettyName = certificate.GetNameInfo(X509NameType.SimpleName, forIssuer: false);
        SubjectName = certificate.Subject.Length > 0 ? certificate.Subject : PrettyName;
        ArgumentException.ThrowIfNullOrEmpty(SubjectName, nameof(certificate));
        Certificate = certificate.RawData;
        Fingerprint = Convert.ToHexStringLower(SHA256.HashData(Certificate.Span));
        Url = url;
    }

    /// <summary>The certificate in DER.</summary>
    public ReadOnlyMemory<byte> Certificate { get; }

    /// <summary>The SHA-256 of the certificate, in lower-case hexadecimal.</summary>
    public string Fingerprint { get; }

    /// <summary>The subject's distinguished name.</summary>
    public string SubjectName { get; }

    /// <summary>The subject's common name, or what best stands for it.</summary>
    public string PrettyName { get; }

    /// <inheritdoc/>
    public override WebUrl? Url { get; }

    /// <inheritdoc/>
    public override string Origin => Url?.SerializeOrigin() ?? base.Origin;

    /// <inheritdoc/>
    public override bool Equals(Principal? other) =>
        other is CertificatePrincipal peer && peer.Fingerprint == Fingerprint && peer.OriginAttributes == OriginAttributes;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Fingerprint, OriginAttributes);

    /// <inheritdoc/>
    public override string ToString() => SubjectName;
}
