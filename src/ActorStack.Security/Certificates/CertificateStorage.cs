using System.Security.Cryptography.X509Certificates;
using ActorStack.Core;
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
    internal event Action<CertificateChange>? Changed
    {
        add => _store.Changed += value;
        remove => _store.Changed -= value;
    }

    /// <summary>How many changes are waiting or running. Disposing waits for them.</summary>
    public int PendingOperations => _store.Pending;

    internal CertificateSnapshot Snapshot => _store.Snapshot;

    internal TimeProvider Clock { get; }

    internal DateTimeOffset OldestFreshUpdate => Clock.GetUtcNow() - _crliteMaxAge;

    /// <summary>Revokes a certificate, or with <see cref="RevocationKind.SubjectAndKey"/> every one with its subject and key.</summary>
    public Task RevokeAsync(X509Certificate2 certificate, RevocationKind kind = RevocationKind.IssuerAndSerial) =>
        ApplyAsync(new SetRevocations([Revocation.Of(certificate, kind)]));

    /// <summary>Undoes <see cref="RevokeAsync"/> with the same arguments.</summary>
    public Task LiftRevocationAsync(X509Certificate2 certificate, RevocationKind kind = RevocationKind.IssuerAndSerial) =>
        ApplyAsync(new SetRevocations([Revocation.Of(certificate, kind)], IsRevoked: false));

    /// <summary>Stores certificates that can complete a server's chain. Storing one does not make it trusted.</summary>
    public Task AddIntermediatesAsync(params IEnumerable<X509Certificate2> certificates) =>
        ApplyAsync(new AddIntermediates([.. certificates.Select(certificate => certificate.RawData)]));

    /// <summary>Removes the stored intermediates that have these SHA-256 fingerprints, in hexadecimal.</summary>
    /// <exception cref="CertificateDataException">One of them is not a fingerprint.</exception>
    public Task RemoveIntermediatesAsync(params IEnumerable<string> fingerprints) => ApplyAsync(new RemoveIntermediates([.. fingerprints]));

    /// <summary>Accepts one certificate from one host and port whatever is wrong with it, unless it is revoked.</summary>
    /// <param name="host">The host. Its subdomains are not included.</param>
    /// <param name="port">The port.</param>
    /// <param name="fingerprint">The SHA-256 of the certificate in hexadecimal, or null to remove the exception.</param>
    /// <exception cref="CertificateDataException">The host or the fingerprint is not valid.</exception>
    public Task SetHostExceptionAsync(string host, int port, string? fingerprint) =>
        ApplyAsync(new SetHostException(host, port, fingerprint));

    /// <summary>Stores OneCRL lists, intermediates and CRLite files, all or none, as <c>certs import</c> does.</summary>
    /// <param name="paths">The files. The name of a delta ends in <c>delta</c>, and that of a stash in <c>stash</c>.</param>
    /// <param name="cascadeMetadataPath">For a filter in the older cascade form, the JSON with its issuers and coverage.</param>
    /// <exception cref="ActorStackException">A file cannot be read, or is none of those.</exception>
    public Task ImportAsync(IEnumerable<string> paths, string? cascadeMetadataPath = null) =>
        ApplyAsync(CertificateImport.ReadAll(paths, kind: null, cascadeMetadataPath, Clock.GetUtcNow()).Select(file => file.Change));

    /// <summary>
    /// Whether data of this kind was ever stored, even if it is gone now. False tells that the store is new and needs filling.
    /// </summary>
    public bool HasPriorData(CertificateDataKind kind) => Snapshot.PriorData.Contains(kind);

    /// <summary>Whether a revocation names a certificate, by its issuer and serial number or by its subject and key.</summary>
    public bool IsRevoked(X509Certificate2 certificate) => Snapshot.FindRevocation(certificate) is not null;

    /// <summary>
    /// What the filter, its deltas and its stashes say together. Filters older than <c>security.crlite-max-age</c> are absent.
    /// </summary>
    public CrliteState GetCrliteState(X509Certificate2 certificate, X509Certificate2 issuer) =>
        GetCrliteState(certificate.ToCrliteQuery(issuer));

    /// <summary>Whether a stash lists the certificate.</summary>
    public bool IsRevokedByStash(X509Certificate2 certificate, X509Certificate2 issuer) =>
        Snapshot.IsRevokedByStash(issuer.KeyInfo(), certificate.SerialNumberBytes.ToArray());

    /// <summary>Finishes the pending changes, and closes the store.</summary>
    public ValueTask DisposeAsync() => _store.DisposeAsync();

    internal static async Task<CertificateStorage> OpenAsync(IActorRefFactory actors, SecuritySettings settings, TimeProvider clock)
    {
        var storage = new CertificateStorage(actors, settings, clock);
        await storage._store.OpenAsync();
        return storage;
    }

    /// <summary>Makes the changes, all or none, and gives what they altered.</summary>
    /// <exception cref="CertificateDataException">Some of the data is not valid.</exception>
    internal Task<IReadOnlyList<CertificateChange>> ApplyAsync(params IEnumerable<CertificateChange> changes)
    {
        var all = changes.ToList();
        return _store.ChangeAsync((session, before) =>
        {
            all.ForEach(change => CertificateTables.Write(session, change));
            return CertificateTables.Read(session, before);
        });
    }

    internal CrliteState GetCrliteState(CrliteQuery query) => Snapshot.GetCrliteState(query, OldestFreshUpdate);
}
