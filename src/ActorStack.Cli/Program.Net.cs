using System.CommandLine;
using ActorStack.Cli.Commands;

namespace ActorStack.Cli;

internal static partial class Program
{
    static partial void AddNetworkCommands(RootCommand root)
    {
        root.Subcommands.Add(FetchCommand.Create());
        root.Subcommands.Add(DownloadCommand.Create());
        root.Subcommands.Add(LeaksCommand.Create());
    }
}
