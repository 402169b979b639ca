using System.Globalization;
using System.IO.Compression;
using ActorStack.Cluster.Jobs;
using ActorStack.Cluster.Nodes;
using ActorStack.Crawler.Exports;
using ActorStack.Crawler.Exports.Markdown;
using ActorStack.Crawler.Results;
using ActorStack.Net.Replay;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.AspNetCore.Routing;
using Microsoft.Net.Http.Headers;

namespace ActorStack.Cluster.Api;

/// <summary>A job's bytes. What a site wrote goes out only as an attachment of no particular type, so no browser runs it.</summary>
internal static class FileRoutes
{
    private const string Opaque = "application/octet-stream";

    public static void Map(RouteGroupBuilder job)
    {
        job.MapGet("body", BodyAsync).Produces<Stream>(contentType: Opaque).ProducesProblem(StatusCodes.Status422UnprocessableEntity)
            .Named("getBody", "Get the stored body of a URL, decoded");
        job.MapGet("screenshots/{number:long}.png", ScreenshotAsync).Produces<Stream>(contentType: "image/png")
            .Named("getScreenshot", "Get the picture that a result names");
        job.MapGet("archive/{name}", ArchiveFileAsync).Produces<Stream>(contentType: Opaque)
            .Named("getArchiveFile", "Get a WARC file, up to its last committed record");
        job.MapGet(CrawlPaths.DatabaseName, DatabaseAsync).Produces<Stream>(contentType: Opaque)
            .Named("getDatabase", "Get the job's rows as the database of a crawl folder");
        job.MapGet("export", ExportAsync).Produces<Stream>(contentType: Opaque)
            .Named("exportJob", "Export as jsonl, csv, wacz, or markdown in a zip file");
    }

    private static async Task<IResult> BodyAsync(string id, string url, JobReader reader, ServerNode node, CancellationToken aborted)
    {
        var href = JobRequests.ParseUrl(url).WithoutFragment().Href;
        var (job, result) = await reader.ReadAsync(id, results => (results.Job, results.Find(href)), aborted);
        var location = result?.Payload?.Location ?? throw ApiProblem.NotFound($"The job holds no body for {href}");
        using var record = node.PathsOf(job).ReadRecord(location);
        using var response = ArchivedResponse.From(record);
        var body = await response.DecodeAsync(node.Settings.MaxBodyBytes + 1, aborted);
        return body.Length <= node.Settings.MaxBodyBytes
            ? Results.File(body, Opaque, "body")
            : throw new ApiProblem(
                StatusCodes.Status422UnprocessableEntity, $"The body is over server.max-body-size. It is in {location.Path}.");
    }

    private static async Task<IResult> ScreenshotAsync(string id, long number, JobReader reader, ServerNode node, CancellationToken aborted)
    {
        var name = string.Create(CultureInfo.InvariantCulture, $"{number}.png");
        var path = Path.Combine(node.PathsOf(await reader.FindAsync(id, aborted)).Folder, CrawlPaths.ScreenshotsName, name);
        return File.Exists(path) ? Results.File(path, "image/png") : throw ApiProblem.NotFound("The job has no such picture.");
    }

    private static async Task<IResult> ArchiveFileAsync(
        string id, string name, JobReader reader, ServerNode node, HttpResponse response, CancellationToken aborted)
    {
        var (job, length) = await reader.ReadAsync(
            id, results => (results.Job, results.ArchiveFiles().Find(file => file.Path == name).Length), aborted);
        var file = length > 0 ? new FileInfo(node.PathsOf(job).InArchive(name)) : throw ApiProblem.NotFound("The job has no such file.");
        if (file.Length == length && job.State != Crawler.Store.JobState.Running)
        {
            var tag = new EntityTagHeaderValue($"\"{length}\"");
            return Results.File(file.FullName, Opaque, name, entityTag: tag, enableRangeProcessing: true);
        }

        response.ContentLength = length;
        return Results.Stream(
            async body =>
            {
                await using var growing = file.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
                await StreamCopyOperation.CopyToAsync(growing, body, length, aborted);
            },
            Opaque,
            name);
    }

    private static async Task<IResult> DatabaseAsync(
        string id, JobReader reader, ServerNode node, HttpResponse response, CancellationToken aborted)
    {
        var snapshot = await JobSnapshot.TakeAsync(node.Store.Copying, (await reader.FindAsync(id, aborted)).Id, aborted);
        response.RegisterForDispose(snapshot);
        return Results.File(File.OpenRead(snapshot.File), Opaque, CrawlPaths.DatabaseName);
    }

    // From a snapshot, so that a slow client holds no transaction open in the server's store.
    private static async Task<IResult> ExportAsync(
        string id, string format, JobReader reader, ServerNode node, HttpResponse response, CancellationToken aborted,
        bool text = false, bool links = false)
    {
        var extension = format is "jsonl" or "csv" or "wacz" ? format
            : format == "markdown" ? "zip"
            : throw ApiProblem.BadRequest("format must be jsonl, csv, markdown or wacz.");
        var job = await reader.FindAsync(id, aborted);
        var snapshot = await JobSnapshot.TakeAsync(node.Store.Copying, job.Id, aborted);
        response.RegisterForDispose(snapshot);
        var file = Path.Combine(snapshot.Folder, $"{job.Name}.{extension}");
        using var crawl = CrawlFolder.Open(snapshot.Folder);
        var (results, paths, options) = (crawl.Results, node.PathsOf(job), new ExportOptions { Text = text, Links = links });
        if (format == "markdown")
        {
            var pages = Directory.CreateDirectory(Path.Combine(snapshot.Folder, format)).FullName;
            await MarkdownExport.WriteAsync(results, paths, pages, aborted);
            await ZipFile.CreateFromDirectoryAsync(pages, file, aborted);
        }
        else if (format == "wacz")
        {
            var export = new WaczExport(results, paths, options, aborted);
            await export.WriteAsync(file, node.Stack.Time.GetUtcNow());
        }
        else
        {
            await using var rows = File.Create(file);
            await (format == "csv"
                ? CsvExport.WriteAsync(results, rows, aborted)
                : JsonLinesExport.WriteAsync(results, paths, rows, options, aborted));
        }

        return Results.File(File.OpenRead(file), Opaque, Path.GetFileName(file));
    }
}
