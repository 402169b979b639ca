using System.CommandLine;
using ActorStack.Cli.Commands;

namespace ActorStack.Cli;

internal static partial class Program
{
    static partial void AddSecurityCommands(RootCommand root)
    {
        root.Subcommands.Add(PermissionsCommand.Create());
        root.Subcommands.Add(CertsCommand.Create());
    }
}
