using ActorStack.Core.Sqlite;

namespace ActorStack.Crawler.Store;

/// <summary>The database behind a crawl store. Work may be run more than once, so it must change nothing but the database.</summary>
internal interface ICrawlDatabase : IAsyncDisposable
{
    /// <summary>Runs <paramref name="work"/> in one transaction.</summary>
    Task<T> WriteAsync<T>(Func<ISql, T> work);

    /// <summary>Runs <paramref name="work"/> on one snapshot, which holds every write that has been acknowledged.</summary>
    Task<T> ReadAsync<T>(Func<ISql, T> work, CancellationToken cancellation = default);

    /// <summary>Gives the space of deleted rows back.</summary>
    Task CompactAsync();
}
