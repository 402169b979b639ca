using ActorStack.Cluster.Nodes;
using ActorStack.Core;
using ActorStack.Core.Sqlite;
using ActorStack.Core.Text;
using ActorStack.Crawler.Rules;
using ActorStack.Crawler.Store;

namespace ActorStack.Cluster.Jobs;

/// <summary>What was asked cannot be done to a job in its present state.</summary>
internal sealed class JobStateException(JobRecord job, string action)
    : ActorStackException($"The job is {Codes.Of(job.State)}, so it cannot {action}.");

/// <summary>Creates and steers jobs. Each change is one transaction; the nodes learn of it from the store, sooner with the hint.</summary>
internal sealed class JobService(ServerNode node)
{
    private DateTimeOffset Now => node.Stack.Time.GetUtcNow();

    /// <summary>Creates a job. With the name of one that exists it changes nothing, so a request may be repeated.</summary>
    public async Task<(JobRecord Job, bool IsNew)> SubmitAsync(string name, JobSettings settings, List<SeedEntry> seeds, bool isPaused)
    {
        settings.Over(node.Stack.Settings);
        var (job, isNew) = await node.Store.Browsing.WriteAsync(sql =>
        {
            if (JobTable.Find(sql, name) is { } existing)
            {
                return (existing, false);
            }

            var created = JobTable.Create(sql, name, settings.ToJson(), Now);
            SeedTable.Add(sql, created.Id, seeds);
            return (isPaused ? created : Start(sql, created.Id), true);
        });
        Announce(job);
        return (job, isNew);
    }

    public Task PauseAsync(JobRecord job) => ChangeAsync(job, (sql, current) =>
    {
        Require(current.State is JobState.Running or JobState.Paused, current, "be paused");
        JobTable.SetState(sql, job.Id, JobState.Paused, Now);
    });

    public Task ResumeAsync(JobRecord job) => ChangeAsync(job, (sql, current) =>
    {
        Require(current.State != JobState.Cancelled, current, "be resumed");
        if (current.State != JobState.Running)
        {
            Start(sql, job.Id);
        }
    });

    public Task CancelAsync(JobRecord job) => ChangeAsync(job, (sql, current) =>
    {
        Require(current.State != JobState.Finished, current, "be cancelled");
        JobTable.SetState(sql, job.Id, JobState.Cancelled, Now);
    });

    /// <summary>A job that has finished starts again for them; one that is paused stays so.</summary>
    public Task AddSeedsAsync(JobRecord job, IReadOnlyList<SeedEntry> seeds) => ChangeAsync(job, (sql, current) =>
    {
        Require(current.State != JobState.Cancelled, current, "take seeds");
        if (SeedTable.Add(sql, job.Id, seeds) > 0 && current.State is JobState.Running or JobState.Finished)
        {
            Start(sql, job.Id);
        }
    });

    /// <summary>They apply to what is queued too, since each URL is judged again before it is fetched.</summary>
    public Task AddExclusionsAsync(JobRecord job, IReadOnlyList<string> patterns) => ChangeSettingsAsync(job, settings =>
    {
        var before = settings.Over(node.Stack.Settings).Exclude.Select(pattern => pattern.ToString());
        settings.Values["crawl.exclude"] = [.. before.Union(patterns)];
        return settings;
    });

    /// <summary>Each node takes the job up afresh when it sees that its settings have changed.</summary>
    public Task ChangeSettingsAsync(JobRecord job, Func<JobSettings, JobSettings> change) => ChangeAsync(job, (sql, current) =>
    {
        var settings = change(JobSettings.Parse(current.Settings));
        settings.Over(node.Stack.Settings);
        sql.Execute("UPDATE jobs SET settings = ? WHERE id = ?", settings.ToJson(), job.Id);
    });

    /// <summary>Removes a job that no node works on any more, with its results and its files.</summary>
    public async Task DeleteAsync(JobRecord job)
    {
        await ChangeAsync(job, (sql, current) =>
        {
            const string Held = """
                SELECT 1 FROM files WHERE job = ?1 AND owner IS NOT NULL
                UNION SELECT 1 FROM hosts WHERE job = ?1 AND owner IS NOT NULL
                UNION SELECT 1 FROM screenshots WHERE job = ?1 AND state = 'waiting' AND owner IS NOT NULL
                """;
            Require(current.State != JobState.Running && sql.Scalar(Held, job.Id) is null, current, "be deleted while nodes work on it");
            sql.Execute("DELETE FROM links WHERE url IN (SELECT id FROM urls WHERE job = ?)", job.Id);
            Array.ForEach(JobTable.TablesByJob, table => sql.Execute($"DELETE FROM {table} WHERE job = ?", job.Id));
            sql.Execute("DELETE FROM jobs WHERE id = ?", job.Id);
        });
        if (new DirectoryInfo(node.PathsOf(job).Folder) is { Exists: true } folder)
        {
            folder.Delete(recursive: true);
        }

        await node.Store.Crawling.CompactAsync();
    }

    private static void Require(bool isPossible, JobRecord job, string action)
    {
        if (!isPossible)
        {
            throw new JobStateException(job, action);
        }
    }

    private JobRecord Start(ISql sql, long id)
    {
        var settings = JobSettings.Parse(JobTable.Get(sql, id).Settings).Over(node.Stack.Settings);
        var scope = new Scope(settings.Scope, node.Stack.Domains);
        foreach (var seed in SeedTable.Since(sql, id, revision: -1))
        {
            scope.Apply(seed);
        }

        return JobStart.Run(sql, id, settings, new CrawlRules(settings, scope), Now);
    }

    private async Task ChangeAsync(JobRecord job, Action<ISql, JobRecord> change) => Announce(await node.Store.Browsing.WriteAsync(sql =>
    {
        change(sql, JobTable.Lock(sql, job.Id));
        return job;
    }));

    private void Announce(JobRecord job)
    {
        node.Topology.AnnounceChange();
        node.Nudge(job.Id);
    }
}
