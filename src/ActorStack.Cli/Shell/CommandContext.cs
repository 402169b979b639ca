using System.CommandLine;
using System.CommandLine.Parsing;
using ActorStack.Core.Configuration;
using ActorStack.Core.Text;

namespace ActorStack.Cli.Shell;

/// <summary>What a running command has: its arguments, its settings, the Ctrl-C signal and the way to talk to the user.</summary>
internal sealed class CommandContext(ParseResult parsed, CancellationToken interrupted)
{
    public ParseResult Parsed => parsed;

    public CancellationToken Interrupted => interrupted;

    public StackSettings Settings { get; } = ReadSettings(parsed);

    public bool Quiet { get; } = parsed.GetValue(CommonFlags.Quiet);

    public bool Verbose { get; } = parsed.GetValue(CommonFlags.Verbose);

    /// <summary>Writes one line to standard error, even when asked to be quiet.</summary>
    public static void Warn(string line) => Console.Error.WriteLine(TerminalText.Clean(line));

    /// <summary>Writes one line of data to standard output.</summary>
    public static void Print(string line) => Console.Out.WriteLine(TerminalText.Clean(line));

    /// <summary>Writes one line of progress to standard error.</summary>
    public void Say(string line)
    {
        if (!Quiet)
        {
            Warn(line);
        }
    }

    private static StackSettings ReadSettings(ParseResult parsed)
    {
        var settings = StackSettings.Default;
        if (parsed.GetValue(CommonFlags.Config) is { } file)
        {
            settings = settings.WithFile(file);
        }

        settings = settings.WithEnvironment();
        for (var command = parsed.CommandResult; command is not null; command = command.Parent as CommandResult)
        {
            settings = command.Command.Options.OfType<ISettingFlag>().Aggregate(settings, (current, flag) => flag.Apply(current, parsed));
        }

        return settings;
    }
}
