using ActorStack.Cluster.Wire;
using ActorStack.Crawler.Hosts;
using Akka.Actor;

namespace ActorStack.Cluster.Nodes;

/// <summary>One node and no remoting.</summary>
internal sealed class LoneTopology(ActorSystem system, ServerSettings settings) : ITopology
{
    private IReadOnlyList<IActorRef> _listeners = [];
    private ServerNode? _node;

    /// <summary>The data folder's lock makes it this process's alone, as a port does in a cluster.</summary>
    public string Address { get; } = $"{Environment.MachineName}:{settings.Data}";

    public bool IsReady => true;

    public IActorRef Hosts { get; private set; } = ActorRefs.Nobody;

    public IActorRef Supervisor { get; private set; } = ActorRefs.Nobody;

    public void Start(ServerNode node, IReadOnlyList<IActorRef> listeners)
    {
        (_node, _listeners) = (node, listeners);
        Hosts = system.ActorOf(HostDirectory.Props(node.Crawler), "hosts");
        Supervisor = system.ActorOf(SupervisorActor.Props(node), "supervisor");
    }

    public void AnnounceChange()
    {
        foreach (var listener in _listeners)
        {
            listener.Tell(StoreChanged.Instance, ActorRefs.NoSender);
        }
    }

    public Task<IReadOnlyList<NodeView>> DescribeAsync()
    {
        var shards = new Dictionary<string, int> { ["all"] = _node?.Crawler.Lanes ?? 0 };
        return Task.FromResult<IReadOnlyList<NodeView>>([new(Environment.MachineName, "up", settings.Roles, shards, IsThis: true)]);
    }
}
