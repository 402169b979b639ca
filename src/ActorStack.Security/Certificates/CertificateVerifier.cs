using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ActorStack.Security.Certificates.Crlite;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Security.Certificates;

/// <summary>The judgement on a server's certificate.</summary>
/// <param name="Refusal">Why it is not accepted.</param>
/// <param name="Chain">The path that was built, from the server's certificate up, in DER.</param>
/// <param name="Crlite">What CRLite says of the server's certificate.</param>
internal sealed record CertificateVerdict(Refusal? Refusal, IReadOnlyList<byte[]> Chain, CrliteState Crlite)
{
    /// <summary>What would have refused it, had the host no exception.</summary>
    public Refusal? Excused { get; init; }

    /// <summary>Where the issuer that an incomplete chain lacks is published.</summary>
    public IReadOnlyList<WebUrl> MissingIssuerUrls { get; init; } = [];
}

/// <summary>Judges certificates by the system's authorities, the operator's, and the certificate storage. It does no network I/O.</summary>
internal sealed class CertificateVerifier(CertificateStorage storage, IEnumerable<string> caFiles)
{
    /// <summary>The most certificates that are considered for one path, from the server and the storage together.</summary>
    public const int MaxPoolSize = 64;

    private readonly X509Certificate2[] _authorities =
        [.. caFiles.SelectMany(CertificateFile.Read).Select(der => CertificateFile.Load(der))];

    /// <summary>Judges a certificate.</summary>
    /// <param name="presented">The server's certificate, and then any that may complete its chain, in DER.</param>
    /// <param name="host">The name that it must have, or null for any.</param>
    /// <param name="port">The port, for the host's exception.</param>
    public CertificateVerdict Verify(IReadOnlyList<byte[]> presented, string? host, int port)
    {
        List<X509Certificate2> pool = [];
        try
        {
            var snapshot = storage.Snapshot;
            pool.AddRange(presented.Take(MaxPoolSize / 2).Select(der => CertificateFile.Load(der)));
            AddStoredIssuers(pool, snapshot);
            var verdict = Judge(pool[0], pool[1..], host, snapshot);
            if (verdict.Refusal?.Rule == Rules.IssuerRevoked)
            {
                // An authority that is signed twice may have a way to a root that avoids the revoked certificate.
                var other = Judge(pool[0], pool[1..].FindAll(issuer => snapshot.FindRevocation(issuer) is null), host, snapshot);
                return other.Refusal is null ? other : verdict;
            }

            var isExcused = verdict.Refusal is { Rule: not Rules.CertificateRevoked } && host is not null &&
                snapshot.HostExceptions.GetValueOrDefault((HostName.Key(host), port)) == pool[0].Fingerprint();
            return isExcused ? verdict with { Refusal = null, Excused = verdict.Refusal, MissingIssuerUrls = [] } : verdict;
        }
        catch (Exception e) when (e is CryptographicException or CertificateDataException)
        {
            return new(new Refusal(Rules.CertificateInvalid, $"The chain cannot be read. {e.Message}"), [], CrliteState.NoFilter);
        }
        finally
        {
            pool.ForEach(certificate => certificate.Dispose());
        }
    }

    private static void AddStoredIssuers(List<X509Certificate2> pool, CertificateSnapshot snapshot)
    {
        HashSet<string> asked = [];
        for (var i = 0; i < pool.Count && snapshot.Intermediates.Count > 0; i++)
        {
            if (Convert.ToBase64String(pool[i].IssuerName.RawData) is var issuer && asked.Add(issuer))
            {
                pool.AddRange(
                    snapshot.Intermediates[issuer].Take(MaxPoolSize - pool.Count).Select(stored => CertificateFile.Load(stored.Der)));
            }
        }
    }

    private static Refusal? CheckRevocations(CertificatePath path, CrliteState crlite, CertificateSnapshot snapshot)
    {
        var leaf = path.Steps[0].Certificate;
        if ((snapshot.FindRevocation(leaf)?.Describe() ?? (crlite == CrliteState.Revoked ? "CRLite lists it" : null)) is { } how)
        {
            return new Refusal(Rules.CertificateRevoked, $"The certificate {leaf.Name()} is revoked ({how}).");
        }

        return path.Steps.Skip(1)
            .Select(step => snapshot.FindRevocation(step.Certificate) is { } revocation
                ? new Refusal(
                    Rules.IssuerRevoked, $"The authority {step.Certificate.Name()} in the chain is revoked ({revocation.Describe()}).")
                : null)
            .FirstOrDefault(refusal => refusal is not null);
    }

    private CertificateVerdict Judge(X509Certificate2 leaf, List<X509Certificate2> pool, string? host, CertificateSnapshot snapshot)
    {
        var now = storage.Clock.GetUtcNow();
        using var path = CertificatePath.Build(leaf, pool, _authorities, now);
        var crlite = snapshot.CrliteFiles.Count == 0 ? CrliteState.NoFilter
            : path.Steps.Count > 1 ? snapshot.GetCrliteState(leaf.ToCrliteQuery(path.Steps[1].Certificate), storage.OldestFreshUpdate)
            : snapshot.IsCrliteFresh(storage.OldestFreshUpdate) ? CrliteState.NotEnrolled
            : CrliteState.NoFilter;
        var refusal = CheckRevocations(path, crlite, snapshot) ?? PathRules.Check(path, host, now);
        return new CertificateVerdict(refusal, [.. path.Steps.Select(step => step.Certificate.RawData)], crlite)
        {
            MissingIssuerUrls = refusal?.Rule == Rules.CertificateIncompleteChain ? path.Steps[^1].Certificate.IssuerUrls() : [],
        };
    }
}
