using ActorStack.Core.Sqlite;

namespace ActorStack.Crawler.Store;

/// <summary>The processes that may hold leases. Each run of a process has an id of its own, which is void for good once retired.</summary>
internal static class NodeTable
{
    public static int Register(ISql sql, string node, string address, DateTimeOffset expiresAt) =>
        sql.Execute("INSERT INTO nodes (id, address, expires_at) VALUES (?, ?, ?)", node, address, expiresAt);

    /// <summary>Keeps the node from being retired until the transaction ends. False when it has been already.</summary>
    public static bool Lock(ISql sql, string node) => sql.Execute("UPDATE nodes SET address = address WHERE id = ?", node) == 1;

    public static List<string> All(ISql sql) => sql.Query("SELECT id FROM nodes", row => row.Text(0));

    /// <summary>Voids the node's leases. Nobody knows when it last sent a request, so its hosts count as asked just now.</summary>
    public static int Retire(ISql sql, string node, DateTimeOffset now)
    {
        sql.Execute("DELETE FROM nodes WHERE id = ?", node);
        sql.Execute("UPDATE screenshots SET owner = NULL WHERE state = 'waiting' AND owner = ?", node);
        return sql.Execute("UPDATE hosts SET owner = NULL, token = token + 1, last_request_at = ? WHERE owner = ?", now, node);
    }
}
