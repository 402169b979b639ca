using ActorStack.Crawler.Commits;
using ActorStack.Crawler.Store;
using Microsoft.Extensions.Logging;

namespace ActorStack.Cluster.Nodes;

/// <summary>
/// Retires the nodes whose heartbeat has stopped, which frees their hosts, and cuts their open WARC files back to what was committed.
/// </summary>
internal sealed partial class Undertaker(ServerNode server)
{
    private readonly ILogger _logger = server.Logger;
    private Dictionary<NodeRecord, long> _firstSeen = [];
    private long _lastLook;

    public async Task RoundAsync()
    {
        var (store, time, lease) = (server.Store.Control, server.Stack.Time, server.Settings.Lease);
        var nodes = await store.ReadAsync(NodeTable.All);

        // After a gap in its own looks, as when the store was away, nobody has had a fair chance to beat.
        var now = time.GetTimestamp();
        var isContinuous = time.GetElapsedTime(_lastLook, now) < lease / 2;
        _firstSeen = nodes.ToDictionary(node => node, node => isContinuous ? _firstSeen.GetValueOrDefault(node, now) : now);
        _lastLook = now;
        foreach (var silent in nodes.Where(node => time.GetElapsedTime(_firstSeen[node], now) > lease))
        {
            if (await store.WriteAsync(sql => NodeTable.RetireIfSilent(sql, silent, time.GetUtcNow())))
            {
                LogRetired(silent.Address);
            }
        }

        foreach (var job in await store.ReadAsync(JobTable.WithFilesToTidy))
        {
            await JobArchive.RecoverAsync(store, job, server.PathsOf(job));
            await JobArchive.DropScratchAsync(store, job.Id, server.PathsOf(job));
        }
    }

    [LoggerMessage(LogLevel.Warning, "The node at {Address} has stopped answering. Its hosts go to others.")]
    private partial void LogRetired(string address);
}
