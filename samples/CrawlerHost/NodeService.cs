using ActorStack.Cluster;
using ActorStack.Core.Configuration;
using ActorStack.Security.ContentPolicies;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace CrawlerHost;

internal sealed record NodeOrder(string ConfigFile);

/// <summary>
/// Runs a crawl server with this application's handler and policy. The file's section <c>actorstack.server</c> can make it a cluster node.
/// </summary>
internal sealed partial class NodeService(
    NodeOrder order, ApiLinkHandler handler, IEnumerable<IContentPolicy> policies, IHostApplicationLifetime host,
    ILogger<NodeService> logger) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var setup = new ServerSetup
        {
            PageHandler = handler,
            ContentPolicies = [.. policies],
            Logging = logging => logging.AddSimpleConsole().SetMinimumLevel(LogLevel.Warning),
        };
        var settings = StackSettings.Default.WithFile(order.ConfigFile).WithEnvironment();
        await using var server = await CrawlServer.StartAsync(settings, setup, stoppingToken);
        LogStarted(server.Url, server.TokenFile);
        await server.Stopped.WaitAsync(stoppingToken);

        // The cluster has downed this node. Whatever supervises the process starts it again.
        Environment.ExitCode = 1;
        host.StopApplication();
    }

    [LoggerMessage(LogLevel.Information, "Serving at {Url} with the token in {TokenFile}")]
    private partial void LogStarted(string url, string tokenFile);
}
