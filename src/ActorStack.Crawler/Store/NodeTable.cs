using ActorStack.Core.Sqlite;

namespace ActorStack.Crawler.Store;

internal sealed record NodeRecord(string Id, string Address, long Heartbeat);

/// <summary>The processes that may hold leases. Each run of a process has an id of its own, which is void for good once retired.</summary>
internal static class NodeTable
{
    public static int Register(ISql sql, string node, string address) =>
        sql.Execute("INSERT INTO nodes (id, address, heartbeat) VALUES (?, ?, 0)", node, address);

    /// <summary>False when the node has been retired.</summary>
    public static bool Beat(ISql sql, string node) => sql.Execute("UPDATE nodes SET heartbeat = heartbeat + 1 WHERE id = ?", node) == 1;

    /// <summary>Keeps the node from being retired until the transaction ends. False when it has been already.</summary>
    public static bool Lock(ISql sql, string node) => sql.Execute("UPDATE nodes SET address = address WHERE id = ?", node) == 1;

    public static List<NodeRecord> All(ISql sql) =>
        sql.Query("SELECT id, address, heartbeat FROM nodes", row => new NodeRecord(row.Text(0), row.Text(1), row.Long(2)));

    /// <summary>Retires the node unless its heartbeat has moved since it was read.</summary>
    public static bool RetireIfSilent(ISql sql, NodeRecord node, DateTimeOffset now) =>
        sql.Execute("DELETE FROM nodes WHERE id = ? AND heartbeat = ?", node.Id, node.Heartbeat) == 1 && Retire(sql, node.Id, now) >= 0;

    /// <summary>Voids the node's leases. Nobody knows when it last sent a request, so its hosts count as asked just now.</summary>
    public static int Retire(ISql sql, string node, DateTimeOffset now)
    {
        sql.Execute("DELETE FROM nodes WHERE id = ?", node);
        sql.Execute("UPDATE screenshots SET owner = NULL WHERE state = 'waiting' AND owner = ?", node);
        return sql.Execute("UPDATE hosts SET owner = NULL, token = token + 1, last_request_at = ? WHERE owner = ?", now, node);
    }
}
