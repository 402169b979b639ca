using System.CommandLine;
using ActorStack.Cli.Shell;
using ActorStack.Core.Configuration;
using ActorStack.Pages.Workers;

namespace ActorStack.Cli.Commands;

/// <summary>The hidden command by which this program is its own rendering worker.</summary>
internal static class RenderWorkerCommand
{
    private const string Name = "render-worker";

    /// <summary>The words that start this same program as a worker, whether it runs by itself or under <c>dotnet</c>.</summary>
    private static string[] Words => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, Environment.GetCommandLineArgs()[0], Name]
        : [Environment.ProcessPath!, Name];

    public static Command Create()
    {
        var command = new Command(Name, "Paints pages for the process that started it.") { Hidden = true };
        command.SetAction(async (_, interrupted) =>
        {
            await RenderWorker.RunAsync().WaitAsync(interrupted);
            return ExitCode.Done;
        });
        return command;
    }

    /// <summary>Settings with which pages run in workers, unless the operator has switched those off or named another command.</summary>
    public static StackSettings WithWorkers(StackSettings settings) =>
        settings.Section("render.workers").List("command").Count > 0 ? settings : settings.With("render.workers.command", Words);
}
