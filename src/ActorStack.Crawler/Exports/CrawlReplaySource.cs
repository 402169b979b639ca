using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Results;
using ActorStack.Net.Channels;
using ActorStack.Net.Replay;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Exports;

/// <summary>Replays a crawl folder. Its database is the index, and leads from a recrawl to the records of the earlier crawl.</summary>
public sealed class CrawlReplaySource : ReplaySource
{
    private readonly CrawlFolder _folder;

    private CrawlReplaySource(CrawlFolder folder) => _folder = folder;

    /// <summary>Opens a crawl folder, or else whatever <see cref="ReplaySource.OpenFiles"/> opens.</summary>
    public static ReplaySource Open(string path) =>
        File.Exists(Path.Join(path, CrawlPaths.DatabaseName)) ? new CrawlReplaySource(CrawlFolder.Open(path)) : OpenFiles(path);

    private protected override ArchivedResponse? Find(WebUrl url, LoadHop hop)
    {
        if ((_folder.Results.Find(url.Href, PageRequest.Of(hop)) ?? _folder.Find(url)) is not { Payload: { } payload } result)
        {
            return null;
        }

        using var original = _folder.Paths.ReadRecord(payload.Location);
        using var revisit = result.Record is { } own && own != payload.Location ? _folder.Paths.ReadRecord(own) : null;
        return ArchivedResponse.From(original, revisit);
    }

    private protected override void Close() => _folder.Dispose();
}
