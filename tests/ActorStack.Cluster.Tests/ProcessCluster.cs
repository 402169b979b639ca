using System.Net;
using System.Text.Json;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;

namespace ActorStack.Cluster.Tests;

/// <summary>Nodes as real processes on one PostgreSQL, and many hosts whose pages go on until they are told to end.</summary>
internal sealed class ProcessCluster : IAsyncDisposable
{
    private const double Delay = 0.5;
    private const int MostNodes = 4;

    private readonly TempFolder _folder = new();
    private readonly (int Api, int Akka)[] _ports = [.. Enumerable.Range(0, MostNodes).Select(_ => (FreePort.Take(), FreePort.Take()))];
    private readonly List<FakeWeb> _hosts = [];
    private readonly System.Collections.Concurrent.ConcurrentDictionary<string, bool> _linked = new();
    private volatile bool _isEnding;
    private string _job;

    public PostgresServer Postgres { get; private init; }

    public ActorStackProcess[] Nodes { get; } = new ActorStackProcess[MostNodes];

    /// <summary>Starts three nodes, of which the first is the oldest, and a job that all of them work on.</summary>
    public static async Task<ProcessCluster> StartAsync()
    {
        var cluster = new ProcessCluster { Postgres = await PostgresServer.StartAsync() };
        try
        {
            await cluster.BeginAsync();
            return cluster;
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    public void Start(int node)
    {
        Nodes[node]?.Dispose();
        string[] serve =
        [
            "serve", "--config", Path.Combine(Require.RepositoryRoot, "hocon", "cluster.conf"), "--data", _folder[$"node{node}"],
            "--listen", $"127.0.0.1:{_ports[node].Api}", "--allow-net", "127.0.0.0/8",
        ];
        var (address, join) = ($"localhost:{_ports[node].Akka}", string.Join(',', _ports[..3].Select(ports => $"localhost:{ports.Akka}")));

        // Half the nodes are set up as docker/compose.yaml does it, and half by flags.
        (string Flag, string Variable, string Value)[] settings =
        [
            ("--cluster", "CLUSTER_ADDRESS", address), ("--join", "CLUSTER_JOIN", join), ("--secrets", "CLUSTER_SECRETS", _folder["secrets"]),
            ("--store", "STORE", Postgres.Url), ("--archive", "ARCHIVE", _folder["archive"]),
        ];
        var byFlags = node % 2 == 0;
        var variables = (byFlags ? [] : settings).ToDictionary(setting => $"ACTORSTACK_SERVER_{setting.Variable}", setting => setting.Value);
        variables["ACTORSTACK_SERVER_CLUSTER_BIND"] = $"127.0.0.1:{_ports[node].Akka}";
        Nodes[node] = new ActorStackProcess(
            ActorStackProcess.Executable, [.. serve, .. (byFlags ? settings : []).SelectMany(setting => new[] { setting.Flag, setting.Value })], variables);
    }

    /// <summary>Waits until exactly this many nodes are members, as one of them sees it, and each has hosts at work.</summary>
    public async Task UntilWorkingAsync(int count, int asked)
    {
        using var api = Api(asked);
        await api.UntilAsync("nodes", nodes => nodes.GetArrayLength() == count && nodes.EnumerateArray().All(node =>
            IsUp(node) && node.GetProperty("shards").EnumerateObject().Any(shard => shard.Value.GetInt32() > 0)));
    }

    /// <summary>Waits until every host has been asked for some more pages.</summary>
    public Task UntilAllHostsAdvanceAsync()
    {
        var before = _hosts.ConvertAll(host => host.Requests.Count);
        return Eventually.TrueAsync(() => _hosts.Zip(before).All(pair => pair.First.Requests.Count >= pair.Second + 3));
    }

    /// <summary>Lets the job end, brings it home, and checks that nothing is lost, doubled or rushed.</summary>
    public async Task FinishAsync(int asked)
    {
        await UntilAllHostsAdvanceAsync();
        var longestPause = _hosts.SelectMany(host => host.Gaps).Max();
        _isEnding = true;
        using var api = Api(asked);
        await api.FinishedAsync(_job);

        Directory.CreateDirectory(_folder["home"]);
        await File.WriteAllTextAsync(_folder["home/server-job"], _job["jobs/".Length..]);
        (await ActorStackProcess.RunAsync("crawl", "--out", _folder["home"], "--server", UrlOf(asked), "--token-file", _folder["secrets/token"])).Expect(0);
        var rows = (await ActorStackProcess.RunAsync("export", _folder["home"], "--format", "jsonl")).Expect(0).Rows;
        var archived = ArchiveCheck.EachOnce(_folder["home"]);

        Assert.Equal(_linked.Keys.Order(), rows.Where(row => row.GetProperty("status").GetInt32() == 200)
            .Select(row => row.GetProperty("url").GetString()).Order());
        Assert.Equal(_linked.Keys.Concat(_hosts.Select(host => host.Url("/robots.txt"))).Order(), archived.Order());
        Assert.InRange(_hosts.Min(host => host.ShortestGap).TotalSeconds, Delay - 0.02, double.MaxValue);
        TestContext.Current.TestOutputHelper.WriteLine(
            $"{archived.Count} URLs, {_hosts.Sum(host => host.Requests.Count) - archived.Count} refetched, "
            + $"longest pause of a host {longestPause.TotalSeconds:0.0} s");
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var node in Nodes.OfType<ActorStackProcess>())
        {
            node.Kill();
            var log = (await node.FinishAsync()).Errors;
            TestContext.Current.SendDiagnosticMessage(log.Replace("{", "{{", StringComparison.Ordinal).Replace("}", "}}", StringComparison.Ordinal));
            node.Dispose();
        }

        await Task.WhenAll(_hosts.Select(host => host.DisposeAsync().AsTask()));
        await Postgres.DisposeAsync();
        _folder.Dispose();
    }

    private static bool IsUp(JsonElement node) => node.GetProperty("status").GetString() == "up";

    private string UrlOf(int node) => $"http://127.0.0.1:{_ports[node].Api}";

    private ApiCaller Api(int node) => new(UrlOf(node), _folder["secrets/token"]);

    private async Task BeginAsync()
    {
        _hosts.AddRange(Enumerable.Range(1, 40).Select(n => new FakeWeb(address: IPAddress.Parse($"127.1.0.{n}"))));
        foreach (var (index, host) in _hosts.Index())
        {
            _linked[host.Url("/p?0")] = true;
            host.On("/p", request => Page(host, _hosts[(index + 1) % _hosts.Count], int.Parse(request.Target[3..], provider: null)));
        }

        (await ActorStackProcess.RunAsync("cluster", "init", "--out", _folder["secrets"])).Expect(0);
        using var api = Api(0);
        Start(0);
        await api.UntilAsync("nodes", nodes => nodes.EnumerateArray().Any(IsUp));
        Start(1);
        Start(2);
        await api.UntilAsync("nodes", nodes => nodes.EnumerateArray().Count(IsUp) == 3);
        _job = await api.SubmitAsync(new { seeds = _linked.Keys, delay = Delay });
        await UntilWorkingAsync(3, asked: 0);
        await UntilAllHostsAdvanceAsync();
    }

    // A page links to its host's next one, and to one of a neighbour that is behind, so links cross nodes. What it once linked, it always links.
    private Reply Page(FakeWeb host, FakeWeb neighbour, int number)
    {
        var links = new[] { host.Url($"/p?{number + 1}"), neighbour.Url($"/p?{number / 2}") };
        return Reply.Links([.. links.Where(link => _isEnding ? _linked.ContainsKey(link) : _linked[link] = true)]).After(TimeSpan.FromMilliseconds(100));
    }
}
