using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ActorStack.Security.Certificates.Crlite;

namespace ActorStack.Security.Certificates;

internal sealed record StoredIntermediate(string Fingerprint, string Subject, byte[] Der);

internal sealed record StoredCrliteFile(string Hash, CrliteFile File, DateTimeOffset UpdatedAt);

/// <summary>What a certificate storage holds at one moment. Nothing changes it once it is published.</summary>
internal sealed class CertificateSnapshot
{
    public static CertificateSnapshot Empty { get; } = new();

    public HashSet<Revocation> Revocations { get; init; } = [];

    /// <summary>By the subject's name, DER in base64.</summary>
    public ILookup<string, StoredIntermediate> Intermediates { get; init; } =
        Array.Empty<StoredIntermediate>().ToLookup(one => one.Subject);

    /// <summary>The full filter first, then its updates as they came.</summary>
    public List<StoredCrliteFile> CrliteFiles { get; init; } = [];

    public Dictionary<(string Host, int Port), string> HostExceptions { get; init; } = [];

    public HashSet<CertificateDataKind> PriorData { get; init; } = [];

    public IEnumerable<StoredIntermediate> AllIntermediates => Intermediates.SelectMany(group => group);

    public Revocation? FindRevocation(X509Certificate2 certificate) =>
        Revocations.Count == 0 ? null : Array.Find([Revocation.BySerial(certificate), Revocation.ByKey(certificate)], Revocations.Contains);

    /// <summary>A stash names certificates outright, so unlike a filter it stays true however old it is.</summary>
    public bool IsRevokedByStash(byte[] issuerKey, byte[] serial)
    {
        var issuer = SHA256.HashData(issuerKey);
        return CrliteFiles.Exists(stored => stored.File.Stash?.Contains(issuer, serial) == true);
    }

    public bool IsCrliteFresh(DateTimeOffset oldest) => CrliteFiles.Exists(stored => stored.UpdatedAt >= oldest);

    public CrliteState GetCrliteState(CrliteQuery query, DateTimeOffset oldest) =>
        IsRevokedByStash(query.IssuerKey, query.Serial) ? CrliteState.Revoked
        : IsCrliteFresh(oldest) ? CrliteFiles.Max(stored => stored.File.Query(query))
        : CrliteState.NoFilter;

    /// <summary>The changes that make this snapshot of <paramref name="earlier"/>.</summary>
    public List<CertificateChange> ChangesSince(CertificateSnapshot earlier)
    {
        List<CertificateChange> changes = [];
        void Add<T>(IEnumerable<T> items, Func<List<T>, CertificateChange> change) =>
            changes.AddRange(items.ToList() is [_, ..] some ? [change(some)] : []);

        Add(earlier.Revocations.Except(Revocations), lifted => new SetRevocations(lifted, IsRevoked: false));
        Add(Revocations.Except(earlier.Revocations), added => new SetRevocations(added));

        string[] before = [.. earlier.AllIntermediates.Select(one => one.Fingerprint)];
        Add(before.Except(AllIntermediates.Select(one => one.Fingerprint)), gone => new RemoveIntermediates(gone));
        Add(AllIntermediates.ExceptBy(before, one => one.Fingerprint).Select(one => one.Der), added => new AddIntermediates(added));

        // A full filter clears the updates wherever it is applied, so all that follow it must be told again.
        var files =
            CrliteFiles.ExceptBy(earlier.CrliteFiles.Select(one => (one.Hash, one.UpdatedAt)), one => (one.Hash, one.UpdatedAt)).ToList();
        Add(earlier.CrliteFiles.Select(one => one.Hash).Except(CrliteFiles.Select(one => one.Hash)), gone => new RemoveCrliteFiles(gone));
        changes.AddRange((files.Exists(one => one.File.Kind == CrliteFileKind.Filter) ? CrliteFiles : files)
            .Select(one => new AddCrliteFile(one.File.Kind, one.File.Data, one.UpdatedAt, one.File.Metadata)));

        changes.AddRange(earlier.HostExceptions.Keys.Union(HostExceptions.Keys)
            .Where(site => earlier.HostExceptions.GetValueOrDefault(site) != HostExceptions.GetValueOrDefault(site))
            .Select(site => new SetHostException(site.Host, site.Port, HostExceptions.GetValueOrDefault(site))));
        return changes;
    }
}
