using ActorStack.Crawler.Hosts;
using ActorStack.Crawler.Jobs;
using ActorStack.Crawler.Store;
using Akka.Actor;

namespace ActorStack.Crawler.Visits;

/// <summary>What the visits of one job to one host share.</summary>
internal sealed class Lane
{
    public Lane(JobRun job, HostLease lease, IActorRef host, HostBreaker breaker, CancellationToken closing)
    {
        (Job, Lease, Host, Breaker, Closing) = (job, lease, host, breaker, closing);
        Robots = new RobotsGate(this);
    }

    public JobRun Job { get; }

    public HostLease Lease { get; }

    public IActorRef Host { get; }

    public HostBreaker Breaker { get; }

    public RobotsGate Robots { get; }

    /// <summary>Ends the visits that have no answer yet. Their URLs stay queued.</summary>
    public CancellationToken Closing { get; }
}
