using ActorStack.Cluster.Postgres;
using ActorStack.Core.Sqlite;
using ActorStack.Crawler.Store;
using Akka.Actor;
using Microsoft.Extensions.Logging;

namespace ActorStack.Cluster.Nodes;

/// <summary>A node's ways into the store. They are apart so that no slow search, export or queue of commits delays the rest.</summary>
/// <param name="Crawling">For hosts and commits.</param>
/// <param name="Control">For heartbeats and the supervision of jobs.</param>
/// <param name="Browsing">For the API's searches and changes.</param>
/// <param name="Copying">For exports, which read all of a job.</param>
internal sealed record ServerStore(ICrawlDatabase Crawling, ICrawlDatabase Control, ICrawlDatabase Browsing, ICrawlDatabase Copying)
    : IAsyncDisposable
{
    private const string SqliteScheme = "sqlite:";

    private static readonly TimeSpan PatienceAtStart = TimeSpan.FromSeconds(30);

    // PostgreSQL has it built in.
    private static readonly SqlFunction StringPosition =
        new("strpos", 2, values => ((string)values[0]!).IndexOf((string)values[1]!, StringComparison.Ordinal) + 1);

    public static async Task<ServerStore> OpenAsync(
        IActorRefFactory actors, ServerSettings settings, ILogger logger, CancellationToken givingUp)
    {
        var url = settings.Store ?? SqliteScheme + Path.Combine(settings.Data, "server.sqlite");
        if (url.StartsWith(SqliteScheme, StringComparison.Ordinal))
        {
            var file = await SqliteCrawlDatabase.OpenAsync(actors, url[SqliteScheme.Length..]);
            await file.WriteAsync(IndexByJob);
            return new ServerStore(file, file, await OwnReaderAsync(), await OwnReaderAsync());

            Task<SqliteCrawlDatabase> OwnReaderAsync() => file.WithOwnReaderAsync(StringPosition);
        }

        using (var patience = CancellationTokenSource.CreateLinkedTokenSource(givingUp))
        {
            patience.CancelAfter(PatienceAtStart);
            await using var first = new PostgresCrawlDatabase(url, TimeSpan.Zero, logger, patience.Token);
            await first.WriteAsync(sql => PostgresSchema.Apply(sql) + IndexByJob(sql));
        }

        var stall = settings.Lease / 3;
        return new ServerStore(
            new PostgresCrawlDatabase(url, stall, logger, givingUp),
            new PostgresCrawlDatabase(url, stall, logger, givingUp),
            new PostgresCrawlDatabase(url, settings.QueryTimeout, logger, givingUp),
            new PostgresCrawlDatabase(url, settings.QueryTimeout, logger, givingUp));
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var database in new[] { Copying, Browsing, Control, Crawling }.Distinct())
        {
            await database.DisposeAsync();
        }
    }

    // A crawl folder has one job and does without it. Creating an index locks its table, so a joining node must not even try.
    private static int IndexByJob(ISql sql) =>
        sql.Scalar("SELECT id FROM jobs LIMIT 1") is null ? sql.Execute("CREATE INDEX IF NOT EXISTS urls_by_job ON urls (job, id)") : 0;
}
