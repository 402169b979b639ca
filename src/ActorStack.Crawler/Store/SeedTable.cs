using ActorStack.Core.Sqlite;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Rules;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Store;

/// <summary>A job's seeds, from which every node builds the same scope.</summary>
internal static class SeedTable
{
    private const string Insert = "INSERT INTO seeds (job, key_high, url, revision, sets_scope, opens_host) VALUES {items} ON CONFLICT (job, key_high)";

    /// <summary>Queues the seeds that are new.</summary>
    public static int Add(ISql sql, long jobId, IReadOnlyList<SeedEntry> seeds)
    {
        var job = JobTable.Lock(sql, jobId);
        var changed = Write(sql, job, seeds, "DO UPDATE SET opens_host = 1, revision = excluded.revision WHERE excluded.opens_host > seeds.opens_host");
        if (changed > 0)
        {
            // New seeds widen the scope, so what was skipped must be judged again.
            sql.Execute("UPDATE jobs SET rules = '' WHERE id = ?", jobId);
        }

        var links = seeds.Select(seed => new Candidate(seed.Url, UrlKey.Of(seed.Url.Href, job.KeySeed), UrlKind.Seed, 0)).ToList();
        var urls = new UrlTable(sql, jobId);
        var admission = new Admission(sql, job, urls);
        urls.Load(links.Select(link => link.Key.High));
        links.ForEach(link => admission.Admit(link, source: null));
        admission.Finish();
        urls.Save();
        return changed;
    }

    /// <summary>Records how the scope followed a seed's redirect.</summary>
    public static void Move(ISql sql, JobRecord job, IReadOnlyList<SeedEntry> changes) =>
        Write(sql, job, changes, "DO UPDATE SET sets_scope = excluded.sets_scope, revision = excluded.revision");

    /// <summary>The seeds that changed after a revision of the job.</summary>
    public static IEnumerable<SeedEntry> Since(ISql sql, long job, long revision) =>
        sql.Rows("SELECT url, sets_scope, opens_host FROM seeds WHERE job = ? AND revision > ? ORDER BY revision", job, revision)
            .Select(row => new SeedEntry(WebUrl.Parse(row.Text(0)), row.Bool(1), row.Bool(2)));

    private static int Write(ISql sql, JobRecord job, IReadOnlyList<SeedEntry> seeds, string onConflict)
    {
        var revision = JobTable.NextRevision(sql, job.Id);
        return sql.RowsForEach(
            $"{Insert} {onConflict} RETURNING job",
            [.. seeds.DistinctBy(seed => seed.Url)],
            seed => [job.Id, UrlKey.Of(seed.Url.Href, job.KeySeed).High, seed.Url.Href, revision, seed.SetsScope, seed.OpensHost]).Count();
    }
}
