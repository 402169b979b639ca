using ActorStack.Cluster.Api.Contracts;
using ActorStack.Cluster.Jobs;
using ActorStack.Core;
using ActorStack.Core.Configuration;
using ActorStack.Crawler;
using ActorStack.Crawler.Jobs;
using ActorStack.Crawler.Reports;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Store;
using ActorStack.Net;

namespace ActorStack.Cluster.Client;

/// <summary>Runs a crawl on a server and brings its results home as an ordinary crawl folder.</summary>
internal sealed class RemoteCrawl(NetworkStack stack, ServerClient server, CrawlRequest request, SessionRequest session)
{
    /// <summary>The file that ties a folder to its job on the server, so that the same command finds the job again.</summary>
    public const string JobFileName = "server-job";

    private const string ExcludeKey = "crawl.exclude";
    private const int SeedsPerRequest = 5000;
    private const int DownloadsAtOnce = 4;

    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(250);

    private readonly CrawlPaths _paths = new(request.Folder);
    private readonly StackSettings _settings = request.Settings ?? stack.Settings;

    public async Task<CrawlTotals> RunAsync(CancellationToken cancellation)
    {
        CrawlSettings.Read(_settings);
        using var folderLock = FolderLock.Take(_paths);
        var id = await NameJobAsync(cancellation);
        var job = await SubmitAsync(id, cancellation);
        while (job.State is JobState.Running or JobState.Paused)
        {
            request.OnProgress?.Invoke(job.Totals.ToTotals());
            await Task.Delay(PollPeriod, stack.Time, cancellation);
            job = await server.CallAsync<JobView>("GET", $"jobs/{id}", null, cancellation);
        }

        await BringHomeAsync(id, cancellation);
        return job.State switch
        {
            JobState.Failed => throw new ActorStackException(
                $"The job stopped on {job.Problem} What it had is in {request.Folder}; the same command resumes it."),
            JobState.Cancelled =>
                throw new ActorStackException($"The job was cancelled on the server. What it had is in {request.Folder}."),
            _ => job.Totals.ToTotals(),
        };
    }

    private async Task<string> NameJobAsync(CancellationToken cancellation)
    {
        var file = Path.Combine(_paths.Folder, JobFileName);
        if (File.Exists(file) && (await File.ReadAllTextAsync(file, cancellation)).Trim() is { Length: > 0 } known)
        {
            return known;
        }

        if (File.Exists(_paths.Database))
        {
            throw new ActorStackException($"{request.Folder} holds a crawl that did not run on a server. Name another folder.");
        }

        var id = JobTable.NewName();
        await File.WriteAllTextAsync(file, id + "\n", cancellation);
        return id;
    }

    // A new job stays paused until it has all its seeds, since each batch that a running one gets has all of them judged again.
    private async Task<JobView> SubmitAsync(string id, CancellationToken cancellation)
    {
        var settings = _settings.Overrides.Where(entry => JobSettings.MaySet(entry.Key))
            .ToDictionary(entry => entry.Key, entry => entry.Value.Values.ToArray());
        if (request.PageScript is not null)
        {
            // The server switches it on, in its own spelling.
            settings.Remove("crawl.scripts");
        }

        using var batches = request.Seeds.Select(seed => seed.Url.Href).Chunk(SeedsPerRequest).GetEnumerator();
        var hasSeeds = batches.MoveNext();
        var creation = hasSeeds
            ? new JobRequest(batches.Current[..1]) { Id = id, Paused = true, Settings = settings, PageScript = request.PageScript }
            : null;
        var job = await server.CallAsync<JobView>(hasSeeds ? "POST" : "GET", hasSeeds ? "jobs" : $"jobs/{id}", creation, cancellation);
        if (FindDifference(job, settings) is { } setting)
        {
            throw new ActorStackException(
                $"The job of {request.Folder} began with another {setting}, and a server keeps that. Name another folder.");
        }

        if (job.State == JobState.Cancelled)
        {
            return job;
        }

        if (settings.TryGetValue(ExcludeKey, out var patterns) && patterns.Except(job.Settings.GetValueOrDefault(ExcludeKey, [])).Any())
        {
            await ChangeAsync("POST", "exclusions", new ExclusionsRequest(patterns));
        }

        if (session.Cookies.Length + session.Storage.Length > 0)
        {
            await ChangeAsync("PUT", "session", session);
        }

        for (; hasSeeds; hasSeeds = batches.MoveNext())
        {
            await ChangeAsync("POST", "seeds", new SeedsRequest(batches.Current));
        }

        return await ChangeAsync("POST", "resume", null);

        Task<JobView> ChangeAsync(string method, string route, object? body) =>
            server.CallAsync<JobView>(method, $"jobs/{id}/{route}", body, cancellation);
    }

    /// <summary>The first thing that this run asks for and the job does not have. Only exclusions can be added later.</summary>
    private string? FindDifference(JobView job, Dictionary<string, string[]> settings) =>
        request.PageScript is not null && request.PageScript != job.PageScript
            ? "page script"
            : settings.Keys.FirstOrDefault(
                key => key != ExcludeKey && !settings[key].SequenceEqual(job.Settings.GetValueOrDefault(key, [])));

    // The database is moved into place last, so that the folder never names a file that it lacks.
    private async Task BringHomeAsync(string id, CancellationToken cancellation)
    {
        var arriving = new CrawlPaths(Path.Combine(_paths.Folder, "arriving"));
        if (Directory.Exists(arriving.Folder))
        {
            Directory.Delete(arriving.Folder, recursive: true);
        }

        await server.DownloadAsync($"jobs/{id}/{CrawlPaths.DatabaseName}", arriving.Database, null, cancellation);
        using (var crawl = CrawlFolder.Open(arriving.Folder))
        {
            var files = crawl.Results.ArchiveFiles().Select(file => (Folder: "archive", Name: file.Path, Length: (long?)file.Length))
                .Concat(crawl.Results.Where("s.file IS NOT NULL")
                    .Select(page => (Folder: CrawlPaths.ScreenshotsName, Name: page.Screenshot!, Length: (long?)null)));
            var options = new ParallelOptions { MaxDegreeOfParallelism = DownloadsAtOnce, CancellationToken = cancellation };
            await Parallel.ForEachAsync(files, options, async (file, stopping) =>
            {
                // The names come from the server, and must not lead out of the folder.
                var route = $"{file.Folder}/{Path.GetFileName(file.Name)}";
                var local = new FileInfo(Path.Combine(_paths.Folder, route));
                if (!local.Exists || local.Length != (file.Length ?? local.Length))
                {
                    await server.DownloadAsync($"jobs/{id}/{route}", local.FullName, file.Length, stopping);
                }
            });
            ReportWriter.Write(crawl.Results, _paths);
        }

        File.Delete(_paths.Database + "-wal");
        File.Delete(_paths.Database + "-shm");
        File.Move(arriving.Database, _paths.Database, overwrite: true);
        Directory.Delete(arriving.Folder, recursive: true);
    }
}
