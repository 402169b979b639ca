using System.Globalization;
using ActorStack.Crawler.Commits;
using ActorStack.Crawler.Jobs;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Store;
using ActorStack.Crawler.Visits;
using ActorStack.Net.Channels;
using ActorStack.Pages.Pictures;
using ActorStack.Pages.Scripts;
using ActorStack.Security.Loads;

namespace ActorStack.Crawler.Opening;

/// <summary>
/// Opens a job's fetched pages to run their scripts and take their pictures, beside the crawl and at its own pace, until the job stops.
/// </summary>
internal sealed class PageOpener(JobRun job, PageRenderer renderer, string? pageScript)
{
    // A page that has been under way in this many processes that died is the likely cause.
    private const int MostAttempts = 8;
    private const int MostFindings = 100;

    private static readonly TimeSpan IdleWait = TimeSpan.FromMilliseconds(100);

    private readonly ScriptOptions? _scripts =
        job.Settings.Scripts ? ScriptOptions.From(job.Node.Stack) with { PageScript = pageScript, Storage = job.Storage.Items } : null;

    public async Task RunAsync()
    {
        if (!job.TryEnter())
        {
            return;
        }

        var (database, working) = (job.Node.Database, new List<Task>());
        await job.TryAsync(async () =>
        {
            while (!job.Stopping.IsCancellationRequested)
            {
                working.RemoveAll(task => task.IsCompleted);
                if (working.Count >= renderer.Parallelism)
                {
                    await Task.WhenAny(working);
                }
                else if (await database.ReadAsync(sql => ScreenshotTable.HasUnclaimed(sql, job.Id))
                    && await database.WriteAsync(sql => ScreenshotTable.Claim(sql, job.Id, job.NodeId)) is { } page)
                {
                    working.Add(Task.Run(() => job.TryAsync(() => FinishAsync(page))));
                }
                else
                {
                    await Task.Delay(IdleWait, job.Node.Time, job.Stopping);
                }
            }

            return true;
        });
        await Task.WhenAll(working);
        await job.TryAsync(() => database.WriteAsync(sql => ScreenshotTable.Unclaim(sql, job.Id, job.NodeId)));
        job.Leave();
    }

    private async Task<bool> FinishAsync(ClaimedPage page)
    {
        var outcome = page.Attempts > MostAttempts
            ? new PageOutcome(null, $"The process ended {MostAttempts} times while it had this page open.", [])
            : await TakeAsync(page);
        var (isFinished, hosts) = await job.Node.Database.WriteAsync(sql =>
        {
            JobTable.Lock(sql, job.Id);
            var isOwner = ScreenshotTable.Finish(sql, job.Id, job.NodeId, page, outcome);
            return (isOwner, isOwner && outcome.Links is { } links ? ScreenshotTable.AddLinks(sql, job.Id, page, links) : []);
        });
        foreach (var host in hosts)
        {
            job.Node.Coordinator.Wake(job.Id, host);
        }

        job.Node.Coordinator.Nudge(job.Id);
        return isFinished;
    }

    private async Task<PageOutcome> TakeAsync(ClaimedPage page)
    {
        await job.CatchUpAsync((await job.Node.Database.ReadAsync(sql => JobTable.Get(sql, job.Id))).Revision);
        using var loads = job.Node.Stack.NewGroup(page.Url.Href, job.Loads);
        var source = new PageSource(job, page);
        (loads.Callbacks, loads.DefaultFlags) = (new LoadCallbacks { Interceptor = source }, StoredLoad.Flags);
        var request = new RenderRequest(page.Url)
        {
            Group = loads,
            Info = LoadInfo.ForOperator(attributes: job.Attributes),
            Options = renderer.Options with
            {
                LoadTimeout = job.Settings.ScreenshotWait,
                Scripts = _scripts,
                SkipPicture = !job.Settings.Screenshots,
            },
        };
        var result = await renderer.RenderAsync(request, job.Stopping);
        string[] notes = result.Failure is null ? [.. result.Notes] : [result.Failure.ToString()];
        var outcome = new PageOutcome(
            result.Failure is null && job.Settings.Screenshots ? await SaveAsync(page, result.Png) : null,
            notes.Length == 0 ? null : string.Join(' ', notes),
            [.. result.Violations.Take(MostFindings).Select(LinkJudge.FindingOf)]);
        return _scripts is null ? outcome : ScriptOutcomes.AddTo(outcome, job, page, result, source.Headers);
    }

    // The store names the file only once the disk has it whole. A half-written one is simply written again, as its page still waits.
    private async Task<string> SaveAsync(ClaimedPage page, ReadOnlyMemory<byte> png)
    {
        var name = string.Create(CultureInfo.InvariantCulture, $"{CrawlPaths.ScreenshotsName}/{page.Id}.png");
        var path = Path.Combine(job.Paths.Folder, name);
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            using var file = File.OpenHandle(path, FileMode.Create, FileAccess.Write, options: FileOptions.WriteThrough);
            await RandomAccess.WriteAsync(file, png, 0);
            return name;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            throw DiskTrouble.Describe(path, e);
        }
    }
}
