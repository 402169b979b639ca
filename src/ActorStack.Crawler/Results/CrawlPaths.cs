using ActorStack.Archives.Warc;
using ActorStack.Core;

namespace ActorStack.Crawler.Results;

/// <summary>Where things lie in a crawl's folder.</summary>
internal sealed class CrawlPaths(string folder)
{
    public const string DatabaseName = "crawl.sqlite";
    public const string ScreenshotsName = "screenshots";

    public string Folder { get; } = Path.GetFullPath(folder);

    public string Database => Path.Combine(Folder, DatabaseName);

    public string Lock => Path.Combine(Folder, "crawl.lock");

    public string Archive => Path.Combine(Folder, "archive");

    public string Report => Path.Combine(Folder, "report.html");

    /// <summary>The full path of a WARC file that the store names.</summary>
    public string InArchive(string path) => Path.GetFullPath(path, Archive);

    public WarcRecord ReadRecord(RecordLocation location)
    {
        var path = InArchive(location.Path);
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            return WarcReader.ReadAt(file, location.Offset);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or WarcFormatException)
        {
            throw new ActorStackException($"Cannot read {path}: {e.Message}", e);
        }
    }
}
