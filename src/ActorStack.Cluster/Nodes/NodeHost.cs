using ActorStack.Core.Configuration;
using Akka;
using Akka.Actor;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ActorStack.Cluster.Nodes;

/// <summary>
/// Starts the node once its actor system is up. Akka's coordinated shutdown stops it, whether the node leaves or is downed.
/// </summary>
internal sealed class NodeHost(IServiceProvider services, StackSettings all, ServerSettings settings, ILogger<CrawlServer> logger)
    : IHostedService
{
    public ServerNode Node { get => field ?? throw new InvalidOperationException("The node has not started."); private set; }

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        var system = services.GetRequiredService<ActorSystem>();
        Node = await ServerNode.StartAsync(system, all, settings, services.GetRequiredService<ServerSetup>(), logger, cancellationToken);

        // After the shards have been handed over, and while the store's actors still run.
        CoordinatedShutdown.Get(system).AddTask(CoordinatedShutdown.PhaseBeforeActorSystemTerminate, "stop-node", async () =>
        {
            await Node.StopAsync();
            return Done.Instance;
        });
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
