using System.CommandLine;
using ActorStack.Cli.Shell;

namespace ActorStack.Cli;

internal static partial class Program
{
    private static Task<int> Main(string[] args)
    {
        var root = new RootCommand("Loads web pages by a browser's rules, archives them and paints them.");
        CommonFlags.AddTo(root);
        AddCrawlCommands(root);
        AddNetworkCommands(root);
        AddRenderCommands(root);
        AddSecurityCommands(root);
        AddResultCommands(root);
        return CommandRunner.RunAsync(root, args);
    }

    static partial void AddCrawlCommands(RootCommand root);

    static partial void AddNetworkCommands(RootCommand root);

    static partial void AddRenderCommands(RootCommand root);

    static partial void AddSecurityCommands(RootCommand root);

    static partial void AddResultCommands(RootCommand root);
}
