using System.Security.Cryptography;
using ActorStack.Core.Sqlite;
using ActorStack.Core.Text;

namespace ActorStack.Crawler.Store;

internal enum JobState
{
    Running,
    Paused,
    Cancelled,
    Failed,
    Finished,
}

/// <summary>One crawl. A crawl folder holds one; a server's store holds many.</summary>
internal sealed record JobRecord(long Id, string Name, JobState State, string? Problem, string Settings, long KeySeed, long Revision)
{
    public required string Rules { get; init; }

    public required long? MaxPages { get; init; }

    public required bool LimitsDepth { get; init; }

    public required DateTimeOffset CreatedAt { get; init; }

    public required DateTimeOffset UpdatedAt { get; init; }
}

internal static class JobTable
{
    private const string Columns = "id, name, state, problem, settings, key_seed, revision, rules, max_pages, limits_depth, created_at, updated_at";

    /// <summary>The tables whose rows each name their job.</summary>
    public static readonly string[] TablesByJob = ["screenshots", "findings", "urls", "hosts", "seeds", "robots", "cookies", "files", "tallies"];

    public static string NewName() => RandomNumberGenerator.GetHexString(12, lowercase: true);

    public static JobRecord Create(ISql sql, string name, string settings, DateTimeOffset now) => sql.Query(
        $"""
        INSERT INTO jobs (name, state, settings, key_seed, rules, revision, limits_depth, created_at, updated_at)
        VALUES (?1, 'paused', ?2, ?3, '', 0, 0, ?4, ?4) RETURNING {Columns}
        """,
        Read,
        name,
        settings,
        BitConverter.ToInt64(RandomNumberGenerator.GetBytes(sizeof(long))),
        now)[0];

    public static List<JobRecord> List(ISql sql) => sql.Query($"SELECT {Columns} FROM jobs ORDER BY id", Read);

    public static List<JobRecord> Running(ISql sql) => sql.Query($"SELECT {Columns} FROM jobs WHERE state = 'running'", Read);

    /// <summary>The jobs with a file that a dead node left open, or that was scratch for a job that has now finished.</summary>
    public static List<JobRecord> WithFilesToTidy(ISql sql) => sql.Query(
        $"""
        SELECT {Columns} FROM jobs WHERE id IN (SELECT job FROM files WHERE owner IS NOT NULL AND owner NOT IN (SELECT id FROM nodes))
            OR state = 'finished' AND id IN (SELECT job FROM files WHERE length > 0 AND path LIKE '{FileTable.Scratch}%')
        """,
        Read);

    public static JobRecord Get(ISql sql, long id) => sql.Query($"SELECT {Columns} FROM jobs WHERE id = ?", Read, id)[0];

    public static JobRecord? Find(ISql sql, string name) => sql.First($"SELECT {Columns} FROM jobs WHERE name = ?", Read, name);

    /// <summary>Every change to a job's rows begins here. In PostgreSQL that lines them up, as SQLite's one writer does.</summary>
    public static JobRecord Lock(ISql sql, long id) => sql.Query($"UPDATE jobs SET revision = revision WHERE id = ? RETURNING {Columns}", Read, id)[0];

    public static void SetState(ISql sql, long id, JobState state, DateTimeOffset now, string? problem = null) =>
        sql.Execute("UPDATE jobs SET state = ?, problem = ?, updated_at = ? WHERE id = ?", Codes.Of(state), problem, now, id);

    public static long NextRevision(ISql sql, long id) =>
        sql.Query("UPDATE jobs SET revision = revision + 1 WHERE id = ? RETURNING revision", row => row.Long(0), id)[0];

    private static JobRecord Read(ISqlRow row) =>
        new(row.Long(0), row.Text(1), row.Code<JobState>(2), row.TextOrNull(3), row.Text(4), row.Long(5), row.Long(6))
        {
            Rules = row.Text(7),
            MaxPages = row.LongOrNull(8),
            LimitsDepth = row.Bool(9),
            CreatedAt = row.TimeOrNull(10).GetValueOrDefault(),
            UpdatedAt = row.TimeOrNull(11).GetValueOrDefault(),
        };
}
