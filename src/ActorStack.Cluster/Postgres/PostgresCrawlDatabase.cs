using System.Data;
using System.Threading.Channels;
using ActorStack.Core;
using ActorStack.Core.Sqlite;
using ActorStack.Crawler.Store;
using Microsoft.Extensions.Logging;
using Npgsql;

namespace ActorStack.Cluster.Postgres;

/// <summary>
/// The crawl store in PostgreSQL. The store's work is written for a blocking connection, so each piece runs on one of a few threads of
/// this class. Work that meets a restart, a lost connection or a deadlock is run again until it goes through or the node stops.
/// </summary>
internal sealed partial class PostgresCrawlDatabase : ICrawlDatabase
{
    private const int Readers = 2;
    private const int LongestPauseMilliseconds = 1000;
    private const string IdleInTransaction = "25P03";

    private readonly NpgsqlDataSource _source;
    private readonly ILogger _logger;
    private readonly CancellationToken _givingUp;
    private readonly Channel<Action> _writes = Channel.CreateUnbounded<Action>();
    private readonly Channel<Action> _reads = Channel.CreateUnbounded<Action>();
    private readonly Task[] _workers;

    /// <summary>Connects when first used.</summary>
    /// <param name="url">A <c>postgres://</c> URL.</param>
    /// <param name="longestStall">How long a transaction may stand still, as in a frozen process, before the server ends it.</param>
    /// <param name="logger">Told when the server is away.</param>
    /// <param name="givingUp">Ends the retries.</param>
    public PostgresCrawlDatabase(string url, TimeSpan longestStall, ILogger logger, CancellationToken givingUp)
    {
        var options = PostgresUrl.Parse(url);
        (options.MaxAutoPrepare, options.AutoPrepareMinUsages, options.NoResetOnClose, options.CommandTimeout) = (256, 2, true, 0);
        (options.TcpKeepAlive, options.TcpKeepAliveTime, options.TcpKeepAliveInterval) = (true, 10, 2);

        // Tables grow from nothing faster than their statistics, and a plan that was made for an empty one would scan it for good.
        var stall = (long)longestStall.TotalMilliseconds;
        options.Options = $"-c enable_seqscan=off -c jit=off -c idle_in_transaction_session_timeout={stall} {options.Options}";
        (_source, _logger, _givingUp) = (NpgsqlDataSource.Create(options), logger, givingUp);

        // One writer, since a node's writes all lock its own row anyway.
        _workers = [.. Enumerable.Repeat(_reads, Readers).Append(_writes).Select(StartWorker)];
    }

    public Task<T> WriteAsync<T>(Func<ISql, T> work) => Enqueue(_writes, IsolationLevel.ReadCommitted, work, default);

    public Task<T> ReadAsync<T>(Func<ISql, T> work, CancellationToken cancellation = default) =>
        Enqueue(_reads, IsolationLevel.RepeatableRead, work, cancellation);

    /// <summary>Autovacuum does this.</summary>
    public Task CompactAsync() => Task.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        _writes.Writer.TryComplete();
        _reads.Writer.TryComplete();
        await Task.WhenAll(_workers);
        await _source.DisposeAsync();
    }

    private static Task StartWorker(Channel<Action> queue) => Task.Factory.StartNew(
        () =>
        {
            while (queue.Reader.WaitToReadAsync().AsTask().GetAwaiter().GetResult())
            {
                while (queue.Reader.TryRead(out var work))
                {
                    work();
                }
            }
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    private static bool MayPass(Exception failure, int attempt) => failure switch
    {
        // A unique violation is two nodes numbering a row at once; the second try sees the first.
        PostgresException { SqlState: PostgresErrorCodes.UniqueViolation } => attempt < 10,

        // During a failover, the address leads to a standby for a while.
        PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction or IdleInTransaction } => true,
        NpgsqlException error => error.IsTransient,
        _ => false,
    };

    private Task<T> Enqueue<T>(Channel<Action> queue, IsolationLevel isolation, Func<ISql, T> work, CancellationToken cancellation)
    {
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        var isQueued = queue.Writer.TryWrite(() =>
        {
            try
            {
                done.SetResult(RunUntilDone(isolation, work, cancellation));
            }
            catch (Exception e)
            {
                done.SetException(e is NpgsqlException ? new ActorStackException($"PostgreSQL: {e.GetBaseException().Message}", e) : e);
            }
        });
        return isQueued ? done.Task : Task.FromException<T>(new ObjectDisposedException(nameof(PostgresCrawlDatabase)));
    }

    private T RunUntilDone<T>(IsolationLevel isolation, Func<ISql, T> work, CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                cancellation.ThrowIfCancellationRequested();
                using var connection = _source.OpenConnection();
                using var transaction = connection.BeginTransaction(isolation);
                var result = work(new PostgresSql(connection, cancellation));
                transaction.Commit();
                return result;
            }
            catch (Exception e) when (MayPass(e, attempt) && !_givingUp.IsCancellationRequested)
            {
                if (e is PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction })
                {
                    _source.Clear();
                }

                if (attempt % 30 == 5)
                {
                    LogAway(e.GetBaseException().Message);
                }

                _givingUp.WaitHandle.WaitOne(Math.Min(20 << Math.Min(attempt, 10), LongestPauseMilliseconds));
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "PostgreSQL cannot be used ({Cause}). Waiting for it.")]
    private partial void LogAway(string cause);
}
