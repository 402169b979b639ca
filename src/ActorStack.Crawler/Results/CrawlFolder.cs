using ActorStack.Core;
using ActorStack.Core.Sqlite;
using ActorStack.Crawler.Store;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Results;

/// <summary>
/// Reads a crawl folder as it was at the moment of opening, also while a crawl writes to it. It serves one thread at a time.
/// </summary>
public sealed class CrawlFolder : IDisposable
{
    private readonly SqlSession _session;

    private CrawlFolder(CrawlPaths paths, SqlSession session, JobRecord job) =>
        (Paths, _session, Results) = (paths, session, new(session, job));

    /// <summary>How many URLs have each outcome.</summary>
    public CrawlTotals Totals => Results.Totals;

    internal CrawlPaths Paths { get; }

    internal CrawlResults Results { get; }

    /// <summary>Opens the folder that a crawl wrote.</summary>
    /// <exception cref="ActorStackException">It holds no crawl, or one from a newer version.</exception>
    public static CrawlFolder Open(string path)
    {
        var paths = new CrawlPaths(path);
        if (!File.Exists(paths.Database))
        {
            var why = Directory.Exists(path) ? $"it has no {CrawlPaths.DatabaseName}"
                : File.Exists(path) ? "it is a file"
                : "it does not exist";
            throw new ActorStackException($"{path} is not a crawl folder: {why}.");
        }

        var session = SqlSession.Open(paths.Database, readOnly: true);
        try
        {
            CrawlSchema.ForSqlite.Apply(session);
            session.Execute("BEGIN");
            var job = JobTable.List(session) is [var only]
                ? only
                : throw new ActorStackException($"{path} does not hold exactly one crawl.");
            return new CrawlFolder(paths, session, job);
        }
        catch
        {
            session.Dispose();
            throw;
        }
    }

    /// <summary>Every URL that has an outcome, in the order found. It reads as it goes, in flat memory.</summary>
    public IEnumerable<CrawlResult> ReadResults() => Results.Finished();

    /// <summary>What became of one URL, or null when the crawl never met it.</summary>
    public CrawlResult? Find(WebUrl url) => Results.Find(url.WithoutFragment().WithoutCredentials().Href);

    /// <summary>What was noticed about a page.</summary>
    public IReadOnlyList<Finding> FindingsOf(CrawlResult page) => Results.FindingsOf(page);

    /// <inheritdoc/>
    public void Dispose() => _session.Dispose();
}
