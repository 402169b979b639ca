using ActorStack.Cluster.Secrets;
using ActorStack.Cluster.Wire;
using Akka.Cluster.Hosting;
using Akka.Cluster.Sharding;
using Akka.Cluster.Tools.PublishSubscribe;
using Akka.Cluster.Tools.Singleton;
using Akka.DistributedData;
using Akka.Hosting;
using Akka.Remote.Hosting;

namespace ActorStack.Cluster.Nodes;

/// <summary>Makes an actor system a member of an ActorStack cluster: mutual TLS pinned to the cluster's CA, and Protobuf only.</summary>
internal static class ClusterSetup
{
    public static AkkaConfigurationBuilder WithCrawlCluster(
        this AkkaConfigurationBuilder akka, ServerSettings settings, ClusterSecrets secrets)
    {
        var (address, bind) = (settings.ClusterAddress!, settings.ClusterBind ?? settings.ClusterAddress!);
        return akka
            .WithRemoting(new RemoteOptions
            {
                HostName = bind.Host,
                Port = bind.Port,
                PublicHostName = address.Host,
                PublicPort = address.Port,
                EnableSsl = true,
                Ssl = new SslOptions
                {
                    X509Certificate = secrets.Node,
                    RequireMutualAuthentication = true,
                    CustomValidator = (peer, _, _, _, _) => secrets.Trusts(peer),
                },
            })
            .WithClustering(new ClusterOptions { Roles = settings.Roles })
            .AddHocon(ClusterSharding.DefaultConfig(), HoconAddMode.Append)
            .AddHocon(ClusterSingleton.DefaultConfig(), HoconAddMode.Append)
            .AddHocon(DistributedPubSub.DefaultConfig(), HoconAddMode.Append)
            .AddHocon(DistributedData.DefaultConfig(), HoconAddMode.Append)
            .WithCustomSerializer("actorstack", WireSerializer.Messages, system => new WireSerializer(system))
            .WithStrictSerialization();
    }
}
