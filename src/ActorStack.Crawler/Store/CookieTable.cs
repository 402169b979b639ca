using ActorStack.Core.Sqlite;

namespace ActorStack.Crawler.Store;

/// <summary>All of one site's cookies, in the cookie jar's own versioned text.</summary>
internal sealed record SavedSite(string Site, string Cookies);

/// <summary>A job's cookies, through which they outlive a run and reach other nodes.</summary>
internal static class CookieTable
{
    public static void Save(ISql sql, long job, string node, IReadOnlyList<SavedSite> sites)
    {
        if (sites.Count > 0)
        {
            var revision = JobTable.NextRevision(sql, job);
            sql.ExecuteForEach(
                """
                INSERT INTO cookies (job, site, revision, writer, cookies) VALUES {items}
                ON CONFLICT (job, site) DO UPDATE SET revision = excluded.revision, writer = excluded.writer, cookies = excluded.cookies
                """,
                sites,
                site => [job, site.Site, revision, node, site.Cookies]);
        }
    }

    /// <summary>What nodes other than <paramref name="node"/> saved after a revision of the job.</summary>
    public static List<SavedSite> Since(ISql sql, long job, string node, long revision) => sql.Query(
        "SELECT site, cookies FROM cookies WHERE job = ? AND revision > ? AND writer <> ?", row =>
            new SavedSite(row.Text(0), row.Text(1)), job, revision, node);
}
