using System.CommandLine;
using ActorStack.Cli.Shell;
using ActorStack.Cluster;
using ActorStack.Core;

namespace ActorStack.Cli.Commands;

internal static class ServeCommand
{
    public static Command Create()
    {
        var command = new StackCommand(
            "serve", "Run a crawl server with an API and a dashboard, alone or in a cluster.",
            "actorstack serve --data server --listen 127.0.0.1:8700", RunAsync)
        {
            SettingFlag.Value("--data", "DIR", "server.data", "This node's own folder."),
            SettingFlag.Value("--listen", "HOST:PORT", "server.listen", "Where the API listens. Default: 127.0.0.1:8700."),
            SettingFlag.Value("--tls-cert", "FILE", "server.tls-certificate", "A PEM certificate chain, to serve HTTPS."),
            SettingFlag.Value("--tls-key", "FILE", "server.tls-key", "Its PEM key."),
            SettingFlag.Value("--cluster", "HOST:PORT", "server.cluster.address", "Be a node of a cluster, reached at this address."),
            SettingFlag.CommaList("--join", "HOST:PORT,...", "server.cluster.join", "Nodes to join, in the same order on every node."),
            SettingFlag.Value("--secrets", "DIR", "server.cluster.secrets", "The folder from `actorstack cluster init`."),
            SettingFlag.Value("--store", "URL", "server.store", "A postgres:// URL. Default: SQLite in the data folder."),
            SettingFlag.Value("--archive", "DIR", "server.archive", "Where WARC files and pictures go. A cluster's nodes share it."),
            SettingFlag.CommaList("--roles", "crawl,render", "server.roles", "What this node does. Default: both."),
            SettingFlag.Switch("--track-leaks", "leaks.track", "on", "Keep track of who holds what, for `actorstack leaks`."),
            RenderWorkerCommand.InProcess,
        };
        NetworkFlags.AddSettingsTo(command);
        return command;
    }

    private static async Task<int> RunAsync(CommandContext context)
    {
        await using var server = await CrawlServer.StartAsync(
            context.Settings, new ServerSetup { Logging = logging => ServerLog.AddTo(logging, context) }, context.Interrupted);
        context.Say($"The dashboard is at {server.Url}/ and the API at {server.Url}/api/. The token is in {server.TokenFile}");
        await server.Stopped.WaitAsync(context.Interrupted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return context.Interrupted.IsCancellationRequested
            ? ExitCode.Done
            : throw new ActorStackException("This node has been put out of its cluster. Start it again, and it joins as a new one.");
    }
}
