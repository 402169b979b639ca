using System.Text.Json;
using ActorStack.Core.Sqlite;
using ActorStack.Crawler.Store;
using ActorStack.Net;
using ActorStack.Net.Checks;
using ActorStack.Security.Certificates;
using ActorStack.Security.Permissions;

namespace ActorStack.Cluster.Nodes;

/// <summary>
/// Keeps a node's permissions and certificate data equal to the cluster's, through a log in the store. A second, empty set of stores
/// is fed the log alone. Whatever the node's own have beyond that was changed here, by the API or in its profile, and goes into the log.
/// </summary>
internal sealed class SecurityReplica : IAsyncDisposable
{
    private const string PermissionKind = "permission";
    private const string CertificateKind = "certificate";
    private const int PageSize = 64;

    private readonly SemaphoreSlim _gate = new(1);
    private readonly SecurityStack _own;
    private readonly NetworkStack _mirror;
    private readonly ServerNode _node;
    private long _applied;
    private volatile bool _mayDiffer = true;

    private SecurityReplica(ServerNode node, NetworkStack mirror)
    {
        (_node, _own, _mirror) = (node, node.Stack.Security, mirror);
        _own.Permissions.Changed += _ => _mayDiffer = true;
        _own.Certificates.Changed += _ => _mayDiffer = true;
    }

    public static async Task<SecurityReplica> StartAsync(ServerNode node)
    {
        var setup = new NetworkStackSetup { System = node.Stack.System, Time = node.Stack.Time };
        var replica = new SecurityReplica(node, await NetworkStack.StartAsync(setup: setup));
        await replica.SyncAsync();
        return replica;
    }

    /// <summary>Returns once this node has the cluster's changes, and the store has this node's.</summary>
    public async Task SyncAsync()
    {
        await _gate.WaitAsync();
        try
        {
            await PullAsync();
            if (_mayDiffer && await PushAsync())
            {
                await PullAsync();
                _node.Topology.AnnounceChange();
            }
        }
        finally
        {
            _gate.Release();
        }
    }

    public ValueTask DisposeAsync() => _mirror.DisposeAsync();

    private static int Append(ISql sql, (string Kind, string Json) entry) => sql.Execute(
        "INSERT INTO security_changes (id, kind, change) SELECT coalesce(max(id), 0) + 1, ?, ? FROM security_changes",
        entry.Kind,
        entry.Json);

    private static Task ApplyAsync(SecurityStack to, string kind, string json) => kind == PermissionKind
        ? to.Permissions.ApplyAsync(JsonSerializer.Deserialize<PermissionChange>(json)!)
        : to.Certificates.ApplyAsync(JsonSerializer.Deserialize<CertificateChange>(json)!);

    private List<(long Id, string Kind, string Json)> ReadNext(ISql sql) => sql.Query(
        "SELECT id, kind, change FROM security_changes WHERE id > ? ORDER BY id LIMIT ?",
        row => (row.Long(0), row.Text(1), row.Text(2)),
        _applied,
        PageSize);

    private async Task PullAsync()
    {
        while (await _node.Store.Control.ReadAsync(ReadNext) is [_, ..] page)
        {
            foreach (var (id, kind, json) in page)
            {
                await ApplyAsync(_mirror.Security, kind, json);
                await ApplyAsync(_own, kind, json);
                _applied = id;
            }
        }
    }

    private async Task<bool> PushAsync()
    {
        _mayDiffer = false;
        var (own, shared) = (_own.Permissions.All, _mirror.Security.Permissions.All);
        var permissions = shared.ExceptBy(own.Select(permission => permission.Key), permission => permission.Key)
            .Select(gone => new PermissionChange(PermissionChangeKind.Deleted, gone))
            .Concat(own.Except(shared).Select(added => new PermissionChange(PermissionChangeKind.Added, added)));
        List<(string, string)> entries =
        [
            .. permissions.Select(change => (PermissionKind, JsonSerializer.Serialize(change))),
            .. _own.Certificates.Snapshot.ChangesSince(_mirror.Security.Certificates.Snapshot)
                .Select(change => (CertificateKind, JsonSerializer.Serialize(change))),
        ];
        try
        {
            return entries.Count > 0 && await _node.Store.Control.WriteAsync(sql => entries.Sum(entry => Append(sql, entry))) > 0;
        }
        catch
        {
            _mayDiffer = true;
            throw;
        }
    }
}
