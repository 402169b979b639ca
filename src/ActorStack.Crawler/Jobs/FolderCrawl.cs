using System.Runtime.ExceptionServices;
using ActorStack.Core;
using ActorStack.Core.Sqlite;
using ActorStack.Crawler.Commits;
using ActorStack.Crawler.Hosts;
using ActorStack.Crawler.Opening;
using ActorStack.Crawler.Recrawls;
using ActorStack.Crawler.Reports;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Rules;
using ActorStack.Crawler.Store;
using ActorStack.Net;
using ActorStack.Pages.Pictures;
using ActorStack.Security.Principals;
using ActorStack.Web.Urls;
using Akka.Actor;

namespace ActorStack.Crawler.Jobs;

/// <summary>Runs the one job of a crawl folder in this process. The folder's lock stands in for a cluster's heartbeats.</summary>
internal sealed class FolderCrawl(NetworkStack stack, CrawlRequest request, ICrawlDatabase database, EarlierCrawl? earlier, PageRenderer? renderer)
    : ICoordinator
{
    private const int SeedsPerTransaction = 4096;

    private static readonly TimeSpan ProgressPeriod = TimeSpan.FromMilliseconds(250);

    private readonly string _nodeId = Guid.NewGuid().ToString("N");
    private readonly TaskCompletionSource<JobRun?> _run = new();
    private IActorRef _hosts = ActorRefs.Nobody;
    private IActorRef _jobActor = ActorRefs.Nobody;

    public static async Task<CrawlTotals> RunAsync(NetworkStack stack, CrawlRequest request, CancellationToken cancellation)
    {
        var given = request.Settings ?? stack.Settings;
        given = request.Login is null ? given : given.With("crawl.log-out.avoid", "on");
        var settings = CrawlSettings.Read(request.PageScript is null ? given : given.With("crawl.scripts", "on"));
        var paths = new CrawlPaths(request.Folder);
        await using var earlier = request.Since is null ? null : await EarlierCrawl.OpenAsync(stack.System, request.Since, paths);
        await using var renderer = settings.OpensPages ? await PageRenderer.StartAsync(stack) : null;
        using var folderLock = FolderLock.Take(paths);
        await using var database = await SqliteCrawlDatabase.OpenAsync(stack.System, paths.Database);
        await database.KeepStatementJournalsInMemoryAsync();
        var totals = await new FolderCrawl(stack, request, database, earlier, renderer).RunAsync(settings, paths, cancellation);
        await Task.WhenAll(database.CheckpointAsync(), Task.Run(() => WriteReport(paths), CancellationToken.None));
        return totals;
    }

    public Task<JobRun?> JoinAsync(long job) => _run.Task;

    public void Wake(long job, string host) => _hosts.Tell(new WakeHost(job, host), ActorRefs.NoSender);

    public void Nudge(long job) => _jobActor.Tell(JobActor.Nudge, ActorRefs.NoSender);

    public ValueTask WhenLeaseHoldsAsync(string node, CancellationToken cancellation) => default;

    private static void WriteReport(CrawlPaths paths)
    {
        using var finished = CrawlFolder.Open(paths.Folder);
        ReportWriter.Write(finished.Results, paths);
    }

    private async Task<CrawlTotals> RunAsync(CrawlSettings settings, CrawlPaths paths, CancellationToken cancellation)
    {
        var job = await database.WriteAsync(sql => TakeOver(sql, paths));
        await JobArchive.RecoverAsync(database, job, paths);
        using var node = new CrawlNode(stack, database, settings, this) { PageHandler = request.PageHandler };
        var attributes = request.Attributes ?? new OriginAttributes(job.Name);
        var run = new JobRun(node, _nodeId, job, settings, paths, attributes) { OnResult = request.OnResult, Earlier = earlier };
        try
        {
            _run.SetResult(run);
            await run.Cookies.AdoptSuppliedAsync();
            await AddSeedsAsync(run, cancellation);
            run.Storage = new(await new JobLogin(stack, settings, attributes).RunAsync(request.Login, renderer, cancellation));
            await run.CatchUpAsync(job.Revision);
            await database.WriteAsync(sql => JobStart.Run(sql, job.Id, settings, run.Rules, stack.Time.GetUtcNow()));
            await FollowAsync(run, cancellation);
        }
        finally
        {
            await run.DisposeAsync();
            _jobActor.Tell(PoisonPill.Instance, ActorRefs.NoSender);
            _hosts.Tell(PoisonPill.Instance, ActorRefs.NoSender);
        }

        if (run.Failure is { } failure)
        {
            ExceptionDispatchInfo.Throw(failure is ActorStackException or IOException
                ? new ActorStackException($"{failure.Message} The crawl has stopped and nothing is lost: the same command resumes it.", failure)
                : failure);
        }

        await JobArchive.DropScratchAsync(database, job.Id, paths);
        var totals = await ReportProgressAsync(job.Id);
        cancellation.ThrowIfCancellationRequested();
        return totals;
    }

    private JobRecord TakeOver(ISql sql, CrawlPaths paths)
    {
        var now = stack.Time.GetUtcNow();
        NodeTable.All(sql).ForEach(dead => NodeTable.Retire(sql, dead.Id, now));
        NodeTable.Register(sql, _nodeId, "local");
        return JobTable.List(sql) switch
        {
            [] => JobTable.Create(sql, JobTable.NewName(), "{}", now),
            [var only] => only,
            _ => throw new ActorStackException($"{paths.Folder} holds a server's jobs, not one crawl."),
        };
    }

    private async Task AddSeedsAsync(JobRun run, CancellationToken cancellation)
    {
        foreach (var chunk in request.Seeds.Select(KeepCredentials).Select(SeedEntry.Of).Chunk(SeedsPerTransaction))
        {
            cancellation.ThrowIfCancellationRequested();
            await database.WriteAsync(sql => SeedTable.Add(sql, run.Id, chunk));
        }
    }

    // Credentials in a seed are for its whole origin, and stay in memory only.
    private Seed KeepCredentials(Seed seed)
    {
        if (seed.Url is { HasCredentials: true, IsHttp: true } url)
        {
            stack.OriginHeaders.AddUser(url, PercentEncoding.DecodeToString(url.Username), PercentEncoding.DecodeToString(url.Password));
        }

        return seed;
    }

    private async Task FollowAsync(JobRun run, CancellationToken cancellation)
    {
        var ended = new TaskCompletionSource<JobState>(TaskCreationOptions.RunContinuationsAsynchronously);
        await using var stopOnCancel = cancellation.Register(run.Stop);
        await using var endOnStop = run.Stopping.Register(() => ended.TrySetResult(JobState.Paused));
        _hosts = stack.System.ActorOf(HostDirectory.Props(run.Node));
        _jobActor = stack.System.ActorOf(JobActor.Props(run.Node, run.Id, ended));
        _ = renderer is null ? null : new PageOpener(run, renderer, request.PageScript).RunAsync();
        while (request.OnProgress is not null && !ended.Task.IsCompleted)
        {
            await ReportProgressAsync(run.Id);
            await Task.WhenAny(ended.Task, Task.Delay(ProgressPeriod, stack.Time, CancellationToken.None));
        }

        await run.TryAsync(() => ended.Task);
    }

    private async Task<CrawlTotals> ReportProgressAsync(long job)
    {
        var totals = await database.ReadAsync(sql => Tallies.ReadForPeople(sql, job));
        request.OnProgress?.Invoke(totals);
        return totals;
    }
}
