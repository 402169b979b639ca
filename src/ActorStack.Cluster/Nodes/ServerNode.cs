using System.Diagnostics.CodeAnalysis;
using ActorStack.Cluster.Wire;
using ActorStack.Core.Configuration;
using ActorStack.Crawler;
using ActorStack.Crawler.Hosts;
using ActorStack.Crawler.Jobs;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Store;
using ActorStack.Net;
using ActorStack.Pages.Pictures;
using Akka.Actor;
using Microsoft.Extensions.Logging;

namespace ActorStack.Cluster.Nodes;

/// <summary>
/// One running server: its network stack, its store and lease, its part in each job, and the upkeep that ties them together.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "StopAsync lets go of it all. The service container would dispose it a second time.")]
internal sealed class ServerNode : ICoordinator
{
    private static readonly TimeSpan UpkeepPeriod = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan PatienceAtStop = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource _givingUp;
    private readonly Lazy<Task<PageRenderer>> _renderer;
    private readonly JobRuns _runs;
    private readonly List<IActorRef> _chores = [];

    private ServerNode(
        NetworkStack stack, ServerSettings settings, ServerSetup setup, ServerStore store, ILogger logger, CancellationTokenSource givingUp)
    {
        (Stack, Settings, Store, Logger, _givingUp) = (stack, settings, store, logger, givingUp);
        Topology = settings.ClusterAddress is null
            ? new LoneTopology(stack.System, settings)
            : new ClusterTopology(stack.System, settings);
        Lease = new NodeLease(store.Control, Topology.Address, settings.Lease, stack.Time);
        Crawler = new CrawlNode(stack, store.Crawling, CrawlSettings.Read(stack.Settings), this) { PageHandler = setup.PageHandler };
        _renderer = new(() => PageRenderer.StartAsync(stack));
        _runs = new JobRuns(this);
    }

    public NetworkStack Stack { get; }

    public ServerSettings Settings { get; }

    public ServerStore Store { get; }

    public ILogger Logger { get; }

    public ITopology Topology { get; }

    public NodeLease Lease { get; }

    public CrawlNode Crawler { get; }

    /// <summary>Null outside a cluster.</summary>
    public SecurityReplica? Replica { get; private set; }

    /// <summary>Null until something has been painted.</summary>
    public PageRenderer? StartedRenderer =>
        _renderer is { IsValueCreated: true, Value.IsCompletedSuccessfully: true } ? _renderer.Value.Result : null;

    public bool Paints => Settings.Roles.Contains(ServerSettings.RenderRole);

    public bool IsReady => Topology.IsReady && Lease.Holds;

    public static async Task<ServerNode> StartAsync(
        ActorSystem system, StackSettings all, ServerSettings settings, ServerSetup setup, ILogger logger, CancellationToken cancellation)
    {
        var givingUp = new CancellationTokenSource();
        await using var giveUpOnCancel = cancellation.Register(givingUp.Cancel);
        var stack = await NetworkStack.StartAsync(all, new NetworkStackSetup { System = system });
        setup.ContentPolicies.ToList().ForEach(stack.Security.ContentPolicies.Add);
        var store = await ServerStore.OpenAsync(system, settings, logger, givingUp.Token);
        var node = new ServerNode(stack, settings, setup, store, logger, givingUp);
        await node.Lease.RegisterAsync();
        node.AddChore("the heartbeat", settings.Lease / 10, node.Lease.BeatAsync);
        node.AddChore("this node's jobs", UpkeepPeriod, node._runs.ReconcileAsync);
        if (settings.ClusterAddress is not null)
        {
            node.Replica = await SecurityReplica.StartAsync(node);
            node.AddChore("permissions and certificates", UpkeepPeriod, node.Replica.SyncAsync);
        }

        node.Topology.Start(node, node._chores[1..]);
        return node;
    }

    public CrawlPaths PathsOf(JobRecord job) => new(Path.Combine(Settings.Archive, job.Name));

    public Task<PageRenderer> RendererAsync() => _renderer.Value;

    public Task<JobRun?> JoinAsync(long job) => _runs.JoinAsync(job);

    public void Wake(long job, string host) => Topology.Hosts.Tell(new WakeHost(job, host), ActorRefs.NoSender);

    public void Nudge(long job) => Topology.Supervisor.Tell(new NudgeJob(job), ActorRefs.NoSender);

    public ValueTask WhenLeaseHoldsAsync(string node, CancellationToken cancellation) => Lease.WhenHoldsAsync(node, cancellation);

    /// <summary>Commits what has been fetched and gives everything back. If the store is away, its lease runs out instead.</summary>
    public async Task StopAsync()
    {
        _givingUp.CancelAfter(PatienceAtStop);
        await _runs.DisposeAsync();
        await Task.WhenAll(_chores.Select(chore => chore.GracefulStop(PatienceAtStop)));
        await Lease.ResignAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await (Replica?.DisposeAsync() ?? default);
        await (StartedRenderer?.DisposeAsync() ?? default);
        await Stack.DisposeAsync();
        await Store.DisposeAsync();
    }

    private void AddChore(string name, TimeSpan period, Func<Task> round) =>
        _chores.Add(Stack.System.ActorOf(Chore.Props(name, period, round, Logger)));
}
