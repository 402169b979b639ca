using ActorStack.Core.Sqlite;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Rules;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Store;

/// <summary>Sets a job running. What failed for a passing reason is queued again, and so is what changed rules now let in.</summary>
internal static class JobStart
{
    private const int PageSize = 2048;

    public static JobRecord Run(ISql sql, long jobId, CrawlSettings settings, CrawlRules rules, DateTimeOffset now)
    {
        var before = JobTable.Lock(sql, jobId);
        sql.Execute(
            "UPDATE jobs SET rules = ?, max_pages = ?, limits_depth = ? WHERE id = ?", rules.Fingerprint, settings.MaxPages, settings.Depth is not null, jobId);
        JobTable.SetState(sql, jobId, JobState.Running, now);
        var job = JobTable.Get(sql, jobId);
        if (job.MaxPages is not null && job.MaxPages != before.MaxPages)
        {
            Revise(sql, job, "outcome = 'queued'", (row, _) => row.CountsAsPage ? Admission.OverBudget : row.Decision);
        }

        Revise(sql, job, "retry = 2", (_, _) => Decision.Queued);
        if (job.Rules != before.Rules)
        {
            ScreenshotTable.Reconcile(sql, jobId, settings.OpensPages);

            // A link that its page marked nofollow was not judged by these rules, and robots.txt is for the host to apply.
            Revise(
                sql,
                job,
                $"(outcome = 'skipped' AND reason <> '{Reasons.NoFollow}' OR reason = '{Reasons.Robots}')",
                (row, url) => rules.Judge(new Candidate(url, row.Key, row.Kind, row.Depth) { Redirects = row.Redirects, Embeds = row.Embeds })
                    ?? (row.Decision.Reason == Reasons.Trap && before.Rules.Length == 0 ? row.Decision : Decision.Queued));
        }

        return job;
    }

    private static void Revise(ISql sql, JobRecord job, string condition, Func<UrlRow, WebUrl, Decision> decide)
    {
        var clauses = $"job = ?1 AND {condition} AND kind <> 'robots' AND id > ?2 ORDER BY id LIMIT {PageSize}";
        for (var after = 0L; sql.Query($"SELECT url FROM urls WHERE {clauses}", row => WebUrl.Parse(row.Text(0)), job.Id, after) is [_, ..] addresses;)
        {
            var urls = new UrlTable(sql, job.Id);
            var admission = new Admission(sql, job, urls);
            foreach (var (row, url) in urls.LoadWhere(clauses, after).Zip(addresses))
            {
                var revised = row with { Decision = decide(row, url) };
                revised = row.CountsAsPage ? revised : admission.WithinBudget(revised);
                if (revised != row)
                {
                    urls.Change(revised);
                }

                after = row.Id;
            }

            urls.Save();
        }
    }
}
