using System.Security.Cryptography;

namespace ActorStack.Security.Certificates.Crlite;

/// <summary>A certificate as CRLite identifies it.</summary>
/// <param name="IssuerName">The issuer's distinguished name, in DER.</param>
/// <param name="IssuerKey">The issuer's SubjectPublicKeyInfo, in DER.</param>
/// <param name="Serial">The content octets of the serial number.</param>
/// <param name="Timestamps">Its signed certificate timestamps.</param>
internal sealed record CrliteQuery(byte[] IssuerName, byte[] IssuerKey, byte[] Serial, IReadOnlyList<LogTimestamp> Timestamps)
{
    internal byte[] IssuerHash { get; } = SHA256.HashData(IssuerKey);

    internal byte[] Key => [.. IssuerHash, .. Serial];

    internal bool IsCoveredBy(IEnumerable<LogCoverage> coverage) => coverage.Any(log => Timestamps.Any(log.Covers));
}
