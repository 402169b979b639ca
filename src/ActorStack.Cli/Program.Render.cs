using System.CommandLine;
using ActorStack.Cli.Commands;

namespace ActorStack.Cli;

internal static partial class Program
{
    static partial void AddRenderCommands(RootCommand root)
    {
        root.Subcommands.Add(RenderCommand.Create());
        root.Subcommands.Add(RenderWorkerCommand.Create());
    }
}
