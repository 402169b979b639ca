using System.CommandLine;
using ActorStack.Cli.Commands;

namespace ActorStack.Cli;

internal static partial class Program
{
    static partial void AddResultCommands(RootCommand root)
    {
        root.Add(ExportCommand.Create());
        root.Add(DiffCommand.Create());
        root.Add(ZipCommand.Create());
    }
}
