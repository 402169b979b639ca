using ActorStack.Core.Buffers;
using ActorStack.Core.Sqlite;
using SQLitePCL;

namespace ActorStack.Net.Cache;

/// <summary>
/// Entries on disk: rows in SQLite, with large bodies in files beside it. A file is whole and synced before its row exists, and its row
/// is gone before it is, so a crash can leave only a file without a row, which a later start removes. Processes can share it.
/// </summary>
internal sealed class DiskDevice : IDisposable
{
    private const int MaxInlineBytes = 128 << 10;

    private static readonly TimeSpan OrphanAge = TimeSpan.FromHours(1);

    private static readonly Schema Schema = new("cache", 0x41534843, """
        CREATE TABLE entries (
            key TEXT NOT NULL UNIQUE,
            used INTEGER NOT NULL,
            size INTEGER NOT NULL, -- what it counts against the limit; 0 for an offline entry
            length INTEGER NOT NULL,
            file TEXT,
            metadata BLOB NOT NULL);
        CREATE INDEX entries_by_use ON entries (used);
        CREATE TABLE bodies (key TEXT PRIMARY KEY, body BLOB);
        CREATE TABLE total (size INTEGER NOT NULL);
        INSERT INTO total VALUES (0);
        CREATE TRIGGER added AFTER INSERT ON entries BEGIN UPDATE total SET size = size + new.size; END;
        CREATE TRIGGER removed AFTER DELETE ON entries BEGIN
            UPDATE total SET size = size - old.size;
            DELETE FROM bodies WHERE key = old.key;
        END;
        """);

    private const string NextUse = "(SELECT coalesce(max(used), 0) + 1 FROM entries)";

    private readonly SqlSession _sql;
    private readonly string _bodies;
    private readonly long _capacity;

    private DiskDevice(SqlSession sql, string bodies, long capacity) => (_sql, _bodies, _capacity) = (sql, bodies, capacity);

    public static DiskDevice Open(string folder, long capacity)
    {
        _ = OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(folder)
            : Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        var bodies = Directory.CreateDirectory(Path.Combine(folder, "bodies")).FullName;
        var file = Path.Combine(folder, "index.sqlite");
        try
        {
            return Open(file, bodies, capacity);
        }
        catch (DatabaseException e) when (e.Code is raw.SQLITE_NOTADB or raw.SQLITE_CORRUPT)
        {
            // Everything in a cache can be fetched again.
            Array.ForEach([file, file + "-wal", file + "-shm"], File.Delete);
            return Open(file, bodies, capacity);
        }
    }

    public CacheContent? Find(string key)
    {
        var (metadata, length, file, inline) = _sql.First(
            "SELECT metadata, length, file, body FROM entries LEFT JOIN bodies USING (key) WHERE key = ?",
            row => (row.Bytes(0).ToArray(), row.Long(1), row.TextOrNull(2), row.Bytes(3).ToArray()),
            key);
        if (metadata is null)
        {
            return null;
        }

        if (file is not null && new FileInfo(PathOf(file)) is var info && (!info.Exists || info.Length != length))
        {
            Remove(key);
            return null;
        }

        _sql.Execute($"UPDATE entries SET used = {NextUse} WHERE key = ?", key);
        return new CacheContent(metadata, file is null
            ? new MemoryStream(inline)
            : new FileStream(PathOf(file), FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, bufferSize: 0));
    }

    /// <summary>Adds an entry, and returns false if it is too large to keep.</summary>
    public bool Put(string key, byte[] metadata, ByteSpool body, StoragePolicy policy)
    {
        var size = policy == StoragePolicy.Offline ? 0 : key.Length + metadata.Length + body.Length;
        if (size > _capacity)
        {
            return false;
        }

        var file = policy == StoragePolicy.OnDiskAsFile || body.Length > MaxInlineBytes ? WriteFile(body) : null;
        _sql.ExecuteScript(policy == StoragePolicy.Offline ? "PRAGMA synchronous = FULL" : "PRAGMA synchronous = NORMAL");
        var unused = _sql.Transact(TransactionType.Immediate, sql =>
        {
            List<string?> files = [DeleteRow(key)];
            while (sql.Scalar("SELECT size FROM total") + size > _capacity)
            {
                files.Add(DeleteRow(sql.First("SELECT key FROM entries WHERE size > 0 ORDER BY used LIMIT 1", row => row.Text(0))!));
            }

            sql.Execute($"INSERT INTO entries VALUES (?, {NextUse}, ?, ?, ?, ?)", key, size, body.Length, file, metadata);
            sql.Execute("INSERT INTO bodies VALUES (?, ?)", key, file is null ? body.ToArray() : null);
            return files;
        });
        unused.ForEach(DeleteFile);
        return true;
    }

    public bool Update(string key, byte[] metadata) => _sql.Execute("UPDATE entries SET metadata = ? WHERE key = ?", metadata, key) > 0;

    public bool Remove(string key)
    {
        var isThere = _sql.Scalar("SELECT 1 FROM entries WHERE key = ?", key) is not null;
        DeleteFile(isThere ? DeleteRow(key) : null);
        return isThere;
    }

    public void Dispose() => _sql.Dispose();

    private static DiskDevice Open(string file, string bodies, long capacity)
    {
        var sql = SqlSession.Open(file);
        try
        {
            Schema.Apply(sql);
            var device = new DiskDevice(sql, bodies, capacity);
            device.RemoveOrphans();
            return device;
        }
        catch
        {
            sql.Dispose();
            throw;
        }
    }

    // A young file may be one that another process is about to add. File times come from the system's clock, so that is the one to ask.
    private void RemoveOrphans()
    {
        var known = _sql.Query("SELECT file FROM entries WHERE file IS NOT NULL", row => row.Text(0)).ToHashSet();
        foreach (var file in new DirectoryInfo(_bodies).EnumerateFiles().Where(file => !known.Contains(file.Name)))
        {
            if (TimeProvider.System.GetUtcNow() - file.LastWriteTimeUtc > OrphanAge)
            {
                file.Delete();
            }
        }
    }

    private string? DeleteRow(string key) =>
        _sql.Query("DELETE FROM entries WHERE key = ? RETURNING file", row => row.TextOrNull(0), key).FirstOrDefault();

    private string WriteFile(ByteSpool body)
    {
        var name = Guid.NewGuid().ToString("N");
        using var file = new FileStream(PathOf(name), FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        foreach (var chunk in body.Chunks())
        {
            file.Write(chunk.Span);
        }

        file.Flush(flushToDisk: true);
        return name;
    }

    private void DeleteFile(string? name)
    {
        if (name is not null)
        {
            File.Delete(PathOf(name));
        }
    }

    private string PathOf(string name) => Path.Combine(_bodies, Path.GetFileName(name));
}
