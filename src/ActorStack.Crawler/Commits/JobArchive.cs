using System.Globalization;
using ActorStack.Archives.Warc;
using ActorStack.Core;
using ActorStack.Crawler.Jobs;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Store;

namespace ActorStack.Crawler.Commits;

/// <summary>The WARC file that one node has open for one job. It blocks on the disk, so only the commit actor uses it.</summary>
internal sealed class JobArchive(JobRun job)
{
    private (ArchiveFile File, WarcFileWriter Writer)? _open;

    /// <summary>Cuts the files that dead nodes left open back to their last committed record.</summary>
    public static async Task RecoverAsync(ICrawlDatabase database, JobRecord job, CrawlPaths paths)
    {
        // A power cut can take SQLite's last transactions, and with them all word of a new file. Its URLs are then still queued.
        var onDisk = Directory.Exists(paths.Archive) ? Directory.GetFiles(paths.Archive, $"{job.Name}-?????.warc.gz") : [];
        var known = await database.ReadAsync(sql => FileTable.Paths(sql, job.Id));
        foreach (var orphan in onDisk.Where(path => !known.Contains(Path.GetFileName(path))))
        {
            File.Move(orphan, orphan + ".uncommitted", overwrite: true);
        }

        foreach (var file in await database.ReadAsync(sql => FileTable.Abandoned(sql, job.Id)))
        {
            await SealAsync(database, paths, file);
        }
    }

    /// <summary>Once a job has finished, deletes the records that it wrote only to paint its pages from.</summary>
    public static async Task DropScratchAsync(ICrawlDatabase database, long job, CrawlPaths paths)
    {
        var folder = paths.InArchive(FileTable.Scratch);
        if (await database.WriteAsync(sql => JobTable.Lock(sql, job).State == JobState.Finished && FileTable.ForgetScratch(sql, job))
            && Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    /// <summary>Appends the records of as many visits as the file has room for, and returns those visits once the disk has them.</summary>
    public async Task<(List<Visit> Placed, ArchiveFile? File)> AppendAsync(List<Visit> visits)
    {
        if (visits.TrueForAll(visit => visit.Records is null))
        {
            return ([.. visits], null);
        }

        var sizeLimit = job.Settings.Archive.FileSize;
        if (_open?.Writer.Length >= sizeLimit)
        {
            await CloseAsync();
        }

        try
        {
            var (file, writer) = _open ?? await OpenAsync();
            var placed = new List<Visit>(visits.Count);
            var start = writer.Length;
            foreach (var visit in visits.TakeWhile(_ => writer.Length == start || writer.Length < sizeLimit))
            {
                placed.Add(visit.Records is { } records ? Place(visit, new RecordLocation(file.Path, writer.Append(records), records.FirstLength)) : visit);
            }

            writer.Sync();
            return (placed, file with { Length = writer.Length });
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            throw DiskTrouble.Describe(job.Paths.Archive, e);
        }
    }

    /// <summary>Closes the file, without whatever was appended and not committed.</summary>
    public async Task<bool> CloseAsync()
    {
        if (_open is var (file, writer))
        {
            _open = null;
            writer.Dispose();
            var database = job.Node.Database;
            await SealAsync(database, job.Paths, file with { Length = await database.ReadAsync(sql => FileTable.Length(sql, file.Id)) });
        }

        return true;
    }

    private static Visit Place(Visit visit, RecordLocation location) => visit with
    {
        Facts = visit.Facts with
        {
            Record = location,
            Payload = visit.Facts.Payload ?? new PayloadRecord(location, visit.Records!.FirstRecordId, visit.Facts.FetchedAt.GetValueOrDefault()),
        },
    };

    private static async Task SealAsync(ICrawlDatabase database, CrawlPaths paths, ArchiveFile file)
    {
        var onDisk = new FileInfo(paths.InArchive(file.Path));
        var length = onDisk.Exists ? onDisk.Length : 0;
        if (length < file.Length)
        {
            throw new ActorStackException(
                $"{onDisk.FullName} has {length} bytes, but {file.Length} were committed to it. Put the whole file back, or crawl into a new folder.");
        }

        if (file.Length == 0 && onDisk.Exists)
        {
            onDisk.Delete();
        }
        else if (length > file.Length)
        {
            using var stream = onDisk.Open(FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            stream.SetLength(file.Length);
            stream.Flush(flushToDisk: true);
        }

        await database.WriteAsync(sql => FileTable.Close(sql, file.Id));
    }

    private async Task<(ArchiveFile File, WarcFileWriter Writer)> OpenAsync()
    {
        var now = job.Node.Time.GetUtcNow();
        var folder = job.Settings.Archive.Enabled ? "" : FileTable.Scratch;
        var file = await job.Node.Database.WriteAsync(sql => FileTable.Open(
            sql, job.Id, job.NodeId, serial => string.Create(CultureInfo.InvariantCulture, $"{folder}{job.Name}-{serial:00000}.warc.gz")));
        Directory.CreateDirectory(Path.GetDirectoryName(job.Paths.InArchive(file.Path))!);
        _open = (file, new WarcFileWriter(job.Paths.InArchive(file.Path)));
        var about = new WarcFields
        {
            { "software", $"ActorStack/{typeof(JobArchive).Assembly.GetName().Version?.ToString(3)}" },
            { "format", "WARC File Format 1.1" },
            { "isPartOf", job.Name },
            { "robots", job.Settings.Robots.Obey ? "obey" : "ignore" },
            { "http-header-user-agent", job.Node.Stack.UserAgent },
        };
        using var info = WarcEncoder.EncodeInfo(file.Path, now, about);
        _open.Value.Writer.Append(info);
        return _open.Value;
    }
}
