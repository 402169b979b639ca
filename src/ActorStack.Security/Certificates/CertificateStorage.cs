using ActorStack.Security.Certificates.Crlite;
using ActorStack.Security.Storage;
using Akka.Actor;

namespace ActorStack.Security.Certificates;

/// <summary>
/// Revocations, CRLite filters, intermediates and host exceptions. Every TLS handshake consults it. Questions read a snapshot and
/// never wait; a change is in force when its task ends, and one from another process within <c>security.watch-interval</c>.
/// </summary>
public sealed class CertificateStorage : IAsyncDisposable
{
    private readonly SnapshotStore<CertificateSnapshot, CertificateChange> _store;
    private readonly TimeSpan _crliteMaxAge;

    private CertificateStorage(IActorRefFactory actors, SecuritySettings settings, TimeProvider clock)
    {
        (_crliteMaxAge, Clock) = (settings.CrliteMaxAge, clock);
        var file = settings.Profile is null ? null : Path.Combine(settings.Profile, CertificateTables.FileName);
        _store = new(actors, file, CertificateTables.Schema, settings.WatchInterval, CertificateSnapshot.Empty, CertificateTables.Read);
    }

    /// <summary>Raised for what each change really altered, once it is in force. A listener must not wait for another change.</summary>
    public event Action<CertificateChange>? Changed
    {
        add => _store.Changed += value;
        remove => _store.Changed -= value;
    }

    /// <summary>How many changes are waiting or running. Disposing waits for them.</summary>
    public int PendingOperations => _store.Pending;

    internal CertificateSnapshot Snapshot => _store.Snapshot;

    internal TimeProvider Clock { get; }

    internal DateTimeOffset OldestFreshUpdate => Clock.GetUtcNow() - _crliteMaxAge;

    /// <summary>Makes the changes, all or none, and gives what they altered.</summary>
    /// <exception cref="CertificateDataException">Some of the data is not valid.</exception>
    public Task<IReadOnlyList<CertificateChange>> ApplyAsync(params IEnumerable<CertificateChange> changes)
    {
        var all = changes.ToList();
        return _store.ChangeAsync((session, before) =>
        {
            all.ForEach(change => CertificateTables.Write(session, change));
            return CertificateTables.Read(session, before);
        });
    }

    /// <summary>The changes that give an empty storage all that this one holds.</summary>
    public IReadOnlyList<CertificateChange> Export() => Snapshot.ChangesSince(CertificateSnapshot.Empty);

    /// <summary>
    /// Whether data of this kind was ever stored, even if it is gone now. False tells that the store is new and needs filling.
    /// </summary>
    public bool HasPriorData(CertificateDataKind kind) => Snapshot.PriorData.Contains(kind);

    /// <summary>Whether a revocation names a certificate, by its issuer and serial number or by its subject and key.</summary>
    /// <param name="issuer">The issuer's name, in DER.</param>
    /// <param name="serial">The content octets of the serial number.</param>
    /// <param name="subject">The subject's name, in DER.</param>
    /// <param name="keyInfo">The SubjectPublicKeyInfo, in DER.</param>
    public bool IsRevoked(ReadOnlySpan<byte> issuer, ReadOnlySpan<byte> serial, ReadOnlySpan<byte> subject, ReadOnlySpan<byte> keyInfo) =>
        Snapshot.Revocations.Overlaps([Revocation.BySerial(issuer, serial), Revocation.ByKey(subject, keyInfo)]);

    /// <summary>
    /// What the filter, its deltas and its stashes say together. Filters older than <c>security.crlite-max-age</c> are absent.
    /// </summary>
    public CrliteState GetCrliteState(CrliteQuery query) => Snapshot.GetCrliteState(query, OldestFreshUpdate);

    /// <summary>Whether a stash lists the serial number under the issuer with this SubjectPublicKeyInfo.</summary>
    public bool IsRevokedByStash(byte[] issuerKey, byte[] serial) => Snapshot.IsRevokedByStash(issuerKey, serial);

    /// <summary>Finishes the pending changes, and closes the store.</summary>
    public ValueTask DisposeAsync() => _store.DisposeAsync();

    internal static async Task<CertificateStorage> OpenAsync(IActorRefFactory actors, SecuritySettings settings, TimeProvider clock)
    {
        var storage = new CertificateStorage(actors, settings, clock);
        await storage._store.OpenAsync();
        return storage;
    }
}
