using System.Security.Cryptography;
using ActorStack.Security.Certificates.Crlite;

namespace ActorStack.Security.Tests.Certificates;

/// <summary>The smallest CRLite files that say something, all about one issuer and one log.</summary>
internal static class CrliteSamples
{
    private static readonly byte[] IssuerName = [1, 2, 3];
    private static readonly byte[] IssuerKey = [4, 5, 6];
    private static readonly byte[] Issuer = SHA256.HashData(IssuerKey);
    private static readonly byte[] Log = new byte[32];

    public static CascadeMetadata Metadata { get; } =
        new([Convert.ToBase64String(SHA256.HashData([.. IssuerName, .. IssuerKey]))], [new(Convert.ToBase64String(Log), 10, 20)]);

    public static CrliteQuery Query(byte serial, ulong time = 15, bool isKnownIssuer = true) =>
        new(IssuerName, isKnownIssuer ? IssuerKey : [9], [serial], [new(Convert.ToBase64String(Log), time)]);

    /// <summary>Empty columns hit everything, so the inverted block revokes exactly its exception.</summary>
    public static byte[] Clubcard(byte serial) =>
    [
        4, 0, 0, 1, .. Log, .. new byte[7], 10, .. new byte[7], 20,
        0, 0, 0, 1, .. Issuer, 0, 0, 0, 1, 1, .. new byte[12], 1, 0, 1, 1, serial,
        1, 0, 0, 0, 1, .. new byte[8], 0, 0, 0, 0,
    ];

    /// <summary>One layer of 256 bits, in which the key's bit is the first byte of its hash.</summary>
    public static byte[] Cascade(byte serial)
    {
        var bit = SHA256.HashData([0, 0, 0, 0, .. Issuer, serial])[0];
        var bits = new byte[32];
        bits[bit / 8] = (byte)(1 << (bit % 8));
        return [2, 0, 0, 0, 3, 0, 1, 0, 0, 1, 0, 0, 0, 1, .. bits];
    }

    public static byte[] Stash(byte serial) => [1, 0, 0, 0, 32, .. Issuer, 1, serial];
}
