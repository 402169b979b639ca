using ActorStack.Core.Sqlite;
using Akka.Actor;

namespace ActorStack.Crawler.Store;

/// <summary>One connection that writes, and a read-only clone so that hosts get their next URLs while a commit is under way.</summary>
internal sealed class SqliteCrawlDatabase(AsyncConnection writer, AsyncConnection reader, bool ownsWriter = true) : ICrawlDatabase
{
    public static async Task<SqliteCrawlDatabase> OpenAsync(IActorRefFactory actors, string file)
    {
        var writer = await AsyncConnection.OpenAsync(actors, file, CrawlSchema.ForSqlite);
        try
        {
            writer.DefaultTransactionType = TransactionType.Immediate;

            // The index of URL keys is written at random, so it wants a large cache and checkpoints that find many changes per page.
            await writer.ExecuteAsync("PRAGMA cache_size = -32768; PRAGMA wal_autocheckpoint = 16384; PRAGMA journal_size_limit = 134217728");
            return new SqliteCrawlDatabase(writer, await writer.CloneAsync(readOnly: true));
        }
        catch
        {
            await writer.AbandonAsync();
            throw;
        }
    }

    /// <summary>The same database through one more clone, for reads that may take long.</summary>
    public async Task<SqliteCrawlDatabase> WithOwnReaderAsync(SqlFunction function)
    {
        var clone = await reader.CloneAsync(readOnly: true);
        await clone.CreateFunctionAsync(function);
        await clone.CheckCancellationOftenAsync();
        return new SqliteCrawlDatabase(writer, clone, ownsWriter: false);
    }

    /// <summary>
    /// An insert of many rows first copies each page that it changes to a journal of its own, which this keeps off the disk. It is not
    /// for a store that is compacted, since a vacuum would then hold all of it in memory.
    /// </summary>
    public Task KeepStatementJournalsInMemoryAsync() => writer.ExecuteAsync("PRAGMA temp_store = MEMORY");

    /// <summary>Copies the log into the file now, which closing would otherwise wait for.</summary>
    public Task CheckpointAsync() => writer.ExecuteAsync("PRAGMA wal_checkpoint(PASSIVE)");

    public Task CompactAsync() => writer.VacuumAsync(incremental: true);

    public Task<T> WriteAsync<T>(Func<ISql, T> work) => writer.TransactAsync(work);

    public Task<T> ReadAsync<T>(Func<ISql, T> work, CancellationToken cancellation = default) =>
        reader.TransactAsync(work, cancellation: cancellation);

    public async ValueTask DisposeAsync()
    {
        // The writer goes last, so that it can fold the log back into the file.
        await reader.DisposeAsync();
        await (ownsWriter ? writer.DisposeAsync() : default);
    }
}
