using System.CommandLine;
using ActorStack.Cli.Shell;
using ActorStack.Core.Configuration;
using ActorStack.Pages.Workers;

namespace ActorStack.Cli.Commands;

/// <summary>The hidden command by which this program is its own rendering worker.</summary>
internal static class RenderWorkerCommand
{
    private const string Verb = "render-worker";

    /// <summary>A command with this flag runs its pages in workers unless the flag is given.</summary>
    public static Option InProcess { get; } = new WorkerFlag("--in-process", meansWorkers: false)
    {
        Arity = ArgumentArity.Zero,
        Description = "Paint and script pages in this process, not in workers. It is lighter, but a page that crashes ends it.",
    };

    public static Option Isolate { get; } = new WorkerFlag("--isolate", meansWorkers: true)
    {
        Arity = ArgumentArity.Zero,
        Description = "Run pages in worker processes, so that one which hangs or crashes costs only itself.",
    };

    /// <summary>The words that start this same program as a worker, whether it runs by itself or under <c>dotnet</c>.</summary>
    private static string[] Words => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, Environment.GetCommandLineArgs()[0], Verb]
        : [Environment.ProcessPath!, Verb];

    public static Command Create()
    {
        var command = new Command(Verb, "Paints pages for the process that started it.") { Hidden = true };
        command.SetAction(async (_, interrupted) =>
        {
            await RenderWorker.RunAsync().WaitAsync(interrupted);
            return ExitCode.Done;
        });
        return command;
    }

    /// <summary>Where it asks for workers, a command in the operator's settings goes before this program.</summary>
    private sealed class WorkerFlag(string name, bool meansWorkers) : Option<bool>(name), ISettingFlag
    {
        private const string Key = "render.workers.command";

        public StackSettings Apply(StackSettings settings, ParseResult parsed) => (parsed.GetValue(this), meansWorkers) switch
        {
            (true, false) => settings.With(Key, [], Name),
            (false, true) => settings,
            _ => settings.Section("render.workers").List("command").Count > 0 ? settings : settings.With(Key, Words, Name),
        };
    }
}
