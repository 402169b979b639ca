using System.Collections.Immutable;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using ActorStack.Cluster.Nodes;
using ActorStack.Cluster.Secrets;
using ActorStack.Cluster.Wire;
using ActorStack.Crawler.Hosts;
using ActorStack.Security.Certificates;
using ActorStack.TestKit;
using ActorStack.TestKit.Clusters;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Domains;

namespace ActorStack.Cluster.Tests;

public sealed class ClusterTests
{
    private const int LongestHostName = 253;

    [Fact]
    public async Task Permissions_revocations_and_cookies_reach_a_node_that_joins_later_and_takes_over()
    {
        await using var cluster = await TestCluster.StartAsync(nodes: 1);
        await using var site = new FakeWeb()
            .On("/", Reply.Links("/a").WithHeader("Set-Cookie", "session=1"))
            .On("/a", request => request.Earlier == 0 ? Reply.Never() : Reply.Html("<img src=i.png>"));
        var first = cluster.Nodes[0];
        using var api = new ApiCaller(first.Url, first.TokenFile);
        var revocation = new Revocation(RevocationKind.IssuerAndSerial, "MAA=", "AQID");
        await api.CallAsync("PUT", "permissions", new { host = "127.0.0.1", type = "image", action = "deny" });
        await api.CallAsync("PUT", "permissions", new { host = "gone.test", type = "crawl", action = "deny" });
        await api.CallAsync("DELETE", "permissions?host=gone.test&type=crawl");
        await api.CallAsync("POST", "revocations",
            new { revocations = new[] { new { kind = "issuer-and-serial", name = revocation.Name, value = revocation.Value } } });
        var job = await api.SubmitAsync(new { seeds = new[] { site.Url() } });
        await Eventually.TrueAsync(() => site.Count("/a") == 1);

        var second = await cluster.AddNodeAsync();
        await second.Stack.Security.Permissions.AddAsync(new("late.test", "crawl", Security.Permissions.PermissionAction.Deny));
        await Eventually.TrueAsync(() => first.Stack.Security.Permissions.All.Count == 2);
        await cluster.RemoveNodeAsync(first);

        using var later = new ApiCaller(second.Url, second.TokenFile);
        await later.FinishedAsync(job);
        Assert.Equal(("permission:1", "session=1"), (await later.ReasonsAsync(job), site.Requests[^1]["Cookie"]));
        Assert.Equal(["127.0.0.1", "late.test"], second.Stack.Security.Permissions.All.Select(permission => permission.Host));
        Assert.Contains(revocation, second.Stack.Security.Certificates.Snapshot.Revocations);
        Assert.Equal(5, await second.Node.Store.Control.ReadAsync(sql => Crawler.Store.SqlExtensions.Scalar(sql, "SELECT count(*) FROM security_changes")));
    }

    [Fact]
    public async Task Only_nodes_with_the_role_crawl_or_paint_and_nothing_needs_the_json_fallback()
    {
        await using var cluster = await TestCluster.StartAsync(
            nodes: 1, TestCluster.DefaultSettings.With("server.roles", "crawl").With("render.system-fonts", "off"));
        await using var site = new FakeWeb().On("/", Reply.Html("hello"));
        using var api = new ApiCaller(cluster.Nodes[0].Url, cluster.Nodes[0].TokenFile);
        var job = await api.SubmitAsync(new { seeds = new[] { site.Url() }, screenshots = true, pageScript = "document.title = 'run'" });
        var waiting = await api.UntilAsync(job, view => view.GetProperty("totals").GetProperty("fetched").GetInt32() == 1);
        Assert.Equal("running", waiting.GetProperty("state").GetString());

        var painter = await cluster.AddNodeAsync(settings => settings.With("server.roles", "render"));
        using var other = new ApiCaller(painter.Url, painter.TokenFile);
        await other.CallAsync("POST", $"{job}/seeds", new { seeds = new[] { site.Url("/?2") } });
        await other.FinishedAsync(job);

        var painted = (await api.GetAsync($"{job}/results?withScreenshot=true")).GetProperty("results").EnumerateArray();
        Assert.Equal(["run", "run"], painted.Select(page => page.GetProperty("title").GetString()));
        Assert.Empty((await other.GetAsync("nodes")).EnumerateArray()
            .Single(node => node.GetProperty("isThis").GetBoolean()).GetProperty("shards").EnumerateObject());
        var serialization = painter.Stack.System.Serialization;
        (object Message, string Manifest, string Bytes)[] wire =
            [(new WakeHost(7, "a"), "wake-host", "0807120161"), (new NudgeJob(7), "nudge-job", "0807"), (StoreChanged.Instance, "store-changed", "")];
        Assert.Equal(WireSerializer.Messages, wire.Select(entry => entry.Message.GetType()));
        foreach (var (message, manifest, bytes) in wire)
        {
            var serializer = Assert.IsType<WireSerializer>(serialization.FindSerializerFor(message));
            Assert.Equal((manifest, bytes), (serializer.Manifest(message), Convert.ToHexString(serializer.ToBinary(message))));
            Assert.Equal(message, serialization.Deserialize(Convert.FromHexString(bytes), 8700, manifest));
        }

        Assert.NotNull(Record.Exception(() => serialization.FindSerializerFor(new CloseHost())));
    }

    [Fact]
    public async Task A_peer_without_the_clusters_certificate_is_refused()
    {
        await using var cluster = await TestCluster.StartAsync(nodes: 1);
        using var folder = new TempFolder();
        ClusterSecrets.Create(folder.Path, DateTimeOffset.UtcNow);
        var (own, foreign) = (ClusterSecrets.Load(Path.GetDirectoryName(cluster.Nodes[0].TokenFile)), ClusterSecrets.Load(folder.Path));
        var address = IPEndPoint.Parse(cluster.Nodes[0].Node.Topology.Address);

        // A node waits for an accepted peer to speak, and hangs up on any other.
        async Task<bool> IsHungUpOnAsync(X509Certificate2 certificate, TimeSpan patience)
        {
            using var client = new TcpClient();
            await client.ConnectAsync(address);
            await using var tls = new SslStream(client.GetStream());
            using var waiting = new CancellationTokenSource(patience);
            var error = await Record.ExceptionAsync(async () =>
            {
                await tls.AuthenticateAsClientAsync(new SslClientAuthenticationOptions
                {
                    TargetHost = "node",
                    LocalCertificateSelectionCallback = (_, _, _, _, _) => certificate,
                    RemoteCertificateValidationCallback = (_, peer, _, _) => own.Trusts((X509Certificate2)peer),
                });
                await tls.CopyToAsync(Stream.Null, waiting.Token);
            });
            return error is not OperationCanceledException;
        }

        Assert.False(await IsHungUpOnAsync(own.Node, TimeSpan.FromSeconds(1)));
        Assert.True(await IsHungUpOnAsync(foreign.Node, TimeSpan.FromSeconds(10)));
        Assert.True(await IsHungUpOnAsync(null, TimeSpan.FromSeconds(10)));
        await cluster.AddNodeAsync();
        Assert.Equal(2, (await cluster.Nodes[1].Node.Topology.DescribeAsync()).Count);
    }

    [Fact]
    public async Task The_map_of_the_most_shards_fits_in_a_frame()
    {
        await using var cluster = await TestCluster.StartAsync(nodes: 1);
        var (system, region) = (cluster.Nodes[0].Stack.System, cluster.Nodes[0].Node.Topology.Hosts);

        // Akka's coordinator replicates this as one message. Its type is internal.
        var type = typeof(Akka.Cluster.Sharding.ShardRegion).Assembly.GetType("Akka.Cluster.Sharding.ShardCoordinator+CoordinatorState");
        var names = Enumerable.Range(0, ServerSettings.MostShards).Select(shard => $"{shard}").ToImmutableList();
        var state = type.GetConstructors().Single(made => made.GetParameters().Length >= 4).Invoke(
        [
            names.ToImmutableDictionary(name => name, _ => region),
            ImmutableDictionary<Akka.Actor.IActorRef, IImmutableList<string>>.Empty.Add(region, names),
            ImmutableHashSet<Akka.Actor.IActorRef>.Empty, ImmutableHashSet<string>.Empty, false,
        ]);

        var frame = system.Settings.Config.GetByteSize("akka.remote.dot-netty.tcp.maximum-frame-size").Value;
        Assert.InRange(system.Serialization.Serialize(state).Length + (names.Count * LongestHostName), 1, frame);
    }

    [Fact]
    public void The_hosts_of_a_site_share_a_shard_and_sites_spread()
    {
        string Shard(string host) => ClusterTopology.ShardOf(host, EffectiveTldService.Default, 120);

        Assert.Equal(Shard("example.co.uk"), Shard("www.example.co.uk:8080"));
        Assert.InRange(Enumerable.Range(0, 1000).Select(n => Shard($"s{n}.co.uk")).Distinct().Count(), 115, 120);
    }
}
