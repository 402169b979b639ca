using ActorStack.Core.Sqlite;

namespace ActorStack.Crawler.Store;

/// <summary>A cookie that was set, or deleted when <paramref name="Json"/> is null.</summary>
internal sealed record CookieChange(string Name, string? Json);

/// <summary>A job's cookies, through which they outlive a run and reach other nodes.</summary>
internal static class CookieTable
{
    public static void Save(ISql sql, long job, IReadOnlyList<CookieChange> changes)
    {
        if (changes.Count > 0)
        {
            var revision = JobTable.NextRevision(sql, job);
            sql.ExecuteForEach(
                """
                INSERT INTO cookies (job, name, revision, cookie) VALUES {items}
                ON CONFLICT (job, name) DO UPDATE SET revision = excluded.revision, cookie = excluded.cookie
                """,
                changes,
                change => [job, change.Name, revision, change.Json]);
        }
    }

    public static List<CookieChange> Since(ISql sql, long job, long revision) => sql.Query(
        "SELECT name, cookie FROM cookies WHERE job = ? AND revision > ? ORDER BY revision", row => new CookieChange(row.Text(0), row.TextOrNull(1)), job, revision);
}
