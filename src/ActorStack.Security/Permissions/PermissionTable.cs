using ActorStack.Core.Sqlite;
using Revision =
    ActorStack.Security.Storage.Revision<ActorStack.Security.Permissions.PermissionSet, ActorStack.Security.Permissions.PermissionChange>;

namespace ActorStack.Security.Permissions;

/// <summary>Permissions in SQLite. Each write gives the set that follows from it.</summary>
internal static class PermissionTable
{
    public const string FileName = "permissions.sqlite";

    public static Schema Schema { get; } = new(
        "permission store",
        0x4153504d,
        """
        CREATE TABLE permissions (
            host TEXT NOT NULL,
            type TEXT NOT NULL,
            job TEXT NOT NULL,
            allowed INTEGER NOT NULL,
            expires_at INTEGER,
            PRIMARY KEY (host, type, job)
        ) WITHOUT ROWID
        """);

    public static Revision Read(SqlSession session, PermissionSet before, bool isFirstRead)
    {
        var after = before.WithStored(session.Query("SELECT host, type, job, allowed, expires_at FROM permissions", ReadRow), isFirstRead);
        return new(after, after.ChangesSince(before, before.Stored.Keys.Concat(after.Stored.Keys)));
    }

    public static Revision Put(SqlSession session, PermissionSet before, Permission permission)
    {
        if (permission.Expiry != PermissionExpiry.Session)
        {
            session.Execute(
                "REPLACE INTO permissions VALUES (?, ?, ?, ?, ?)",
                permission.Host, permission.Type, permission.Job, permission.Action == PermissionAction.Allow, permission.ExpiresAt);
        }

        var after = before.With(permission);
        return new(after, after.ChangesSince(before, [permission.Key]));
    }

    public static Revision Delete(SqlSession session, PermissionSet before, List<PermissionKey> keys)
    {
        var after = before;
        foreach (var key in keys)
        {
            session.Execute("DELETE FROM permissions WHERE host = ? AND type = ? AND job = ?", key.Host, key.Type, key.Job);
            after = after.Without(key);
        }

        return new(after, after.ChangesSince(before, keys));
    }

    public static Revision Clear(SqlSession session)
    {
        session.Execute("DELETE FROM permissions");
        return new(PermissionSet.Empty, [new PermissionChange(PermissionChangeKind.Cleared, null)]);
    }

    private static Permission ReadRow(SqlRow row) => new(
        row.Text(0),
        row.Text(1),
        row.Bool(3) ? PermissionAction.Allow : PermissionAction.Deny,
        row.IsNull(4) ? PermissionExpiry.Never : PermissionExpiry.Time,
        row.TimeOrNull(4),
        row.Text(2));
}
