using ActorStack.Crawler.Store;

namespace ActorStack.Cluster.Nodes;

/// <summary>
/// This node's right to hold hosts. The supervisor retires a node whose heartbeat it has seen stand still for a whole lease, and the
/// node itself sends no request once its last heartbeat is three quarters of a lease old. Each measures on its own monotonic clock,
/// so a node that wakes from a freeze stays silent without having to be told.
/// </summary>
internal sealed class NodeLease(ICrawlDatabase database, string address, TimeSpan length, TimeProvider time)
{
    private static readonly TimeSpan RecheckPeriod = TimeSpan.FromMilliseconds(50);

    private volatile Beat _last = new("", 0);

    /// <summary>The id in the store. It changes when the node finds that it has been retired.</summary>
    public string Id => _last.Node;

    public bool Holds => _last is { Node.Length: > 0 } beat && time.GetElapsedTime(beat.At) < length * 0.75;

    /// <summary>Registers the node. This process has the address now, so any earlier node at that address is dead.</summary>
    public async Task RegisterAsync()
    {
        var (id, at) = (Guid.NewGuid().ToString("N"), time.GetTimestamp());
        await database.WriteAsync(sql =>
        {
            NodeTable.All(sql).FindAll(node => node.Address == address).ForEach(node => NodeTable.Retire(sql, node.Id, time.GetUtcNow()));
            return NodeTable.Register(sql, id, address);
        });
        _last = new Beat(id, at);
    }

    public async Task BeatAsync()
    {
        var (id, at) = (Id, time.GetTimestamp());
        if (await database.WriteAsync(sql => NodeTable.Beat(sql, id)))
        {
            _last = new Beat(id, at);
        }
        else
        {
            await RegisterAsync();
        }
    }

    public Task ResignAsync() => database.WriteAsync(sql => NodeTable.Retire(sql, Id, time.GetUtcNow()));

    /// <summary>Never completes for an id that has been retired: its runs are about to be cancelled.</summary>
    public async ValueTask WhenHoldsAsync(string id, CancellationToken cancellation)
    {
        while (!Holds || id != Id)
        {
            await Task.Delay(RecheckPeriod, time, cancellation);
        }
    }

    private sealed record Beat(string Node, long At);
}
