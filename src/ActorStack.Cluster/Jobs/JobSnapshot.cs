using ActorStack.Core.Sqlite;
using ActorStack.Crawler.Store;

namespace ActorStack.Cluster.Jobs;

/// <summary>One job's rows as of one moment, in a temporary file that is an ordinary <c>crawl.sqlite</c>.</summary>
internal sealed class JobSnapshot : IDisposable
{
    private static readonly (string Table, string Rows)[] Tables =
    [
        ("jobs", "id = ?"),
        ("links", "url IN (SELECT id FROM urls WHERE job = ?)"),
        .. JobTable.TablesByJob.Where(table => table != "cookies").Select(table => (table, "job = ?")),
    ];

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("actorstack-");

    public string Folder => _folder.FullName;

    public string File => Path.Combine(Folder, Crawler.Results.CrawlPaths.DatabaseName);

    public static async Task<JobSnapshot> TakeAsync(ICrawlDatabase store, long job, CancellationToken cancellation)
    {
        var snapshot = new JobSnapshot();
        try
        {
            return await store.ReadAsync(sql => snapshot.Fill(sql, job), cancellation);
        }
        catch
        {
            snapshot.Dispose();
            throw;
        }
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private static int Copy(ISql source, SqlSession target, string table, string rows, long job)
    {
        var columns = target.Query("SELECT name, type FROM pragma_table_info(?)", row => (Name: row.Text(0), Type: row.Text(1)), table);
        var names = string.Join(", ", columns.Select(column => column.Name));
        var insert = $"INSERT INTO {table} ({names}) VALUES ({string.Join(", ", columns.Select(_ => '?'))})";
        return source.Rows($"SELECT {names} FROM {table} WHERE {rows}", job).Sum(row => target.Execute(
            insert,
            [
                .. columns.Select((column, i) => row.IsNull(i) ? default : column.Type switch
                {
                    "TEXT" => (SqlValue)row.Text(i),
                    "BLOB" => row.Bytes(i).ToArray(),
                    _ => row.Long(i),
                }),
            ]));
    }

    private JobSnapshot Fill(ISql source, long job)
    {
        System.IO.File.Delete(File);
        using var target = SqlSession.Open(File);
        CrawlSchema.ForSqlite.Apply(target);
        target.Transact(TransactionType.Immediate, _ => Tables.Sum(table => Copy(source, target, table.Table, table.Rows, job)));

        // Leases are the server's, and the job's settings may hold cookies, which must not linger in free pages either.
        target.ExecuteScript("""
            PRAGMA secure_delete = ON;
            UPDATE jobs SET settings = '{}';
            UPDATE hosts SET owner = NULL; UPDATE files SET owner = NULL; UPDATE screenshots SET owner = NULL
            """);
        return this;
    }
}
