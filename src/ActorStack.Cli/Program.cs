using System.CommandLine;
using ActorStack.Cli.Commands;
using ActorStack.Cli.Shell;

namespace ActorStack.Cli;

internal static class Program
{
    internal static RootCommand CreateRoot()
    {
        var root = new RootCommand("Loads web pages by a browser's rules, archives them and paints them.")
        {
            CrawlCommand.Create(),
            StatusCommand.Create(),
            WhyCommand.Create(),
            ExportCommand.Create(),
            DiffCommand.Create(),
            FetchCommand.Create(),
            DownloadCommand.Create(),
            RenderCommand.Create(),
            PermissionsCommand.Create(),
            CertsCommand.Create(),
            ZipCommand.Create(),
            ServeCommand.Create(),
            ClusterCommand.Create(),
            LeaksCommand.Create(),
            RenderWorkerCommand.Create(),
        };
        CommonFlags.AddTo(root);
        return root;
    }

    private static Task<int> Main(string[] args)
    {
        WarmUp.Begin(args);
        return CommandRunner.RunAsync(CreateRoot(), args);
    }
}
