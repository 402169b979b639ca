using System.Security.Cryptography;
using ActorStack.Core.Text;

namespace ActorStack.Security.Certificates.Crlite;

/// <summary>The part that a CRLite file plays.</summary>
internal enum CrliteFileKind
{
    /// <summary>A full filter, in either form. It replaces every earlier filter, delta and stash.</summary>
    Filter,

    /// <summary>A Clubcard of what was revoked since the full filter.</summary>
    Delta,

    /// <summary>A list of what was revoked since a cascade.</summary>
    Stash,
}

/// <summary>What a cascade does not say of itself, and was published beside it.</summary>
/// <param name="EnrolledIssuers">For each issuer, the SHA-256 of its name followed by its SubjectPublicKeyInfo, in base64.</param>
/// <param name="Coverage">The logs and times that it covers.</param>
internal sealed record CascadeMetadata(IReadOnlyList<string> EnrolledIssuers, IReadOnlyList<LogCoverage> Coverage);

/// <summary>A stored CRLite file, parsed.</summary>
internal sealed class CrliteFile
{
    public const int MaxBytes = 256 << 20;

    private readonly Clubcard? _clubcard;
    private readonly BloomCascade? _cascade;
    private readonly HashSet<string> _enrolled = [];

    public CrliteFile(CrliteFileKind kind, byte[] data, CascadeMetadata? metadata)
    {
        (Kind, Data, Metadata) = (kind, data, metadata);
        if (data.Length > MaxBytes)
        {
            throw new CertificateDataException($"A CRLite file may have at most {Quantity.FormatBytes(MaxBytes)}.");
        }

        if (kind == CrliteFileKind.Stash)
        {
            Stash = new Stash(data);
        }
        else if (kind == CrliteFileKind.Filter && IsCascade(data))
        {
            _cascade = new BloomCascade(data);
            _enrolled = metadata?.EnrolledIssuers.ToHashSet() ??
                throw new CertificateDataException("A cascade needs its enrolled issuers and its coverage.");
        }
        else
        {
            _clubcard = new Clubcard(data);
        }
    }

    public CrliteFileKind Kind { get; }

    public byte[] Data { get; }

    public CascadeMetadata? Metadata { get; }

    public Stash? Stash { get; }

    public string Summary => $"{Quantity.FormatBytes(Data.Length)}, " + (
        Stash is not null ? $"{Stash.SerialCount} serial numbers, issuers: {Stash.IssuerCount}"
        : _clubcard is not null ? $"Clubcard, issuers: {_clubcard.IssuerCount}"
        : $"cascade, issuers: {_enrolled.Count}");

    public static bool IsCascade(ReadOnlySpan<byte> data) => data is [1 or 2, 0, ..];

    /// <summary>The answer of a filter or a delta. A stash is no filter, and is asked by itself.</summary>
    public CrliteState Query(CrliteQuery query) => _clubcard?.Query(query) ?? (
        _cascade is null ? CrliteState.NoFilter
        : !_enrolled.Contains(Convert.ToBase64String(SHA256.HashData([.. query.IssuerName, .. query.IssuerKey]))) ? CrliteState.NotEnrolled
        : !query.IsCoveredBy(Metadata!.Coverage) ? CrliteState.NotCovered
        : _cascade.Contains(query.Key) ? CrliteState.Revoked
        : CrliteState.Good);
}
