using ActorStack.Cluster.Jobs;
using ActorStack.Crawler.Jobs;
using ActorStack.Crawler.Opening;
using ActorStack.Crawler.Store;
using ActorStack.Security.Principals;

namespace ActorStack.Cluster.Nodes;

/// <summary>The jobs that this node takes part in. It joins one when work arrives, and leaves when the store says it is over.</summary>
internal sealed class JobRuns(ServerNode node) : IAsyncDisposable
{
    private readonly Dictionary<long, Task<JobRun?>> _runs = [];
    private readonly List<Task> _leaving = [];
    private readonly SuppliedCookies _cookies = new(node.Stack.Cookies);
    private bool _isClosed;

    public Task<JobRun?> JoinAsync(long job)
    {
        lock (_runs)
        {
            // A run that could not begin is tried again by the next hint.
            var isUsable = _runs.TryGetValue(job, out var run) && !(run.IsCompleted && RunOf(run) is null);
            return _isClosed ? Task.FromResult<JobRun?>(null) : isUsable ? run! : _runs[job] = Task.Run(() => BeginAsync(job));
        }
    }

    public async Task ReconcileAsync()
    {
        var runs = Current();
        var running = (await node.Store.Control.ReadAsync(JobTable.Running)).ToDictionary(job => job.Id);
        foreach (var run in runs)
        {
            if (run.Failure is { } failure)
            {
                await FailAsync(run.Id, failure);
                running.Remove(run.Id);
            }

            if (running.GetValueOrDefault(run.Id)?.Settings != run.Record.Settings || run.NodeId != node.Lease.Id)
            {
                Leave(run);
            }
        }

        // No hint brings a node to a job's pictures.
        if (node.Paints)
        {
            var painted = running.Values.Where(job => JobSettings.Parse(job.Settings).MayPaint(node.Crawler.Settings));
            await Task.WhenAll(painted.Select(job => JoinAsync(job.Id)));
        }
    }

    public async ValueTask DisposeAsync()
    {
        Task[] joining;
        lock (_runs)
        {
            (_isClosed, joining) = (true, [.. _runs.Values]);
        }

        await Task.WhenAll(joining).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Current().ForEach(Leave);
        await Task.WhenAll(_leaving);
    }

    private static JobRun? RunOf(Task<JobRun?> joined) => joined.IsCompletedSuccessfully ? joined.Result : null;

    private List<JobRun> Current()
    {
        lock (_runs)
        {
            return [.. _runs.Values.Select(RunOf).OfType<JobRun>()];
        }
    }

    private void Leave(JobRun run)
    {
        lock (_runs)
        {
            if (_runs.TryGetValue(run.Id, out var joined) && RunOf(joined) == run)
            {
                _runs.Remove(run.Id);
                _leaving.RemoveAll(task => task.IsCompleted);
                _leaving.Add(run.DisposeAsync().AsTask());
            }
        }
    }

    private Task<bool> FailAsync(long job, Exception failure) => node.Store.Control.WriteAsync(sql =>
    {
        var isRunning = JobTable.Running(sql).Exists(running => running.Id == job);
        if (isRunning)
        {
            JobTable.SetState(sql, job, JobState.Failed, node.Stack.Time.GetUtcNow(), $"{node.Topology.Address}: {failure.Message}");
        }

        return isRunning;
    });

    private async Task<JobRun?> BeginAsync(long id)
    {
        if ((await node.Store.Control.ReadAsync(JobTable.Running)).Find(job => job.Id == id) is not { } job)
        {
            return null;
        }

        try
        {
            var own = JobSettings.Parse(job.Settings);
            var (settings, attributes) = (own.Over(node.Stack.Settings), new OriginAttributes(job.Name));
            var renderer = settings.OpensPages && node.Paints ? await node.RendererAsync() : null;
            await _cookies.SupplyAsync(job, own.Cookies);
            var run = new JobRun(node.Crawler, node.Lease.Id, job, settings, node.PathsOf(job), attributes) { Storage = new(own.Storage) };
            await run.Cookies.AdoptSuppliedAsync();
            _ = renderer is null ? null : new PageOpener(run, renderer, own.PageScript).RunAsync();
            return run;
        }
        catch (Core.ActorStackException e)
        {
            await FailAsync(id, e);
            return null;
        }
    }
}
