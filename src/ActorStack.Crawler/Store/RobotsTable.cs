using ActorStack.Core.Sqlite;

namespace ActorStack.Crawler.Store;

/// <summary>An origin's robots.txt. The body is empty when the site has none.</summary>
internal sealed record StoredRobots(string Origin, DateTimeOffset FetchedAt, byte[] Body);

internal static class RobotsTable
{
    public static StoredRobots? Find(ISql sql, long job, string origin) => sql.First(
        "SELECT fetched_at, body FROM robots WHERE job = ? AND origin = ?",
        row => new StoredRobots(origin, row.TimeOrNull(0).GetValueOrDefault(), row.Bytes(1).ToArray()),
        job,
        origin);

    public static void Save(ISql sql, long job, StoredRobots robots) => sql.Execute(
        """
        INSERT INTO robots (job, origin, fetched_at, body) VALUES (?, ?, ?, ?)
        ON CONFLICT (job, origin) DO UPDATE SET fetched_at = excluded.fetched_at, body = excluded.body
        """,
        job, robots.Origin, robots.FetchedAt, robots.Body);
}
