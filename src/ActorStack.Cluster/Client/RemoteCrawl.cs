using ActorStack.Cluster.Api;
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
internal sealed class RemoteCrawl(NetworkStack stack, ServerClient server, CrawlRequest request)
{
    /// <summary>The file that ties a folder to its job on the server, so that the same command finds the job again.</summary>
    public const string JobFileName = "server-job";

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
        await SubmitAsync(id, cancellation);
        JobView job;
        while ((job = await server.CallAsync<JobView>("GET", $"jobs/{id}", null, cancellation)).State is JobState.Running or JobState.Paused)
        {
            request.OnProgress?.Invoke(job.Totals);
            await Task.Delay(PollPeriod, stack.Time, cancellation);
        }

        await BringHomeAsync(id, cancellation);
        return job.State switch
        {
            JobState.Failed =>
                throw new ActorStackException($"The job stopped on {job.Problem} What it had is in {request.Folder}; the same command resumes it."),
            JobState.Cancelled => throw new ActorStackException($"The job was cancelled on the server. What it had is in {request.Folder}."),
            _ => job.Totals,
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

    private async Task SubmitAsync(string id, CancellationToken cancellation)
    {
        var settings = _settings.Overrides.Where(entry => JobSettings.MaySet(entry.Key))
            .ToDictionary(entry => entry.Key, entry => entry.Value.Values.ToArray());
        foreach (var (index, seeds) in request.Seeds.Select(seed => seed.Url.Href).Chunk(SeedsPerRequest).Index())
        {
            if (index == 0)
            {
                var job = await server.CallAsync<JobView>(
                    "POST", "jobs", new JobRequest(seeds) { Id = id, Settings = settings, Cookies = [.. stack.Cookies.GetAll()] }, cancellation);
                if (settings.Any(entry => entry.Key != "crawl.exclude" && !entry.Value.SequenceEqual(job.Settings.GetValueOrDefault(entry.Key) ?? [])))
                {
                    throw new ActorStackException($"The job of {request.Folder} began with other settings, and a server keeps those. Name another folder.");
                }

                _ = job.State is JobState.Failed or JobState.Finished ? await server.CallAsync<JobView>("POST", $"jobs/{id}/resume", null, cancellation) : job;
                if (job.State == JobState.Cancelled)
                {
                    return;
                }
            }

            await server.CallAsync<JobView>("POST", $"jobs/{id}/seeds", new SeedsRequest(seeds), cancellation);
        }
    }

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
