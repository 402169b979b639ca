using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace ActorStack.Core.Sqlite;

internal enum TransactionType
{
    Deferred,
    Immediate,
    Exclusive,
}

/// <summary>
/// A blocking SQLite connection for one thread at a time. Statements are prepared on first use and kept, and are stepped through
/// SQLite's own API, which costs a fraction of an ADO.NET command. Parameters are bound by position.
/// </summary>
internal sealed class SqlSession : ISql, IDisposable
{
    private const int BusyTimeoutMilliseconds = 30_000;
    private const int MaxKeptStatements = 256;

    private readonly SqliteConnection _connection;
    private readonly Dictionary<string, sqlite3_stmt> _idleStatements = [];

    private SqlSession(SqliteConnection connection, string? file, bool readOnly) =>
        (_connection, File, IsReadOnly) = (connection, file, readOnly);

    /// <summary>The database file, or null in memory.</summary>
    public string? File { get; }

    public bool IsReadOnly { get; }

    public sqlite3 Handle => _connection.Handle ?? throw new ObjectDisposedException(nameof(SqlSession));

    /// <summary>Checked before each statement.</summary>
    public CancellationToken Cancellation { get; set; }

    public bool TransactionInProgress => raw.sqlite3_get_autocommit(Handle) == 0;

    public int VariableLimit => raw.sqlite3_limit(Handle, raw.SQLITE_LIMIT_VARIABLE_NUMBER, -1);

    public static SqlSession Open(string? file, bool readOnly = false)
    {
        file = file is null ? null : Path.GetFullPath(file);
        var session = Connect(file ?? ":memory:", file, readOnly);
        if (file is null || !readOnly || new FileInfo(file + "-wal") is { Exists: true, Length: > 0 } || !session.CannotMakeItsLog())
        {
            return session;
        }

        // Even a reader of a WAL database makes two files beside it, which read-only media forbid. Without a log, the file is complete.
        session.Dispose();
        return Connect($"file:{Uri.EscapeDataString(file)}?immutable=1", file, readOnly);
    }

    /// <summary>
    /// Switches the file to write-ahead logging. That turns a read lock into a write lock, and SQLite gives up at once, without its busy
    /// time-out, if another process is doing the same. Trying again does wait.
    /// </summary>
    public void UseWriteAheadLog()
    {
        const int MaxTries = 100;
        for (var (tries, start) = (1, Environment.TickCount64); ; tries++)
        {
            try
            {
                ExecuteScript("PRAGMA journal_mode = WAL");
                return;
            }
            catch (DatabaseException e) when (
                e.Code == raw.SQLITE_BUSY && tries < MaxTries && Environment.TickCount64 - start < BusyTimeoutMilliseconds)
            {
                Thread.Sleep(tries);
            }
        }
    }

    /// <summary>Runs any number of statements that take no parameters.</summary>
    public void ExecuteScript(string sql)
    {
        Cancellation.ThrowIfCancellationRequested();
        Check(raw.sqlite3_exec(Handle, sql));
    }

    /// <summary>Runs one statement and returns the number of rows that it changed.</summary>
    public int Execute(string sql, params ReadOnlySpan<SqlValue> values)
    {
        var statement = Begin(sql, values);
        try
        {
            while (Step(statement))
            {
            }

            return raw.sqlite3_changes(Handle);
        }
        finally
        {
            End(sql, statement);
        }
    }

    /// <summary>The first row, or the default when there is none.</summary>
    public T? First<T>(string sql, Func<SqlRow, T> read, params ReadOnlySpan<SqlValue> values)
    {
        var statement = Begin(sql, values);
        try
        {
            return Step(statement) ? read(new SqlRow(statement)) : default;
        }
        finally
        {
            End(sql, statement);
        }
    }

    public long? Scalar(string sql, params ReadOnlySpan<SqlValue> values) => First(sql, row => row.LongOrNull(0), values);

    public List<T> Query<T>(string sql, Func<SqlRow, T> read, params SqlValue[] values) => [.. Rows(sql, values).Select(read)];

    /// <summary>The rows, one at a time.</summary>
    public IEnumerable<SqlRow> Rows(string sql, params SqlValue[] values)
    {
        var statement = Begin(sql, values);
        try
        {
            while (Step(statement))
            {
                yield return new SqlRow(statement);
            }
        }
        finally
        {
            End(sql, statement);
        }
    }

    IEnumerable<ISqlRow> ISql.Rows(string sql, params SqlValue[] values)
    {
        ISqlRow? boxed = null;
        return Rows(sql, values).Select(row => boxed ??= row);
    }

    /// <summary>
    /// Runs <paramref name="work"/> whole or not at all. Inside a transaction that someone else opened, it leaves the commit to them.
    /// </summary>
    public T Transact<T>(TransactionType type, Func<SqlSession, T> work)
    {
        var nested = TransactionInProgress;
        Execute(nested ? "SAVEPOINT batch" : $"BEGIN {type}");
        try
        {
            var result = work(this);
            Execute(nested ? "RELEASE batch" : "COMMIT");
            return result;
        }
        catch
        {
            // An interrupt or a full disk may have rolled back already, and a late interrupt may hit the first try.
            var undo = nested ? "ROLLBACK TO batch; RELEASE batch" : "ROLLBACK";
            while (TransactionInProgress && raw.sqlite3_exec(Handle, undo) == raw.SQLITE_INTERRUPT)
            {
            }

            throw;
        }
    }

    public void CreateFunction(SqlFunction function) => Check(function.Register(Handle));

    public void RemoveFunction(SqlFunction function) => Check(function.Unregister(Handle));

    public void Dispose()
    {
        ForgetStatements();
        _connection.Dispose();
    }

    private static SqlSession Connect(string source, string? file, bool readOnly)
    {
        var mode = readOnly ? SqliteOpenMode.ReadOnly : SqliteOpenMode.ReadWriteCreate;
        var options = new SqliteConnectionStringBuilder { DataSource = source, Mode = mode, Pooling = false };
        var connection = new SqliteConnection(options.ToString());
        try
        {
            connection.Open();
        }
        catch (SqliteException e)
        {
            connection.Dispose();
            throw new DatabaseException(file, e.SqliteErrorCode, e.Message);
        }

        raw.sqlite3_busy_timeout(connection.Handle, BusyTimeoutMilliseconds);
        return new SqlSession(connection, file, readOnly);
    }

    private bool CannotMakeItsLog() =>
        (raw.sqlite3_exec(Handle, "PRAGMA schema_version") & 0xff) is raw.SQLITE_CANTOPEN or raw.SQLITE_READONLY;

    // A statement is out of the table while it runs, so the same SQL can be nested.
    private sqlite3_stmt Begin(string sql, ReadOnlySpan<SqlValue> values)
    {
        Cancellation.ThrowIfCancellationRequested();
        if (!_idleStatements.Remove(sql, out var statement))
        {
            Check(raw.sqlite3_prepare_v2(Handle, sql, out statement));
        }

        try
        {
            if (raw.sqlite3_bind_parameter_count(statement) is var expected && expected != values.Length)
            {
                throw new ArgumentException($"The statement takes {expected} values, not {values.Length}: {sql}", nameof(values));
            }

            for (var i = 0; i < values.Length; i++)
            {
                Check(values[i].BindTo(statement, i + 1));
            }

            return statement;
        }
        catch
        {
            statement.Dispose();
            throw;
        }
    }

    private bool Step(sqlite3_stmt statement) => Check(raw.sqlite3_step(statement)) == raw.SQLITE_ROW;

    private void End(string sql, sqlite3_stmt statement)
    {
        raw.sqlite3_reset(statement);
        if (_idleStatements.Count >= MaxKeptStatements)
        {
            ForgetStatements();
        }

        if (!_idleStatements.TryAdd(sql, statement))
        {
            statement.Dispose();
        }
    }

    private void ForgetStatements()
    {
        foreach (var statement in _idleStatements.Values)
        {
            statement.Dispose();
        }

        _idleStatements.Clear();
    }

    private int Check(int result) => (result & 0xff) switch
    {
        raw.SQLITE_OK or raw.SQLITE_ROW or raw.SQLITE_DONE => result,
        raw.SQLITE_INTERRUPT => throw new OperationCanceledException("The statement was interrupted.", Cancellation),
        var code => throw new DatabaseException(File, code, raw.sqlite3_errmsg(Handle).utf8_to_string()),
    };
}
