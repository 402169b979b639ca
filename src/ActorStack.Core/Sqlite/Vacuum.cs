namespace ActorStack.Core.Sqlite;

/// <summary>Chooses between an incremental and a full vacuum for each database of a connection.</summary>
internal static class Vacuum
{
    private const int NoAutoVacuum = 0;
    private const int IncrementalAutoVacuum = 2;

    public static void Run(SqlSession session, bool incremental, int pageSize)
    {
        if (session.TransactionInProgress)
        {
            throw new InvalidOperationException("A database cannot be vacuumed inside a transaction.");
        }

        var mode = incremental ? IncrementalAutoVacuum : NoAutoVacuum;
        var changesPageSize = pageSize != 0 && pageSize != session.Scalar("PRAGMA page_size");
        if (changesPageSize || mode != session.Scalar("PRAGMA auto_vacuum"))
        {
            Rebuild(session, mode, changesPageSize ? pageSize : null);
        }
        else
        {
            Compact(session, "main");
        }

        foreach (var name in session.Query("SELECT name FROM pragma_database_list WHERE name NOT IN ('main', 'temp')", row => row.Text(0)))
        {
            Compact(session, $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"");
        }
    }

    private static void Compact(SqlSession session, string database) => session.ExecuteScript(
        session.Scalar($"PRAGMA {database}.auto_vacuum") == IncrementalAutoVacuum
            ? $"PRAGMA {database}.incremental_vacuum"
            : $"VACUUM {database}");

    private static void Rebuild(SqlSession session, int mode, int? pageSize)
    {
        if (pageSize is null)
        {
            session.ExecuteScript($"PRAGMA auto_vacuum = {mode}; VACUUM");
            return;
        }

        // The page size of a database cannot change while it is in WAL mode.
        var journal = session.First("PRAGMA journal_mode", row => row.Text(0));
        session.ExecuteScript(
            $"PRAGMA main.journal_mode = DELETE; PRAGMA page_size = {pageSize}; PRAGMA auto_vacuum = {mode}; VACUUM; "
            + $"PRAGMA main.journal_mode = {journal}");
    }
}
