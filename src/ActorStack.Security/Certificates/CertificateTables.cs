using System.Security.Cryptography;
using System.Text.Json;
using ActorStack.Core.Sqlite;
using ActorStack.Security.Certificates.Crlite;
using ActorStack.Security.Loads;
using ActorStack.Security.Storage;

namespace ActorStack.Security.Certificates;

/// <summary>The certificate storage in SQLite.</summary>
internal static class CertificateTables
{
    public const string FileName = "certificates.sqlite";

    public static Schema Schema { get; } = new(
        "certificate store",
        0x41534354,
        """
        CREATE TABLE revocations (
            kind INTEGER NOT NULL, name BLOB NOT NULL, value BLOB NOT NULL, PRIMARY KEY (kind, name, value)) WITHOUT ROWID;
        CREATE TABLE intermediates (fingerprint TEXT PRIMARY KEY, subject BLOB NOT NULL, der BLOB NOT NULL);
        CREATE TABLE crlite (
            hash TEXT NOT NULL UNIQUE, kind INTEGER NOT NULL, updated_at INTEGER NOT NULL, metadata TEXT, data BLOB NOT NULL);
        CREATE TABLE host_exceptions (
            host TEXT NOT NULL, port INTEGER NOT NULL, fingerprint TEXT NOT NULL, PRIMARY KEY (host, port)) WITHOUT ROWID;
        CREATE TABLE prior_data (kind INTEGER PRIMARY KEY);
        """);

    public static Revision<CertificateSnapshot, CertificateChange> Read(SqlSession session, CertificateSnapshot before)
    {
        static string Base64(SqlRow row, int column) => Convert.ToBase64String(row.Bytes(column));
        static Revocation ReadRevocation(SqlRow row) => new((RevocationKind)row.Int(0), Base64(row, 1), Base64(row, 2));
        static StoredIntermediate ReadIntermediate(SqlRow row) => new(row.Text(0), Base64(row, 1), row.Bytes(2).ToArray());

        var after = new CertificateSnapshot
        {
            Revocations = [.. session.Query("SELECT * FROM revocations", ReadRevocation)],
            Intermediates = session.Query("SELECT * FROM intermediates", ReadIntermediate).ToLookup(one => one.Subject),
            CrliteFiles = session.Query("SELECT hash, updated_at FROM crlite ORDER BY rowid", row => ReadCrlite(session, row, before)),
            HostExceptions = session.Query("SELECT * FROM host_exceptions", row => ((row.Text(0), row.Int(1)), row.Text(2))).ToDictionary(),
            PriorData = [.. session.Query("SELECT * FROM prior_data", row => (CertificateDataKind)row.Int(0))],
        };
        return new(after, after.ChangesSince(before));
    }

    /// <summary>Writes a change. Data that is not valid throws, here or when it is read back, and the transaction stores nothing.</summary>
    public static void Write(SqlSession session, CertificateChange change)
    {
        switch (change)
        {
            case SetRevocations set:
                Write(session, set);
                break;
            case AddIntermediates add:
                foreach (var der in add.Certificates)
                {
                    using var certificate = CertificateFile.Load(der);
                    var (fingerprint, subject) = (certificate.Fingerprint(), certificate.SubjectName.RawData);
                    session.Execute("REPLACE INTO intermediates VALUES (?, ?, ?)", fingerprint, subject, certificate.RawData);
                    Remember(session, CertificateDataKind.Intermediates);
                }

                break;
            case RemoveIntermediates remove:
                DeleteEach(session, "DELETE FROM intermediates WHERE fingerprint = ?", remove.Fingerprints);
                break;
            case AddCrliteFile add:
                Write(session, add);
                break;
            case RemoveCrliteFiles remove:
                DeleteEach(session, "DELETE FROM crlite WHERE hash = ?", remove.Hashes);
                break;
            case SetHostException set:
                Write(session, set);
                break;
        }
    }

    private static void Write(SqlSession session, SetRevocations set)
    {
        static byte[] Decode(string text) => System.Buffers.Text.Base64.IsValid(text, out var length) && length > 0
            ? Convert.FromBase64String(text)
            : throw new CertificateDataException("The name and the value of a revocation must be base64.");

        var sql = set.IsRevoked
            ? "REPLACE INTO revocations VALUES (?, ?, ?)"
            : "DELETE FROM revocations WHERE (kind, name, value) = (?, ?, ?)";
        foreach (var revocation in set.Revocations)
        {
            session.Execute(sql, (long)revocation.Kind, Decode(revocation.Name), Decode(revocation.Value));
        }

        if (set is { IsRevoked: true, Revocations.Count: > 0 })
        {
            Remember(session, CertificateDataKind.Revocations);
        }
    }

    private static void Write(SqlSession session, AddCrliteFile add)
    {
        if (add.Kind == CrliteFileKind.Filter)
        {
            session.Execute("DELETE FROM crlite");
        }

        var metadata = add.Metadata is null ? null : JsonSerializer.Serialize(add.Metadata);
        var hash = Convert.ToHexStringLower(SHA256.HashData(add.Data));
        session.Execute(
            "INSERT INTO crlite VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET updated_at = excluded.updated_at",
            hash, (long)add.Kind, (DateTimeOffset?)add.UpdatedAt, metadata, add.Data);
        Remember(session, add.Kind == CrliteFileKind.Filter ? CertificateDataKind.CrliteFilter : CertificateDataKind.CrliteUpdates);
    }

    private static void Write(SqlSession session, SetHostException set)
    {
        var host = HostName.ParseLoosely(set.Host) ?? throw new CertificateDataException($"\"{set.Host}\" is not a host.");
        session.Execute("DELETE FROM host_exceptions WHERE (host, port) = (?, ?)", host, set.Port);
        if (set.Fingerprint is not null)
        {
            session.Execute("INSERT INTO host_exceptions VALUES (?, ?, ?)", host, set.Port, Fingerprint(set.Fingerprint));
            Remember(session, CertificateDataKind.HostExceptions);
        }
    }

    private static void DeleteEach(SqlSession session, string sql, IEnumerable<string> hashes)
    {
        foreach (var hash in hashes)
        {
            session.Execute(sql, Fingerprint(hash));
        }
    }

    private static string Fingerprint(string text) =>
        CertificateFacts.ParseFingerprint(text) ?? throw new CertificateDataException($"\"{text}\" is not a SHA-256 in hexadecimal.");

    private static void Remember(SqlSession session, CertificateDataKind kind) =>
        session.Execute("REPLACE INTO prior_data VALUES (?)", (long)kind);

    // A filter has megabytes, so one that the last snapshot had is not read again.
    private static StoredCrliteFile ReadCrlite(SqlSession session, SqlRow row, CertificateSnapshot before)
    {
        static CrliteFile ReadFile(SqlRow file) => new(
            (CrliteFileKind)file.Int(0),
            file.Bytes(2).ToArray(),
            file.TextOrNull(1) is { } json ? JsonSerializer.Deserialize<CascadeMetadata>(json) : null);

        var (hash, updatedAt) = (row.Text(0), row.TimeOrNull(1)!.Value);
        return before.CrliteFiles.Find(known => (known.Hash, known.UpdatedAt) == (hash, updatedAt)) ??
            new(hash, session.First("SELECT kind, metadata, data FROM crlite WHERE hash = ?", ReadFile, hash)!, updatedAt);
    }
}
