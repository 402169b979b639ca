using ActorStack.Cluster.Nodes;
using ActorStack.Core;
using ActorStack.Core.Sqlite;
using ActorStack.Core.Text;
using ActorStack.Crawler.Rules;
using ActorStack.Crawler.Store;

namespace ActorStack.Cluster.Jobs;

/// <summary>What was asked cannot be done to a job in its present state.</summary>
internal sealed class JobStateException(JobRecord job, string action) : ActorStackException($"The job is {Codes.Of(job.State)}, so it cannot {action}.");

/// <summary>Creates and steers jobs. Each change is one transaction; the nodes learn of it from the store, sooner with the hint.</summary>
internal sealed class JobService(ServerNode node)
{
    private DateTimeOffset Now => node.Stack.Time.GetUtcNow();

    /// <summary>Starts a job. With the name of one that exists it changes nothing, so a request may be repeated.</summary>
    public Task<(JobRecord Job, bool IsNew)> SubmitAsync(string? name, JobSettings settings, IReadOnlyList<SeedEntry> seeds)
    {
        name ??= JobTable.NewName();
        return AnnounceAsync(
            sql =>
            {
                if (JobTable.Find(sql, name) is { } existing)
                {
                    return (existing, false);
                }

                var job = JobTable.Create(sql, name, settings.ToJson(), Now);
                SeedTable.Add(sql, job.Id, seeds);
                return (Start(sql, job.Id), true);
            },
            result => result.Item1);
    }

    public Task<JobRecord> PauseAsync(JobRecord job) => ChangeAsync(job, (sql, current) =>
        current.State is JobState.Running or JobState.Paused ? SetState(sql, current, JobState.Paused) : throw new JobStateException(current, "be paused"));

    public Task<JobRecord> ResumeAsync(JobRecord job) => ChangeAsync(job, (sql, current) => current.State switch
    {
        JobState.Running => current,
        JobState.Cancelled => throw new JobStateException(current, "be resumed"),
        _ => Start(sql, current.Id),
    });

    public Task<JobRecord> CancelAsync(JobRecord job) => ChangeAsync(job, (sql, current) =>
        current.State == JobState.Finished ? throw new JobStateException(current, "be cancelled") : SetState(sql, current, JobState.Cancelled));

    /// <summary>A job that has finished starts again for them; one that is paused stays so.</summary>
    public Task<JobRecord> AddSeedsAsync(JobRecord job, IReadOnlyList<SeedEntry> seeds) => ChangeAsync(job, (sql, current) =>
        current.State == JobState.Cancelled ? throw new JobStateException(current, "take seeds")
        : SeedTable.Add(sql, current.Id, seeds) > 0 && current.State is JobState.Running or JobState.Finished ? Start(sql, current.Id)
        : current);

    /// <summary>They apply to what is queued too, since each URL is judged again before it is fetched.</summary>
    public Task<JobRecord> AddExclusionsAsync(JobRecord job, IReadOnlyList<string> patterns) => ChangeAsync(job, (sql, current) =>
    {
        var settings = JobSettings.Parse(current.Settings);
        settings.Values["crawl.exclude"] = [.. settings.Over(node.Stack.Settings).Exclude.Select(pattern => pattern.ToString()).Union(patterns)];
        settings.Over(node.Stack.Settings);
        sql.Execute("UPDATE jobs SET settings = ? WHERE id = ?", settings.ToJson(), current.Id);
        return JobTable.Get(sql, current.Id);
    });

    /// <summary>Removes a job that no node works on any more, with its results and its files.</summary>
    public async Task DeleteAsync(JobRecord job)
    {
        await ChangeAsync(job, (sql, current) =>
        {
            const string Held = "SELECT 1 FROM files WHERE job = ?1 AND owner IS NOT NULL UNION SELECT 1 FROM hosts WHERE job = ?1 AND owner IS NOT NULL";
            if (current.State == JobState.Running || sql.Scalar(Held, job.Id) is not null)
            {
                throw new JobStateException(current, "be deleted while nodes work on it");
            }

            sql.Execute("DELETE FROM links WHERE url IN (SELECT id FROM urls WHERE job = ?)", job.Id);
            Array.ForEach(JobTable.TablesByJob, table => sql.Execute($"DELETE FROM {table} WHERE job = ?", job.Id));
            sql.Execute("DELETE FROM jobs WHERE id = ?", job.Id);
            return current;
        });
        if (new DirectoryInfo(node.PathsOf(job).Folder) is { Exists: true } folder)
        {
            folder.Delete(recursive: true);
        }

        await node.Store.Crawling.CompactAsync();
    }

    private JobRecord SetState(ISql sql, JobRecord job, JobState state)
    {
        JobTable.SetState(sql, job.Id, state, Now);
        return JobTable.Get(sql, job.Id);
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

    private Task<JobRecord> ChangeAsync(JobRecord job, Func<ISql, JobRecord, JobRecord> change) =>
        AnnounceAsync(sql => change(sql, JobTable.Lock(sql, job.Id)), changed => changed);

    private async Task<T> AnnounceAsync<T>(Func<ISql, T> change, Func<T, JobRecord> jobOf)
    {
        var result = await node.Store.Browsing.WriteAsync(change);
        node.Topology.AnnounceChange();
        node.Nudge(jobOf(result).Id);
        return result;
    }
}
