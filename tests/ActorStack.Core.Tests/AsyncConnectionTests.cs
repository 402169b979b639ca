using ActorStack.Core.Configuration;
using ActorStack.Core.Sqlite;
using Akka.Actor;

namespace ActorStack.Core.Tests;

public sealed class AsyncConnectionTests : IAsyncLifetime
{
    private const string Endless = "WITH RECURSIVE n(i) AS (SELECT started() UNION ALL SELECT i + 1 FROM n) SELECT count(*) FROM n";
    private static readonly Schema Notes = new("notebook", 0x54455354, "CREATE TABLE notes (n INTEGER UNIQUE)");

    private readonly ActorSystem _system = ActorSystem.Create("test", StackSettings.Default.AkkaConfig);
    private readonly TempFolder _folder = new();
    private readonly TaskCompletionSource _started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private AsyncConnection _db;

    public async ValueTask InitializeAsync()
    {
        _db = await AsyncConnection.OpenAsync(_system, _folder["a.sqlite"], Notes);
        await _db.CreateFunctionAsync(new SqlFunction("started", 0, _ => _started.TrySetResult()));
    }

    public async ValueTask DisposeAsync()
    {
        await _system.Terminate();
        _folder.Dispose();
    }

    [Fact]
    public async Task Close_drains_the_statements_in_order_and_refuses_later_ones()
    {
        var inserts = Enumerable.Range(0, 300).Select(n => _db.ExecuteAsync([Insert(n)])).ToList();
        await _db.CloseAsync();

        Assert.All(inserts, insert => Assert.True(insert.IsCompletedSuccessfully));
        await Assert.ThrowsAsync<ObjectDisposedException>(() => _db.ExecuteAsync("SELECT 1"));
        await Assert.ThrowsAsync<ObjectDisposedException>(_db.CloseAsync);
        Assert.Throws<ObjectDisposedException>(_db.Interrupt);
        _db = await AsyncConnection.OpenAsync(_system, _folder["a.sqlite"], Notes);
        Assert.Equal(Enumerable.Range(0, 300), await NotesAsync(_db));
    }

    [Fact]
    public async Task A_batch_is_one_transaction()
    {
        var error = await Assert.ThrowsAsync<DatabaseException>(() => _db.ExecuteAsync([Insert(1), Insert(2), Insert(1)]));

        Assert.Contains("UNIQUE", error.Message);
        Assert.Empty(await NotesAsync(_db));
    }

    [Fact]
    public async Task A_batch_leaves_an_open_transaction_to_its_owner()
    {
        await _db.ExecuteAsync("BEGIN");
        await _db.ExecuteAsync([Insert(1), Insert(2)]);
        Assert.True(_db.TransactionInProgress);
        await Assert.ThrowsAsync<InvalidOperationException>(() => _db.VacuumAsync());
        await _db.ExecuteAsync("ROLLBACK");

        Assert.False(_db.TransactionInProgress);
        Assert.Empty(await NotesAsync(_db));
    }

    [Fact]
    public async Task Cancel_rolls_back_running_work_and_drops_waiting_work()
    {
        using var cancel = new CancellationTokenSource();
        var running = _db.ExecuteAsync([Insert(1), new(Endless)], cancellation: cancel.Token);
        var waiting = _db.ExecuteAsync([Insert(2)], cancellation: cancel.Token);
        var unrelated = _db.ExecuteAsync([Insert(3)]);
        await _started.Task;
        await cancel.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);
        await unrelated;
        Assert.Equal([3], await NotesAsync(_db));
    }

    [Fact]
    public async Task Interrupt_aborts_the_running_statement()
    {
        var running = _db.ExecuteAsync(Endless);
        await _started.Task;
        _db.Interrupt();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);
    }

    [Fact]
    public async Task Abandoning_fails_the_work_that_is_left()
    {
        var running = _db.ExecuteAsync(Endless);
        var waiting = _db.ExecuteAsync([Insert(1)]);
        await _started.Task;
        await _db.AbandonAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);
        await Assert.ThrowsAsync<ObjectDisposedException>(() => waiting);
    }

    [Fact]
    public async Task A_progress_handler_can_abort_and_is_handed_back()
    {
        var calls = 0;
        var handler = new ProgressHandler(100, () => ++calls == 5);
        Assert.Null(await _db.SetProgressHandlerAsync(handler));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => _db.ExecuteAsync(Endless));
        Assert.Equal(5, calls);
        Assert.Same(handler, await _db.SetProgressHandlerAsync(null));
    }

    [Fact]
    public async Task Functions_are_added_fail_cleanly_and_are_removed()
    {
        await _db.CreateFunctionAsync(new SqlFunction("glue", -1, values => string.Concat(values)));
        await _db.CreateFunctionAsync(new SqlFunction("broken", 0, _ => throw new FormatException("on purpose")));

        Assert.Equal("a12.5", await _db.RunAsync(db => db.First("SELECT glue('a', 1, NULL, 2.5)", row => row.Text(0))));
        Assert.Contains("on purpose", (await Assert.ThrowsAsync<DatabaseException>(() => _db.ExecuteAsync("SELECT broken()"))).Message);
        await _db.RemoveFunctionAsync("glue");
        await Assert.ThrowsAsync<DatabaseException>(() => _db.ExecuteAsync("SELECT glue()"));
    }

    [Fact]
    public async Task A_read_only_clone_has_the_functions_pragmas_and_attachments_and_cannot_write()
    {
        await _db.ExecuteAsync([new("ATTACH ? AS other", _folder["b.sqlite"])]);
        await _db.ExecuteAsync("PRAGMA cache_size = 77; CREATE TABLE other.more AS SELECT 5 AS n");
        await using var clone = await _db.CloneAsync(readOnly: true);
        await using var cloneOfClone = await clone.CloneAsync(readOnly: false);

        Assert.Equal(83, await clone.RunAsync(db => db.Scalar("SELECT started() + n + cache_size FROM other.more, pragma_cache_size")));
        await Assert.ThrowsAsync<DatabaseException>(() => clone.ExecuteAsync([Insert(1)]));
        await Assert.ThrowsAsync<DatabaseException>(() => cloneOfClone.ExecuteAsync([Insert(1)]));
    }

    [Fact]
    public async Task A_writable_clone_has_the_temporary_schema_without_its_rows()
    {
        await _db.ExecuteAsync("PRAGMA foreign_keys = OFF; CREATE TEMP TABLE t (n); CREATE INDEX t_n ON t (n); INSERT INTO t VALUES (1)");
        await using var clone = await _db.CloneAsync(readOnly: false);

        Assert.Equal(0, await clone.RunAsync(db => db.Scalar("SELECT count(*) FROM temp.t INDEXED BY t_n") + db.Scalar("PRAGMA foreign_keys")));
    }

    [Fact]
    public async Task A_database_in_memory_has_no_file_and_no_clone()
    {
        await using var memory = await AsyncConnection.OpenAsync(_system, null, Notes);

        Assert.Null(memory.DatabaseFile);
        await Assert.ThrowsAsync<InvalidOperationException>(() => memory.CloneAsync(readOnly: true));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Vacuum_sets_the_mode_and_page_size_and_frees_pages(bool incremental)
    {
        await _db.VacuumAsync(incremental, pageSize: 8192);
        await _db.ExecuteAsync("CREATE TABLE big AS SELECT zeroblob(500000); DROP TABLE big");
        Assert.True(await _db.RunAsync(db => db.Scalar("PRAGMA freelist_count")) > 0);
        await _db.VacuumAsync(incremental);

        Assert.Equal(
            $"0 8192 {(incremental ? 2 : 0)} wal",
            await _db.RunAsync(db => string.Join(
                ' ', "freelist_count page_size auto_vacuum journal_mode".Split(' ').Select(name => db.First($"PRAGMA {name}", row => row.Text(0))))));
    }

    [Fact]
    public async Task The_variable_limit_is_the_real_one()
    {
        await _db.ExecuteAsync([new($"SELECT ?{_db.VariableLimit}", new SqlValue[_db.VariableLimit])]);

        await Assert.ThrowsAsync<DatabaseException>(() => _db.ExecuteAsync($"SELECT ?{_db.VariableLimit + 1}"));
    }

    [Fact]
    public async Task An_older_database_is_migrated_and_a_newer_or_foreign_one_is_refused()
    {
        await _db.ExecuteAsync([Insert(7)]);
        var newer = Notes with { Migrations = [.. Notes.Migrations, "UPDATE notes SET n = n + 1"] };
        await using var migrated = await AsyncConnection.OpenAsync(_system, _folder["a.sqlite"], newer);
        await File.WriteAllTextAsync(_folder["text"], new string('x', 500));

        Assert.Equal([8], await NotesAsync(migrated));
        Assert.Contains("newer ActorStack", await RefusalAsync("a.sqlite", Notes));
        Assert.Contains("some other kind", await RefusalAsync("a.sqlite", newer with { ApplicationId = 1 }));
        Assert.Contains("not a database", await RefusalAsync("text", Notes));
    }

    [Fact]
    public async Task Connections_that_create_one_database_at_once_all_open_it()
    {
        for (var round = 0; round < 30; round++)
        {
            using var together = new Barrier(4);
            void Open()
            {
                using var session = SqlSession.Open(_folder[$"{round}.sqlite"]);
                together.SignalAndWait();
                Notes.Apply(session);
                Assert.Equal(0, session.Scalar("SELECT count(*) FROM notes"));
            }

            await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Factory.StartNew(Open, TaskCreationOptions.LongRunning)));
        }
    }

    [Fact]
    public async Task A_database_can_be_read_where_its_log_cannot_be_made()
    {
        await _db.ExecuteAsync([Insert(7)]);
        await _db.CloseAsync();

        // Permissions do not bind root, but a folder in the log's place stops anyone.
        File.Move(_folder["a.sqlite"], _folder["50% #.sqlite"]);
        Directory.CreateDirectory(_folder["50% #.sqlite-wal"]);
        await using var reader = await AsyncConnection.OpenAsync(_system, _folder["50% #.sqlite"], Notes, readOnly: true);
        Assert.Equal([7], await NotesAsync(reader));
    }

    private static SqlStatement Insert(int n) => new("INSERT INTO notes VALUES (?)", n);

    private static Task<List<int>> NotesAsync(AsyncConnection db) =>
        db.RunAsync(session => session.Query("SELECT n FROM notes ORDER BY rowid", row => row.Int(0)));

    private async Task<string> RefusalAsync(string file, Schema schema) =>
        (await Assert.ThrowsAnyAsync<ActorStackException>(() => AsyncConnection.OpenAsync(_system, _folder[file], schema))).Message;
}
