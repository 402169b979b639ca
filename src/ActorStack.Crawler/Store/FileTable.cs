using ActorStack.Core.Sqlite;

namespace ActorStack.Crawler.Store;

/// <summary>A WARC file and its length up to the last committed record.</summary>
internal sealed record ArchiveFile(long Id, string Path, long Length);

/// <summary>The WARC files of a job. A file is entered here before it is created, so a crash never leaves one unaccounted for.</summary>
internal static class FileTable
{
    /// <summary>Where a crawl that keeps no archive puts the records that its pages are painted from.</summary>
    public const string Scratch = "../scratch/";

    public static ArchiveFile Open(ISql sql, long job, string node, Func<long, string> nameOfSerial)
    {
        JobTable.Lock(sql, job);
        var path = nameOfSerial(sql.Scalar("SELECT count(*) FROM files WHERE job = ? AND length IS NOT NULL", job).GetValueOrDefault());
        var id = sql.Scalar("INSERT INTO files (job, path, length, owner) VALUES (?, ?, 0, ?) RETURNING id", job, path, node);
        return new ArchiveFile(id.GetValueOrDefault(), path, 0);
    }

    public static HashSet<string> Paths(ISql sql, long job) => [.. sql.Rows("SELECT path FROM files WHERE job = ?", job).Select(row => row.Text(0))];

    public static long Length(ISql sql, long file) => sql.Scalar("SELECT length FROM files WHERE id = ?", file).GetValueOrDefault();

    public static int SetLength(ISql sql, ArchiveFile file) => sql.Execute("UPDATE files SET length = ? WHERE id = ?", file.Length, file.Id);

    public static int Close(ISql sql, long file) => sql.Execute("UPDATE files SET owner = NULL WHERE id = ?", file);

    /// <summary>The files that retired nodes left open. They may end in records that were never committed.</summary>
    public static List<ArchiveFile> Abandoned(ISql sql, long job) => sql.Query(
        "SELECT id, path, length FROM files WHERE job = ? AND owner IS NOT NULL AND owner NOT IN (SELECT id FROM nodes)",
        row => new ArchiveFile(row.Long(0), row.Text(1), row.Long(2)),
        job);

    public static bool ForgetScratch(ISql sql, long job)
    {
        const string InScratch = $"job = ?1 AND length > 0 AND path LIKE '{Scratch}%'";
        if (sql.Scalar($"SELECT id FROM files WHERE {InScratch} LIMIT 1", job) is null)
        {
            return false;
        }

        sql.Execute($"UPDATE urls SET record_file = NULL WHERE job = ?1 AND record_file IN (SELECT id FROM files WHERE {InScratch})", job);
        sql.Execute($"UPDATE urls SET payload_file = NULL WHERE job = ?1 AND payload_file IN (SELECT id FROM files WHERE {InScratch})", job);
        sql.Execute($"UPDATE files SET length = 0 WHERE {InScratch}", job);
        return true;
    }

    /// <summary>The id of a file by its path, entering it as an earlier crawl's if it is new.</summary>
    public static long IdOf(ISql sql, long job, string path) =>
        sql.Scalar("SELECT id FROM files WHERE job = ? AND path = ?", job, path)
        ?? sql.Scalar("INSERT INTO files (job, path) VALUES (?, ?) RETURNING id", job, path).GetValueOrDefault();
}
