using ActorStack.Cluster.Api;
using ActorStack.Cluster.Nodes;
using ActorStack.Cluster.Secrets;
using ActorStack.Core;
using ActorStack.Core.Configuration;
using ActorStack.Crawler;
using ActorStack.Crawler.Jobs;
using ActorStack.Crawler.Results;
using ActorStack.Net;
using Akka.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ActorStack.Cluster;

/// <summary>
/// A crawl server with its HTTP API and dashboard: alone, or as one node of a cluster. The settings' section <c>server</c> says which.
/// </summary>
public sealed class CrawlServer : IAsyncDisposable
{
    private readonly WebApplication _app;
    private readonly IDisposable _folderLock;

    private CrawlServer(WebApplication app, IDisposable folderLock, string tokenFile) =>
        (_app, _folderLock, TokenFile) = (app, folderLock, tokenFile);

    /// <summary>Where the API and the dashboard listen, such as <c>http://127.0.0.1:8700</c>.</summary>
    public string Url => _app.Urls.First();

    /// <summary>The file with the token that the API asks for.</summary>
    public string TokenFile { get; }

    /// <summary>The node's network stack.</summary>
    public NetworkStack Stack => Node.Stack;

    /// <summary>
    /// Completes when the node has left its cluster, or has been put out of it. It then does no more work; start a new one.
    /// </summary>
    public Task Stopped => Stack.System.WhenTerminated;

    internal ServerNode Node => _app.Services.GetRequiredService<NodeHost>().Node;

    /// <summary>Starts a server, which takes up the jobs that were running in its store.</summary>
    /// <param name="settings">The settings, with at least <c>server.data</c>.</param>
    /// <param name="setup">What the application adds.</param>
    /// <param name="cancellation">Gives up the start.</param>
    /// <exception cref="ActorStackException">A setting is wrong, a port or the folder is in use, or the store cannot be opened.</exception>
    public static async Task<CrawlServer> StartAsync(
        StackSettings settings, ServerSetup? setup = null, CancellationToken cancellation = default)
    {
        var own = new ServerSettings(settings);
        CrawlSettings.Read(settings);
        if (settings.Section("profile").OptionalText("folder") is null)
        {
            settings = settings.With("profile.folder", Path.Combine(own.Data, "profile"));
        }

        var folderLock = FolderLock.Take(new CrawlPaths(own.Data));
        WebApplication? app = null;
        try
        {
            var tokenFile = Path.GetFullPath(Path.Combine(own.Secrets ?? own.Data, SecretFile.TokenName));
            if (own.Secrets is null && !File.Exists(tokenFile))
            {
                SecretFile.CreateToken(tokenFile);
            }

            app = Build(settings, own, setup ?? new ServerSetup());
            WebApi.Map(app, SecretFile.ReadToken(tokenFile));
            await app.StartAsync(cancellation);
            return new CrawlServer(app, folderLock, tokenFile);
        }
        catch (Exception e)
        {
            await (app is null ? Task.CompletedTask : StopAsync(app).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            folderLock.Dispose();
            if (e.GetBaseException() is System.Net.Sockets.SocketException socket && e is not ActorStackException)
            {
                var forNodes = (own.ClusterBind ?? own.ClusterAddress) is { } address ? $" and {address}" : "";
                throw new ActorStackException($"Cannot listen on {own.Listen}{forNodes}: {socket.Message}.", e);
            }

            throw;
        }
    }

    /// <summary>
    /// Hands the node's hosts over, commits what it has fetched, and leaves the cluster. Its jobs go on elsewhere, or at the next start.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        await StopAsync(_app);
        _folderLock.Dispose();
    }

    private static async ValueTask StopAsync(WebApplication app)
    {
        await using (app)
        {
            await app.StopAsync();
        }
    }

    private static WebApplication Build(StackSettings settings, ServerSettings own, ServerSetup setup)
    {
        var secrets = own.ClusterAddress is null ? null : ClusterSecrets.Load(own.Secrets!);
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ApplicationName = typeof(CrawlServer).Assembly.GetName().Name });
        setup.Logging?.Invoke(builder.Logging);
        WebApi.AddTo(builder, own);
        builder.Services
            .AddAkka("actorstack", (akka, services) =>
            {
                akka.AddHocon(settings.AkkaConfig, HoconAddMode.Prepend).ConfigureLoggers(loggers =>
                {
                    // Once its loggers have stopped, Akka writes to standard output at this level.
                    var isVerbose = services.GetRequiredService<ILogger<CrawlServer>>().IsEnabled(LogLevel.Information);
                    loggers.LogLevel = isVerbose ? Akka.Event.LogLevel.InfoLevel : Akka.Event.LogLevel.WarningLevel;
                    loggers.ClearLoggers().AddLoggerFactory();
                });
                if (secrets is not null)
                {
                    akka.WithCrawlCluster(own, secrets);
                }
            })
            .AddSingleton(settings).AddSingleton(own).AddSingleton(setup).AddSingleton<NodeHost>()
            .AddHostedService(services => services.GetRequiredService<NodeHost>())
            .AddSingleton(services => services.GetRequiredService<NodeHost>().Node)
            .AddSingleton<IHostLifetime, OwnedLifetime>();
        return builder.Build();
    }

    /// <summary>Leaves the process's signals to whoever owns the server.</summary>
    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
