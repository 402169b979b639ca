using Akka.Actor;

namespace ActorStack.Cluster.Nodes;

/// <summary>A node of the cluster as the dashboard shows it.</summary>
/// <param name="Address">Where other nodes reach it.</param>
/// <param name="Status">Its membership, such as <c>up</c>, <c>leaving</c> or <c>unreachable</c>.</param>
/// <param name="Roles">What it does.</param>
/// <param name="Shards">The hosts at work in each of its shards.</param>
/// <param name="IsThis">Whether it is the node that answers.</param>
internal sealed record NodeView(
    string Address, string Status, IReadOnlyList<string> Roles, IReadOnlyDictionary<string, int> Shards, bool IsThis);

/// <summary>Where hosts and the supervisor live: in this process, or spread over a cluster.</summary>
internal interface ITopology
{
    string Address { get; }

    bool IsReady { get; }

    /// <summary>Takes <see cref="Crawler.Hosts.WakeHost"/>.</summary>
    IActorRef Hosts { get; }

    /// <summary>Takes <see cref="Wire.NudgeJob"/>.</summary>
    IActorRef Supervisor { get; }

    /// <summary>Starts the actors. Each of <paramref name="listeners"/> then hears every node's <see cref="AnnounceChange"/>.</summary>
    void Start(ServerNode node, IReadOnlyList<IActorRef> listeners);

    /// <summary>Hints to every node that jobs or security data have changed in the store.</summary>
    void AnnounceChange();

    Task<IReadOnlyList<NodeView>> DescribeAsync();
}
