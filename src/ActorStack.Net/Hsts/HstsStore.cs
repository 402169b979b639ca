using ActorStack.Core;
using ActorStack.Core.Sqlite;
using Akka.Actor;
using Akka.Event;

namespace ActorStack.Net.Hsts;

/// <summary>
/// HSTS policies in a profile. No load waits for it: changes gather while the last ones are written. The file is made with the first
/// change, and processes that share it see each other's changes at their next start.
/// </summary>
internal sealed class HstsStore(ActorSystem system, string profile, TimeProvider time) : IAsyncDisposable
{
    public const string FileName = "hsts.sqlite";

    private static readonly Schema Schema = new("HSTS store", 0x41534853, """
        CREATE TABLE hosts (
            job TEXT NOT NULL,
            host TEXT NOT NULL,
            expires_at INTEGER NOT NULL,
            includes_subdomains INTEGER NOT NULL,
            PRIMARY KEY (job, host)
        ) WITHOUT ROWID
        """);

    private readonly string _file = Path.Combine(profile, FileName);
    private readonly Lock _lock = new();
    private Dictionary<HstsHost, HstsPolicy> _unsaved = [];
    private Task _saving = Task.CompletedTask;
    private bool _isDisposed;

    // Touched by the first read, and then by one save at a time.
    private AsyncConnection? _connection;
    private int _savedSincePruning;

    /// <exception cref="ActorStackException">The file is damaged, or a newer version wrote it.</exception>
    public async Task<List<(HstsHost Host, HstsPolicy Policy)>> ReadAsync()
    {
        if (!File.Exists(_file))
        {
            return [];
        }

        return await (await ConnectAsync()).RunAsync(sql => sql.Query(
            "SELECT job, host, expires_at, includes_subdomains FROM hosts WHERE expires_at > ? ORDER BY expires_at DESC LIMIT ?",
            row => (new HstsHost(row.Text(0), row.Text(1)), new HstsPolicy(row.TimeOrNull(2)!.Value, row.Bool(3))),
            time.GetUtcNow(),
            HstsTable.MaxHosts));
    }

    /// <summary>A policy that has expired takes the place of the host's earlier one like any other.</summary>
    public void Save(HstsHost host, HstsPolicy policy)
    {
        lock (_lock)
        {
            if (_isDisposed || _unsaved.Count >= HstsTable.MaxHosts)
            {
                return;
            }

            var isScheduled = _unsaved.Count > 0;
            _unsaved[host] = policy;
            _saving = isScheduled ? _saving : SaveAfterAsync(_saving);
        }
    }

    public async ValueTask DisposeAsync()
    {
        lock (_lock)
        {
            _isDisposed = true;
        }

        await _saving;
        await (_connection?.DisposeAsync() ?? default);
    }

    private async Task<AsyncConnection> ConnectAsync() => _connection ??= await AsyncConnection.OpenAsync(system, _file, Schema);

    private async Task SaveAfterAsync(Task earlier)
    {
        await earlier.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        Dictionary<HstsHost, HstsPolicy> changes;
        lock (_lock)
        {
            (changes, _unsaved) = (_unsaved, []);
        }

        try
        {
            await (await ConnectAsync()).TransactAsync(sql => Write(sql, changes), TransactionType.Immediate);
        }
        catch (Exception e) when (e is ActorStackException or InvalidOperationException)
        {
            system.Log.Warning("HSTS hosts could not be saved, and are kept only in memory: {0}", e.Message);
        }
    }

    private int Write(SqlSession sql, Dictionary<HstsHost, HstsPolicy> changes)
    {
        foreach (var (host, policy) in changes)
        {
            sql.Execute("REPLACE INTO hosts VALUES (?, ?, ?, ?)", host.Job, host.Name, policy.Expires, policy.IncludesSubdomains);
        }

        // It reads the whole table, so it is done with the first changes of a stack and rarely after that.
        if (_savedSincePruning is 0 or > HstsTable.MaxHosts / 10)
        {
            sql.Execute(
                """
                DELETE FROM hosts WHERE expires_at <= ?
                    OR (job, host) IN (SELECT job, host FROM hosts ORDER BY expires_at DESC LIMIT -1 OFFSET ?)
                """,
                time.GetUtcNow(),
                HstsTable.MaxHosts);
            _savedSincePruning = 0;
        }

        return _savedSincePruning += changes.Count;
    }
}
