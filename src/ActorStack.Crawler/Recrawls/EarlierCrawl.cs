using ActorStack.Core;
using ActorStack.Core.Sqlite;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Store;
using ActorStack.Web.Urls;
using Akka.Actor;

namespace ActorStack.Crawler.Recrawls;

/// <summary>The crawl that <c>--since</c> names, which is only read.</summary>
internal sealed class EarlierCrawl(AsyncConnection database, JobRecord job, CrawlPaths earlier, CrawlPaths current) : IAsyncDisposable
{
    public static async Task<EarlierCrawl> OpenAsync(IActorRefFactory actors, string folder, CrawlPaths current)
    {
        using var crawl = CrawlFolder.Open(folder);
        if (Path.TrimEndingDirectorySeparator(crawl.Paths.Folder) == Path.TrimEndingDirectorySeparator(current.Folder))
        {
            throw new ActorStackException("A recrawl needs a folder of its own: --since and --out name the same one.");
        }

        var database = await AsyncConnection.OpenAsync(actors, crawl.Paths.Database, CrawlSchema.ForSqlite, readOnly: true);
        return new EarlierCrawl(database, crawl.Results.Job, crawl.Paths, current);
    }

    /// <summary>The URL's whole, successful response then, if it had one. Its payload is set only while that record is still there.</summary>
    public async Task<CrawlResult?> FindAsync(WebUrl url)
    {
        var result = await database.RunAsync(session => new CrawlResults(session, job).Find(url.Href));
        if (result is not { Outcome: Outcome.Fetched or Outcome.Unchanged, Status: 200 or 304, Truncated: null })
        {
            return null;
        }

        var file = result.Payload is { } stored ? earlier.InArchive(stored.Location.Path) : null;
        return result with
        {
            Payload = File.Exists(file)
                ? result.Payload! with { Location = result.Payload.Location with { Path = Path.GetRelativePath(current.Archive, file).Replace('\\', '/') } }
                : null,
        };
    }

    public ValueTask DisposeAsync() => database.DisposeAsync();
}
