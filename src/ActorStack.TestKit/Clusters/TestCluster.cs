using ActorStack.Cluster;
using ActorStack.Cluster.Secrets;
using ActorStack.Core.Configuration;
using ActorStack.TestKit.Servers;

namespace ActorStack.TestKit.Clusters;

/// <summary>
/// A real cluster in this process: Akka.Cluster over mutual TLS on loopback, with a shared SQLite store in a temporary folder. Its nodes
/// may reach loopback addresses, and pace nothing.
/// </summary>
public sealed class TestCluster : IAsyncDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("actorstack-cluster-");
    private readonly List<CrawlServer> _nodes = [];
    private readonly List<string> _addresses = [];
    private readonly StackSettings _settings;
    private readonly ServerSetup? _setup;

    private TestCluster(StackSettings settings, ServerSetup? setup)
    {
        _setup = setup;
        ClusterSecrets.Create(InFolder("secrets"), TimeProvider.System.GetUtcNow());
        _settings = settings.With("server.listen", "127.0.0.1:0").With("server.cluster.secrets", InFolder("secrets"))
            .With("server.store", $"sqlite:{InFolder("store.sqlite")}").With("server.archive", InFolder("archive"));
    }

    /// <summary>Settings that suit a test, to build on.</summary>
    public static StackSettings DefaultSettings { get; } = TestStack.Settings.WithHocon(
        "akka.cluster { gossip-interval = 200 ms, leader-actions-interval = 200 ms, failure-detector.acceptable-heartbeat-pause = 1 m }");

    /// <summary>The nodes that are running, oldest first.</summary>
    public IReadOnlyList<CrawlServer> Nodes => _nodes;

    /// <summary>The token for every node's API.</summary>
    public string Token => SecretFile.ReadToken(Path.Combine(InFolder("secrets"), SecretFile.TokenName));

    /// <summary>Starts the nodes and waits until each is a member.</summary>
    /// <param name="nodes">How many.</param>
    /// <param name="settings">Settings for all of them; <see cref="DefaultSettings"/> by default.</param>
    /// <param name="setup">The page handler, content policies and logging of each.</param>
    public static async Task<TestCluster> StartAsync(int nodes = 3, StackSettings? settings = null, ServerSetup? setup = null)
    {
        var cluster = new TestCluster(settings ?? DefaultSettings, setup);
        try
        {
            while (cluster._nodes.Count < nodes)
            {
                await cluster.AddNodeAsync();
            }

            return cluster;
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    /// <summary>Starts one more node and waits until it is a member.</summary>
    /// <param name="adjust">Changes its settings, such as <c>server.roles</c>.</param>
    public async Task<CrawlServer> AddNodeAsync(Func<StackSettings, StackSettings>? adjust = null)
    {
        var settings = NextNodeSettings();
        var node = await CrawlServer.StartAsync(adjust?.Invoke(settings) ?? settings, _setup);
        _nodes.Add(node);
        await Eventually.TrueAsync(() => node.Node.IsReady);
        return node;
    }

    /// <summary>Has a node hand its hosts over and leave.</summary>
    public ValueTask RemoveNodeAsync(CrawlServer node) =>
        _nodes.Remove(node) ? node.DisposeAsync() : throw new ArgumentException("It is no node of this cluster.", nameof(node));

    /// <inheritdoc/>
    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(_nodes.Select(node => node.DisposeAsync().AsTask()));
        _folder.Delete(recursive: true);
    }

    internal StackSettings NextNodeSettings()
    {
        _addresses.Add($"127.0.0.1:{FreePort.Take()}");
        return _settings.With("server.data", InFolder($"node{_addresses.Count}"))
            .With("server.cluster.address", _addresses[^1]).With("server.cluster.join", _addresses);
    }

    private string InFolder(string name) => Path.Combine(_folder.FullName, name);
}
