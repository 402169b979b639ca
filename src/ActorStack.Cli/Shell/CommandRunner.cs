using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Runtime.InteropServices;
using ActorStack.Core;
using ActorStack.Core.Configuration;

namespace ActorStack.Cli.Shell;

/// <summary>Runs the command that was asked for, and turns signals and expected failures into a message and an exit code.</summary>
internal static class CommandRunner
{
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    public static async Task<int> RunAsync(RootCommand root, string[] args)
    {
        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction)
        {
            return ReportWrongUsage(parsed);
        }

        using var interrupted = new CancellationTokenSource();
        using var onInterrupt = CancelOn(PosixSignal.SIGINT, interrupted);
        using var onTerminate = CancelOn(PosixSignal.SIGTERM, interrupted);

        // A file-size limit then fails the write like a full disk, instead of ending the process.
        using var onFileTooLarge = OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create(FileTooLarge, context => context.Cancel = true);
        try
        {
            var invocation = new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null };
            var exitCode = await parsed.InvokeAsync(invocation, interrupted.Token);
            if (parsed.Action is HelpAction && FirstExample(parsed.CommandResult.Command) is { } example)
            {
                Console.Out.WriteLine($"Example:\n  {example}");
            }

            return exitCode;
        }
        catch (OperationCanceledException) when (interrupted.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
        catch (Exception e) when (e is ActorStackException or IOException or UnauthorizedAccessException)
        {
            CommandContext.Warn($"actorstack: {e.Message}");
            return e is UsageException or SettingsException ? ExitCode.WrongUsage : ExitCode.Failed;
        }
    }

    private static string? FirstExample(Command command) =>
        (command as StackCommand)?.Example ?? command.Subcommands.Select(FirstExample).FirstOrDefault();

    // The first signal asks for a clean stop. A second is left to end the process, which every store survives.
    private static PosixSignalRegistration CancelOn(PosixSignal signal, CancellationTokenSource interrupted) =>
        PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = !interrupted.IsCancellationRequested;
            _ = interrupted.CancelAsync();
        });

    private static int ReportWrongUsage(ParseResult parsed)
    {
        foreach (var error in parsed.Errors)
        {
            CommandContext.Warn($"actorstack: {error.Message.ReplaceLineEndings(" ").Replace("\t", "", StringComparison.Ordinal)}");
        }

        if (parsed.CommandResult.Command.Subcommands.Where(command => !command.Hidden).Select(command => command.Name).ToList() is [_, ..] names)
        {
            CommandContext.Warn($"The commands are: {string.Join(", ", names)}.");
        }

        var words = new Stack<string>(["--help"]);
        for (Command? command = parsed.CommandResult.Command; command is not null; command = command.Parents.FirstOrDefault() as Command)
        {
            words.Push(command.Name);
        }

        CommandContext.Warn($"See {string.Join(' ', words)}");
        return ExitCode.WrongUsage;
    }
}
