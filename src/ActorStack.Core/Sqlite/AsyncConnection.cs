using System.Collections.Concurrent;
using Akka.Actor;
using SQLitePCL;

namespace ActorStack.Core.Sqlite;

/// <summary>One statement of a batch, with its values.</summary>
internal sealed record SqlStatement(string Sql, params SqlValue[] Values);

/// <summary>Asked every <paramref name="Granularity"/> steps of SQLite's virtual machine whether to abort the statement.</summary>
internal sealed record ProgressHandler(int Granularity, Func<bool> ShouldAbort);

/// <summary>
/// A SQLite connection that never blocks its caller. Work runs on the connection's actor, in the order it was asked for. Cancelled
/// work that has not begun never runs; work that has begun is interrupted and its transaction is rolled back.
/// </summary>
internal sealed class AsyncConnection : IAsyncDisposable
{
    private readonly IActorRefFactory _actors;
    private readonly IActorRef _actor;
    private readonly Lock _gate = new();
    private readonly ConcurrentDictionary<string, SqlFunction> _functions = new(StringComparer.OrdinalIgnoreCase);
    private readonly TaskCompletionSource _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    // Work is queued here and the actor is only nudged, so that whatever an actor stopped from outside leaves behind can be failed.
    private readonly ConcurrentQueue<Action> _work = new();
    private SqlSession? _session;
    private ProgressHandler? _progressHandler;
    private bool _isClosing;
    private volatile bool _isAbandoned;

    private AsyncConnection(IActorRefFactory actors)
    {
        _actors = actors;
        _actor = actors.ActorOf(ConnectionActor.Props(OnActorStopped));
    }

    /// <summary>The database file, or null in memory.</summary>
    public string? DatabaseFile { get; private set; }

    /// <summary>The most values that one statement may bind.</summary>
    public int VariableLimit { get; private set; }

    public TransactionType DefaultTransactionType { get; set; } = TransactionType.Deferred;

    /// <summary>Whether a transaction is open at this moment, whoever opened it.</summary>
    public bool TransactionInProgress
    {
        get
        {
            lock (_gate)
            {
                return _session?.TransactionInProgress ?? false;
            }
        }
    }

    /// <summary>
    /// Opens or creates <paramref name="file"/>, or a database in memory for null, and applies <paramref name="schema"/>.
    /// </summary>
    public static Task<AsyncConnection> OpenAsync(IActorRefFactory actors, string? file, Schema? schema = null, bool readOnly = false) =>
        OpenAsync(actors, file, readOnly, session => schema?.Apply(session));

    /// <summary>Runs <paramref name="work"/> on the connection's thread, outside any transaction of its own.</summary>
    public Task<T> RunAsync<T>(Func<SqlSession, T> work, CancellationToken cancellation = default) =>
        Enqueue(() => Run(work, cancellation));

    /// <summary>Runs <paramref name="work"/> in one transaction.</summary>
    public Task<T> TransactAsync<T>(Func<SqlSession, T> work, TransactionType? type = null, CancellationToken cancellation = default)
    {
        var chosen = type ?? DefaultTransactionType;
        return RunAsync(session => session.Transact(chosen, work), cancellation);
    }

    /// <summary>Runs the statements in order, in one transaction when there are several, and hands over the rows that they give.</summary>
    public Task ExecuteAsync(IReadOnlyList<SqlStatement> statements, Action<SqlRow>? onRow = null, CancellationToken cancellation = default)
    {
        var batch = statements.Select(statement => statement with { Values = [.. statement.Values] }).ToList();
        return batch.Count > 1 ? TransactAsync(RunBatch, cancellation: cancellation) : RunAsync(RunBatch, cancellation);

        int RunBatch(SqlSession session)
        {
            foreach (var row in batch.SelectMany(statement => session.Rows(statement.Sql, statement.Values)))
            {
                onRow?.Invoke(row);
            }

            return batch.Count;
        }
    }

    /// <summary>Runs SQL that takes no values.</summary>
    public Task ExecuteAsync(string sql, CancellationToken cancellation = default) =>
        Do(session => session.ExecuteScript(sql), cancellation);

    /// <summary>Aborts the statement that is running, if any. One that is nearly done may still finish.</summary>
    public void Interrupt()
    {
        lock (_gate)
        {
            raw.sqlite3_interrupt((_session ?? throw Closed()).Handle);
        }
    }

    public Task CreateFunctionAsync(SqlFunction function) => Do(session =>
    {
        if (_functions.ContainsKey(function.Name))
        {
            throw new InvalidOperationException($"There is a function {function.Name} already.");
        }

        session.CreateFunction(function);
        _functions[function.Name] = function;
    });

    public Task RemoveFunctionAsync(string name) => Do(session => session.RemoveFunction(
        _functions.TryRemove(name, out var function) ? function : throw new InvalidOperationException($"There is no function {name}.")));

    /// <summary>Sets the one progress handler, or removes it for null, and returns the one before.</summary>
    public Task<ProgressHandler?> SetProgressHandlerAsync(ProgressHandler? handler) => RunAsync(session =>
    {
        delegate_progress? callback = handler is null ? null : _ => handler.ShouldAbort() ? 1 : 0;
        raw.sqlite3_progress_handler(session.Handle, handler?.Granularity ?? 0, callback, null);
        return Interlocked.Exchange(ref _progressHandler, handler);
    });

    /// <summary>An interrupt that comes just before a statement begins is lost. With this handler, such a statement still stops.</summary>
    public Task CheckCancellationOftenAsync() =>
        SetProgressHandlerAsync(new ProgressHandler(Granularity: 10_000, () => _session?.Cancellation.IsCancellationRequested == true));

    /// <summary>
    /// Opens a second connection to the same file, set up like this one. A read-only connection has only read-only clones.
    /// </summary>
    public async Task<AsyncConnection> CloneAsync(bool readOnly)
    {
        var file = DatabaseFile ?? throw new InvalidOperationException("A database in memory cannot be cloned.");
        var setup = await RunAsync(session => ConnectionSetup.Read(session, readOnly || session.IsReadOnly));
        var clone = await OpenAsync(_actors, file, setup.IsReadOnly, setup.Apply);
        foreach (var function in _functions.Values)
        {
            await clone.CreateFunctionAsync(function);
        }

        return clone;
    }

    /// <summary>Gives free pages back, in the main database and each attached one. It fails inside a transaction.</summary>
    /// <param name="incremental">Whether the main database should be in incremental mode, where later vacuums are cheap.</param>
    /// <param name="pageSize">A new page size for the main database, or 0 to keep it.</param>
    public Task VacuumAsync(bool incremental = false, int pageSize = 0) => Do(session => Vacuum.Run(session, incremental, pageSize));

    /// <summary>Closes once all the work asked for so far has run.</summary>
    public Task CloseAsync()
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isClosing, this);
            _isClosing = true;
            _actor.Tell(PoisonPill.Instance);
        }

        return _closed.Task;
    }

    /// <summary>Closes without running the work that is waiting, and interrupts the work that is running.</summary>
    public Task AbandonAsync()
    {
        _isAbandoned = true;
        InterruptIfOpen();
        return DisposeAsync().AsTask();
    }

    public ValueTask DisposeAsync()
    {
        lock (_gate)
        {
            return new(_isClosing ? _closed.Task : CloseAsync());
        }
    }

    private static async Task<AsyncConnection> OpenAsync(IActorRefFactory actors, string? file, bool readOnly, Action<SqlSession> prepare)
    {
        var connection = new AsyncConnection(actors);
        try
        {
            return await connection.Enqueue(() =>
            {
                var session = connection._session = SqlSession.Open(file, readOnly);
                (connection.DatabaseFile, connection.VariableLimit) = (session.File, session.VariableLimit);
                prepare(session);
                return connection;
            });
        }
        catch
        {
            await connection.AbandonAsync();
            throw;
        }
    }

    private static ObjectDisposedException Closed() => new(nameof(AsyncConnection), "The database connection is closed.");

    private Task<bool> Do(Action<SqlSession> work, CancellationToken cancellation = default) => RunAsync(
        session =>
        {
            work(session);
            return true;
        },
        cancellation);

    private Task<T> Enqueue<T>(Func<T> work)
    {
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_gate)
        {
            if (_isClosing)
            {
                return Task.FromException<T>(Closed());
            }

            _work.Enqueue(() =>
            {
                try
                {
                    done.SetResult(_isAbandoned ? throw Closed() : work());
                }
                catch (Exception e)
                {
                    done.SetException(e);
                }
            });
            _actor.Tell(new Action(RunWaitingWork));
        }

        return done.Task;
    }

    private void RunWaitingWork()
    {
        while (_work.TryDequeue(out var work))
        {
            work();
        }
    }

    private T Run<T>(Func<SqlSession, T> work, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var session = _session ?? throw Closed();
        session.Cancellation = cancellation;

        // Disposing waits for a callback under way, so the interrupt cannot reach the next piece of work.
        using var interrupt = cancellation.Register(InterruptIfOpen);
        return work(session);
    }

    private void InterruptIfOpen()
    {
        lock (_gate)
        {
            if (_session is not null)
            {
                Interrupt();
            }
        }
    }

    private void OnActorStopped()
    {
        lock (_gate)
        {
            _isClosing = _isAbandoned = true;
            _session?.Dispose();
            _session = null;
        }

        RunWaitingWork();
        _closed.TrySetResult();
    }
}
