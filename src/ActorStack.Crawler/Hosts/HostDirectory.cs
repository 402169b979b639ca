using ActorStack.Crawler.Jobs;
using Akka.Actor;

namespace ActorStack.Crawler.Hosts;

/// <summary>Starts a host actor for each host that has work. In a cluster, a shard region takes its place.</summary>
internal sealed class HostDirectory(CrawlNode node) : UntypedActor
{
    private readonly Dictionary<string, IActorRef> _hosts = [];

    public static Props Props(CrawlNode node) => Akka.Actor.Props.Create(() => new HostDirectory(node));

    protected override SupervisorStrategy SupervisorStrategy() => Akka.Actor.SupervisorStrategy.StoppingStrategy;

    protected override void OnReceive(object message)
    {
        if (message is Passivate idle)
        {
            _hosts.Remove(idle.Host);
            Sender.Tell(CloseHost.Instance);
        }
        else if (message is WakeHost wake)
        {
            if (!_hosts.TryGetValue(wake.Host, out var host))
            {
                host = _hosts[wake.Host] = Context.ActorOf(HostActor.Props(node, new Passivate(wake.Host)));
            }

            host.Tell(wake);
        }
    }

    private sealed record Passivate(string Host);
}
