using ActorStack.Archives.Cdxj;
using ActorStack.Archives.IO;
using ActorStack.Archives.Wacz;
using ActorStack.Core;
using ActorStack.Core.Buffers;
using ActorStack.Crawler.Results;

namespace ActorStack.Crawler.Exports;

/// <summary>
/// Packs a crawl as WACZ. The crawl store knows where each record lies, so the WARC files are copied without being unpacked.
/// </summary>
internal sealed class WaczExport(CrawlResults results, CrawlPaths paths, ExportOptions options, CancellationToken cancellation)
    : IDisposable
{
    private const string ReferredName = "referred.warc.gz", ScreenshotsName = "screenshots.warc.gz";

    private readonly ByteSpool _referred = new();
    private readonly ByteSpool _screenshots = new();

    /// <summary>Writes the package and returns how many pages it lists.</summary>
    public async Task<long> WriteAsync(string path, DateTimeOffset now)
    {
        using var wacz = new WaczWriter(path, now, cancellation);
        foreach (var (name, length) in results.ArchiveFiles())
        {
            using var file = File.OpenHandle(paths.InArchive(name), share: FileShare.ReadWrite);
            await wacz.AddWarcAsync(Path.GetFileName(name), Whole(ByteSource.Of(file), 0, length, name));
        }

        CrawlResult? main = null;
        foreach (var result in results.Where("u.record_file IS NOT NULL"))
        {
            cancellation.ThrowIfCancellationRequested();
            Index(wacz, result);
            if (result is { IsHtmlPage: true, Kind: not UrlKind.Frame } or { IsLive: true, Kind: UrlKind.Seed })
            {
                main ??= result;
                var text = options.Text ? await paths.ReadTextAsync(result, results.Scripted(result), cancellation) : null;
                wacz.AddPage(result.Url, DateOf(result), result.Title, text);
                AddScreenshot(wacz, result);
            }
        }

        (string Name, ByteSpool Records)[] extras = [(ReferredName, _referred), (ScreenshotsName, _screenshots)];
        foreach (var (name, spool) in extras.Where(extra => extra.Records.Length > 0))
        {
            await wacz.AddWarcAsync(name, spool.AsStream());
        }

        var software = $"ActorStack {typeof(WaczExport).Assembly.GetName().Version?.ToString(3)}";
        await wacz.FinishAsync(
            main?.Title ?? main?.Url ?? Path.GetFileName(paths.Folder), software, main is null ? null : (main.Url, DateOf(main)));
        return wacz.PageCount;
    }

    public void Dispose()
    {
        _referred.Dispose();
        _screenshots.Dispose();
    }

    private static DateTimeOffset DateOf(CrawlResult result) => result.FetchedAt.GetValueOrDefault();

    private static CdxjEntry EntryOf(CrawlResult result, RecordLocation at)
    {
        var status = result.Outcome == Outcome.Unchanged ? 200 : result.Status ?? 0;
        return new(result.Url, DateOf(result), result.ContentType, status, result.Digest, Path.GetFileName(at.Path), at.Offset, at.Length)
        {
            Method = result.Method,
        };
    }

    private static Stream Whole(ByteSource file, long offset, long length, string name) =>
        offset + length <= file.Length
            ? file.Slice(offset, length).Open()
            : throw new ActorStackException($"{name} is shorter than the crawl wrote it.");

    private void Index(WaczWriter wacz, CrawlResult result)
    {
        var record = result.Record!;
        var entry = EntryOf(result, record);
        if (result.Payload is not { Location: var original } payload || original == record)
        {
            wacz.Index(entry);
            return;
        }

        // A viewer would replay a 304 as it is, without a body. Left out of the index, it finds the original in its place.
        if (options.OnlyNew || result.Status != 304)
        {
            wacz.Index(entry with { Mime = CdxjEntry.RevisitMime });
        }

        if (!options.OnlyNew)
        {
            var copy = new RecordLocation(ReferredName, _referred.Length, original.Length);
            wacz.Index(EntryOf(result, copy) with { Date = payload.Date });
            var path = paths.InArchive(original.Path);
            using var file = File.Exists(path)
                ? File.OpenHandle(path, share: FileShare.ReadWrite)
                : throw new ActorStackException($"This recrawl refers to {path}, which is gone. Put it back, or export with --only-new.");
            Whole(ByteSource.Of(file), original.Offset, original.Length, path).CopyTo(_referred.AsStream());
        }
    }

    /// <summary>Adds the page's picture as a resource record under the URN that Webrecorder's tools use.</summary>
    private void AddScreenshot(WaczWriter wacz, CrawlResult page)
    {
        if (page.Screenshot is null || Path.Join(paths.Folder, page.Screenshot) is var path && !File.Exists(path))
        {
            return;
        }

        using var png = new ByteSpool();
        png.Write(File.ReadAllBytes(path));
        var (record, offset) = (new ResourceRecord("urn:view:" + page.Url, DateOf(page), "image/png", png), _screenshots.Length);
        record.WriteTo(_screenshots, compressionLevel: 0);
        var length = _screenshots.Length - offset;
        wacz.Index(new CdxjEntry(record.Target, record.Date, record.ContentType, 200, record.Digest, ScreenshotsName, offset, length));
    }
}
