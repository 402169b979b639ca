using ActorStack.Core;
using ActorStack.Core.Sqlite;
using Akka.Actor;

namespace ActorStack.Security.Storage;

/// <summary>A new snapshot, and what it changed.</summary>
internal readonly record struct Revision<TSnapshot, TChange>(TSnapshot Snapshot, IReadOnlyList<TChange> Changes);

/// <summary>
/// Security state in SQLite that is read without waiting. One actor makes every change and publishes an immutable snapshot before
/// the change is acknowledged; it also notices what other processes commit. With no file, nothing starts until the first change.
/// </summary>
/// <param name="actors">Where the actor is made.</param>
/// <param name="file">The database, or null for one in memory.</param>
/// <param name="schema">Its tables.</param>
/// <param name="interval">How often to look for changes from outside.</param>
/// <param name="initial">The snapshot before anything is read.</param>
/// <param name="read">Brings a snapshot up to date with the tables.</param>
internal sealed class SnapshotStore<TSnapshot, TChange>(
    IActorRefFactory actors, string? file, Schema schema, TimeSpan interval, TSnapshot initial,
    Func<SqlSession, TSnapshot, Revision<TSnapshot, TChange>> read) : IAsyncDisposable
    where TSnapshot : class
{
    private readonly Lock _gate = new();
    private volatile TSnapshot _snapshot = initial;
    private IActorRef? _actor;
    private bool _isDisposed;
    private int _pending;
    private Task _lastJob = Task.CompletedTask;

    // Touched only by the actor's work.
    private AsyncConnection? _connection;
    private long? _dataVersion;

    public event Action<TChange>? Changed;

    public TSnapshot Snapshot => _snapshot;

    /// <summary>The changes that were asked for and are not acknowledged yet.</summary>
    public int Pending => Volatile.Read(ref _pending);

    /// <summary>Runs after each look at the file, and gives a change to make if one is due.</summary>
    public Func<TSnapshot, Func<SqlSession, TSnapshot, Revision<TSnapshot, TChange>>?>? Housekeeping { get; init; }

    /// <summary>Reads the file, if there is one, and starts to watch it.</summary>
    public async Task OpenAsync()
    {
        try
        {
            await (file is null ? Task.CompletedTask : Enqueue(RefreshAsync));
        }
        catch
        {
            await DisposeAsync();
            throw;
        }
    }

    /// <summary>Makes a change in one transaction, and gives what it changed.</summary>
    public Task<IReadOnlyList<TChange>> ChangeAsync(Func<SqlSession, TSnapshot, Revision<TSnapshot, TChange>> change) =>
        Enqueue(() => WriteAsync(change));

    /// <summary>Finishes the pending changes, and closes the database.</summary>
    public async ValueTask DisposeAsync()
    {
        lock (_gate)
        {
            _isDisposed = true;
        }

        await _lastJob.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _actor?.Tell(PoisonPill.Instance);
        await (_connection?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    private Task<IReadOnlyList<TChange>> Enqueue(Func<Task<IReadOnlyList<TChange>>> work)
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            _actor ??= actors.ActorOf(StoreActor.Props(interval, WatchAsync));
            Interlocked.Increment(ref _pending);
            var job = AskAsync(_actor, work);
            _lastJob = job;
            return job;
        }
    }

    private async Task<IReadOnlyList<TChange>> AskAsync(IActorRef actor, Func<Task<IReadOnlyList<TChange>>> work)
    {
        try
        {
            Task<IReadOnlyList<TChange>>? done = null;
            await StoreActor.RunAsync(actor, () => done = work());
            return await done!;
        }
        finally
        {
            Interlocked.Decrement(ref _pending);
        }
    }

    private async Task WatchAsync()
    {
        if (_connection is not null)
        {
            await RefreshAsync();
            if (Housekeeping?.Invoke(_snapshot) is { } change)
            {
                await WriteAsync(change);
            }
        }
    }

    private async Task<IReadOnlyList<TChange>> RefreshAsync() => Publish(await (await ConnectAsync()).TransactAsync(CatchUp));

    private async Task<IReadOnlyList<TChange>> WriteAsync(Func<SqlSession, TSnapshot, Revision<TSnapshot, TChange>> change)
    {
        var (outside, own) = await (await ConnectAsync()).TransactAsync(
            session =>
            {
                var current = CatchUp(session);
                return (current, change(session, current.Revision.Snapshot));
            },
            TransactionType.Immediate);
        Publish((outside.Version, own with { Changes = [.. outside.Revision.Changes, .. own.Changes] }));
        return own.Changes;
    }

    // The version moves only when another connection commits.
    private (long? Version, Revision<TSnapshot, TChange> Revision) CatchUp(SqlSession session)
    {
        var version = session.Scalar("PRAGMA data_version");
        return (version, version == _dataVersion ? new(_snapshot, []) : read(session, _snapshot));
    }

    private IReadOnlyList<TChange> Publish((long? Version, Revision<TSnapshot, TChange> Revision) next)
    {
        (_dataVersion, _snapshot) = (next.Version, next.Revision.Snapshot);
        foreach (var change in next.Revision.Changes)
        {
            foreach (var listener in Delegate.EnumerateInvocationList(Changed))
            {
                try
                {
                    listener(change);
                }
                catch (Exception)
                {
                    // The change is made. One listener's fault must neither hide it from the others nor fail its caller.
                }
            }
        }

        return next.Revision.Changes;
    }

    private async Task<AsyncConnection> ConnectAsync()
    {
        if (_connection is not null)
        {
            return _connection;
        }

        if (Path.GetDirectoryName(file) is { Length: > 0 } folder)
        {
            try
            {
                Directory.CreateDirectory(folder);
            }
            catch (Exception e) when (e is IOException or UnauthorizedAccessException)
            {
                throw new ActorStackException(
                    $"Cannot use {folder} as a profile: {(File.Exists(folder) ? "it is a file, not a folder." : e.Message)}", e);
            }
        }

        // With less, a power cut could undo a denial or a revocation that was acknowledged.
        _connection = await AsyncConnection.OpenAsync(actors, file, schema);
        await _connection.ExecuteAsync("PRAGMA synchronous = FULL");
        return _connection;
    }
}
