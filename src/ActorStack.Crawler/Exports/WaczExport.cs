using ActorStack.Archives.Cdxj;
using ActorStack.Archives.IO;
using ActorStack.Archives.Wacz;
using ActorStack.Archives.Warc;
using ActorStack.Core;
using ActorStack.Core.Buffers;
using ActorStack.Crawler.Results;
using ActorStack.Net.Http;

namespace ActorStack.Crawler.Exports;

/// <summary>
/// Packs a crawl as WACZ. The crawl store knows where each record lies, so the WARC files are copied without being unpacked.
/// </summary>
internal sealed class WaczExport(CrawlResults results, CrawlPaths paths, ExportOptions options, CancellationToken cancellation)
{
    private const string ReferredName = "referred.warc.gz", ScreenshotsName = "screenshots.warc.gz";

    /// <summary>Writes the package and returns how many pages it lists.</summary>
    public async Task<long> WriteAsync(string path, DateTimeOffset now)
    {
        using var wacz = new WaczWriter(path, now, cancellation);
        foreach (var (name, length) in results.ArchiveFiles())
        {
            using var file = File.OpenHandle(paths.InArchive(name), share: FileShare.ReadWrite);
            await wacz.AddWarcAsync(Path.GetFileName(name), Whole(ByteSource.Of(file), 0, length, name));
        }

        await wacz.AddWarcAsync(ReferredName, options.OnlyNew ? [] : ReferredRecords(wacz));
        await wacz.AddWarcAsync(ScreenshotsName, ScreenshotRecords(wacz));

        CrawlResult? main = null;
        foreach (var result in results.Where("u.record_file IS NOT NULL"))
        {
            cancellation.ThrowIfCancellationRequested();
            Index(wacz, result);
            if (IsListed(result))
            {
                main ??= result;
                var text = options.Text ? await paths.ReadTextAsync(result, results.Scripted(result), cancellation) : null;
                wacz.AddPage(result.Url, DateOf(result), result.Title, text);
            }
        }

        var software = $"ActorStack {typeof(WaczExport).Assembly.GetName().Version?.ToString(3)}";
        await wacz.FinishAsync(
            main?.Title ?? main?.Url ?? Path.GetFileName(paths.Folder), software, main is null ? null : (main.Url, DateOf(main)));
        return wacz.PageCount;
    }

    private static bool IsListed(CrawlResult result) =>
        result is { IsHtmlPage: true, Kind: not UrlKind.Frame } or { IsLive: true, Kind: UrlKind.Seed };

    private static DateTimeOffset DateOf(CrawlResult result) => result.FetchedAt.GetValueOrDefault();

    private static CdxjEntry EntryOf(CrawlResult result, RecordLocation at)
    {
        var status = result.Outcome == Outcome.Unchanged ? 200 : result.Status ?? 0;
        return new(result.Url, DateOf(result), result.ContentType, status, result.Digest, Path.GetFileName(at.Path), at.Offset, at.Length)
        {
            Method = result.Method,
            RequestBody = result.Request is { } sent ? RequestQuery.Of(HeaderList.Create(sent.Headers)["Content-Type"], sent.Body) : null,
        };
    }

    private static Stream Whole(ByteSource file, long offset, long length, string name) =>
        offset + length <= file.Length
            ? file.Slice(offset, length).Open()
            : throw new ActorStackException($"{name} is shorter than the crawl wrote it.");

    private void Index(WaczWriter wacz, CrawlResult result)
    {
        var entry = EntryOf(result, result.Record!);
        if (result.Payload is null || result.Payload.Location == result.Record)
        {
            wacz.Index(entry);
        }
        else if (options.OnlyNew || result.Status != 304)
        {
            // A viewer would replay a 304 as it is, without a body. Left out of the index, it finds the original in its place.
            wacz.Index(entry with { Mime = CdxjEntry.RevisitMime });
        }
    }

    /// <summary>The earlier crawl's records that this one's revisits refer to. Each is indexed as it is handed over.</summary>
    private IEnumerable<Stream> ReferredRecords(WaczWriter wacz)
    {
        var offset = 0L;
        foreach (var result in results.Where("u.payload_file <> u.record_file OR u.payload_offset <> u.record_offset"))
        {
            var (original, path) = (result.Payload!.Location, paths.InArchive(result.Payload.Location.Path));
            using var file = File.Exists(path)
                ? File.OpenHandle(path, share: FileShare.ReadWrite)
                : throw new ActorStackException($"This recrawl refers to {path}, which is gone. Put it back, or export with --only-new.");
            wacz.Index(EntryOf(result, new RecordLocation(ReferredName, offset, original.Length)) with { Date = result.Payload.Date });
            offset += original.Length;
            yield return Whole(ByteSource.Of(file), original.Offset, original.Length, path);
        }
    }

    /// <summary>Each page's picture as a resource record, under the URN that Webrecorder's tools use.</summary>
    private IEnumerable<Stream> ScreenshotRecords(WaczWriter wacz)
    {
        var offset = 0L;
        foreach (var page in results.Where("u.record_file IS NOT NULL AND s.file IS NOT NULL").Where(IsListed))
        {
            if (Path.Join(paths.Folder, page.Screenshot) is var path && !File.Exists(path))
            {
                continue;
            }

            using ByteSpool png = new(), bytes = new();
            png.Write(File.ReadAllBytes(path));
            var record = new ResourceRecord("urn:view:" + page.Url, DateOf(page), "image/png", png);
            record.WriteTo(bytes, compressionLevel: 0);
            wacz.Index(new(record.Target, record.Date, record.ContentType, 200, record.Digest, ScreenshotsName, offset, bytes.Length));
            offset += bytes.Length;
            yield return bytes.AsStream();
        }
    }
}
