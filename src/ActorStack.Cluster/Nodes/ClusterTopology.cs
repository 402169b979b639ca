using System.Globalization;
using System.IO.Hashing;
using System.Text;
using ActorStack.Cluster.Wire;
using ActorStack.Crawler.Hosts;
using ActorStack.Web.Domains;
using ActorStack.Web.Urls;
using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using Akka.Cluster.Tools.PublishSubscribe;
using Akka.Cluster.Tools.Singleton;

namespace ActorStack.Cluster.Nodes;

/// <summary>Hosts under Akka.Cluster.Sharding, the supervisor as a cluster singleton, and hints by pub-sub.</summary>
internal sealed class ClusterTopology(ActorSystem system, ServerSettings settings) : ITopology
{
    private const string Topic = "store-changed";

    private static readonly TimeSpan StatisticsWait = TimeSpan.FromSeconds(2);

    private readonly Akka.Cluster.Cluster _cluster = Akka.Cluster.Cluster.Get(system);
    private readonly IActorRef _mediator = DistributedPubSub.Get(system).Mediator;

    public string Address => $"{settings.ClusterAddress}";

    public bool IsReady => _cluster.SelfMember.Status == MemberStatus.Up;

    public IActorRef Hosts { get; private set; } = ActorRefs.Nobody;

    public IActorRef Supervisor { get; private set; } = ActorRefs.Nobody;

    /// <summary>All the hosts of a site share a shard, and so a node and its cookie jar.</summary>
    public static string ShardOf(string host, EffectiveTldService domains, int shards)
    {
        var site = WebUrl.TryParse($"http://{host}/") is { } url ? domains.GetSchemelessSite(url) : host;
        return (XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(site)) % shards).ToString(CultureInfo.InvariantCulture);
    }

    public void Start(ServerNode node, IReadOnlyList<IActorRef> listeners)
    {
        // On a node without the role this starts only a proxy.
        var sharding = ClusterSharding.Get(system);
        var options = ClusterShardingSettings.Create(system).WithRole(ServerSettings.CrawlRole);
        Hosts = sharding.Start(
            "hosts",
            HostActor.Props(node.Crawler, new Passivate(CloseHost.Instance)),
            options,
            new BySite(node.Stack.Domains, settings.Shards),
            sharding.DefaultShardAllocationStrategy(options),
            CloseHost.Instance);

        var singleton = ClusterSingletonManagerSettings.Create(system);
        var manager = system.ActorOf(
            ClusterSingletonManager.Props(SupervisorActor.Props(node), PoisonPill.Instance, singleton), "supervisor");
        Supervisor = system.ActorOf(
            ClusterSingletonProxy.Props(manager.Path.ToStringWithoutAddress(), ClusterSingletonProxySettings.Create(system)));
        foreach (var listener in listeners)
        {
            _mediator.Tell(new Subscribe(Topic, listener), listener);
        }

        // Only now, so that no shard is given to a node that cannot work yet.
        _cluster.JoinSeedNodes((settings.Join.Length > 0 ? settings.Join : [settings.ClusterAddress!])
            .Select(seed => _cluster.SelfAddress.WithHost(seed.Host).WithPort(seed.Port)));
    }

    public void AnnounceChange() => _mediator.Tell(new Publish(Topic, StoreChanged.Instance), ActorRefs.NoSender);

    public async Task<IReadOnlyList<NodeView>> DescribeAsync()
    {
        var asked = Hosts.Ask<ClusterShardingStats>(new GetClusterShardingStats(StatisticsWait / 2), StatisticsWait);
        await ((Task)asked).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var state = _cluster.State;
        return
        [
            .. state.Members.Select(member => new NodeView(
                $"{member.Address.Host}:{member.Address.Port}",
                state.Unreachable.Contains(member) ? "unreachable" : member.Status.ToString().ToLowerInvariant(),
                [.. member.Roles.Order()],
                (asked.IsCompletedSuccessfully ? asked.Result.Regions.GetValueOrDefault(member.Address)?.Stats.ToDictionary() : null) ?? [],
                member.Address == _cluster.SelfAddress)),
        ];
    }

    private sealed class BySite(EffectiveTldService domains, int shards) : IMessageExtractor
    {
        public string? EntityId(object message) => (message as WakeHost)?.Host;

        public object EntityMessage(object message) => message;

        public string? ShardId(object message) => EntityId(message) is { } host ? ShardId(host) : null;

        public string ShardId(string entityId, object? messageHint = null) => ShardOf(entityId, domains, shards);
    }
}
