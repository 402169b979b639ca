using System.CommandLine;
using ActorStack.Cli.Commands;

namespace ActorStack.Cli;

internal static partial class Program
{
    static partial void AddCrawlCommands(RootCommand root)
    {
        root.Subcommands.Add(CrawlCommand.Create());
        root.Subcommands.Add(StatusCommand.Create());
        root.Subcommands.Add(WhyCommand.Create());
        root.Subcommands.Add(ServeCommand.Create());
        root.Subcommands.Add(ClusterCommand.Create());
    }
}
