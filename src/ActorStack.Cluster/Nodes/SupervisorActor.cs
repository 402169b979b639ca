using ActorStack.Cluster.Wire;
using ActorStack.Crawler.Jobs;
using ActorStack.Crawler.Store;
using Akka.Actor;

namespace ActorStack.Cluster.Nodes;

/// <summary>
/// The cluster's singleton: it keeps a job actor for each running job, and has dead nodes cleared away. All that it knows is in the
/// store, so a new one takes over from nothing, and two at once would do no harm.
/// </summary>
internal sealed class SupervisorActor(ServerNode node) : UntypedActor
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(500);

    private readonly Dictionary<long, IActorRef> _jobs = [];
    private IActorRef _rounds = ActorRefs.Nobody;

    public static Props Props(ServerNode node) => Akka.Actor.Props.Create<SupervisorActor>(node);

    protected override SupervisorStrategy SupervisorStrategy() => Akka.Actor.SupervisorStrategy.StoppingStrategy;

    protected override void PreStart()
    {
        var (self, undertaker) = (Self, new Undertaker(node));
        Context.ActorOf(Chore.Props("dead nodes", Period, undertaker.RoundAsync, node.Logger));
        _rounds = Context.ActorOf(Chore.Props(
            "jobs", Period, async () => self.Tell(await node.Store.Control.ReadAsync(JobTable.Running), ActorRefs.NoSender), node.Logger));
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case List<JobRecord> running:
                foreach (var job in running.Where(job => !_jobs.ContainsKey(job.Id)))
                {
                    var ended = new TaskCompletionSource<JobState>(TaskCreationOptions.RunContinuationsAsynchronously);
                    _jobs[job.Id] = Context.Watch(Context.ActorOf(JobActor.Props(node.Crawler, job.Id, ended)));
                }

                break;
            case NudgeJob nudge:
                _jobs.GetValueOrDefault(nudge.Job, _rounds).Tell(JobActor.Nudge);
                break;
            case Terminated ended:
                _jobs.Remove(_jobs.First(job => job.Value.Equals(ended.ActorRef)).Key);
                node.Topology.AnnounceChange();
                break;
        }
    }
}
