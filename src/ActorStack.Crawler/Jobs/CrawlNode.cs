using ActorStack.Crawler.Handlers;
using ActorStack.Crawler.Store;
using ActorStack.Net;

namespace ActorStack.Crawler.Jobs;

/// <summary>What all the jobs in one process share, and the limits that hold across them.</summary>
internal sealed class CrawlNode(NetworkStack stack, ICrawlDatabase database, CrawlSettings settings, ICoordinator coordinator) : IDisposable
{
    private readonly SemaphoreSlim _connections = new(settings.MaxConnections);
    private int _lanes;
    private long _shortOfCoresUntil;

    public NetworkStack Stack => stack;

    public TimeProvider Time => stack.Time;

    public ICrawlDatabase Database => database;

    public CrawlSettings Settings => settings;

    public ICoordinator Coordinator => coordinator;

    public IPageHandler? PageHandler { get; init; }

    /// <summary>The hosts that are being worked on, once for each job.</summary>
    public int Lanes => Volatile.Read(ref _lanes);

    public bool IsFull => Lanes >= settings.MaxActiveHosts;

    /// <summary>Whether work has queued up for the cores within the last second, so that they and not the hosts set the pace.</summary>
    public bool IsShortOfCores()
    {
        var now = Time.GetTimestamp();
        if (ThreadPool.PendingWorkItemCount > Environment.ProcessorCount)
        {
            Volatile.Write(ref _shortOfCoresUntil, now + Time.TimestampFrequency);
        }

        return now < Volatile.Read(ref _shortOfCoresUntil);
    }

    public bool TryTakeLane()
    {
        CrawlTelemetry.ActiveHosts.Add(1);
        if (Interlocked.Increment(ref _lanes) <= settings.MaxActiveHosts)
        {
            return true;
        }

        ReturnLane();
        return false;
    }

    public void ReturnLane()
    {
        CrawlTelemetry.ActiveHosts.Add(-1);
        Interlocked.Decrement(ref _lanes);
    }

    public async ValueTask<ConnectionPlace> TakeConnectionAsync(CancellationToken cancellation)
    {
        await _connections.WaitAsync(cancellation);
        return new ConnectionPlace(_connections);
    }

    public void Dispose() => _connections.Dispose();

    internal readonly struct ConnectionPlace(SemaphoreSlim connections) : IDisposable
    {
        public void Dispose() => connections.Release();
    }
}
