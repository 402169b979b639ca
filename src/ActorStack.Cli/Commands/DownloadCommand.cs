using System.CommandLine;
using ActorStack.Cli.Shell;
using ActorStack.Core;
using ActorStack.Core.Text;
using ActorStack.Net.Channels;
using ActorStack.Net.Downloads;
using ActorStack.Security.Loads;
using Spectre.Console;

namespace ActorStack.Cli.Commands;

/// <summary><c>actorstack download</c>: a file by ranges, which the same command resumes.</summary>
internal static class DownloadCommand
{
    private static readonly Argument<string> Url = new("URL") { Description = "What to download." };
    private static readonly Option<string> Out = new("--out")
    {
        Required = true,
        HelpName = "FILE",
        Description = "The file. If it is there, it is resumed.",
    };
    private static readonly Option<string> ChunkSize = new("--chunk-size")
    {
        HelpName = "N",
        Description = "Bytes to ask for at a time, such as 65536 or 4MiB.",
    };
    private static readonly Option<string> Interval = new("--interval")
    {
        HelpName = "SECONDS",
        Description = "The pause between chunks. With 0, or neither flag, all that is missing is asked for at once.",
    };

    public static Command Create()
    {
        var command = new StackCommand(
            "download",
            "Download a file, and resume it after a break.",
            "actorstack download https://example.org/big.iso --out big.iso",
            RunAsync)
        {
            Url, Out, ChunkSize, Interval,
        };
        NetworkFlags.AddTo(command);
        return command;
    }

    private static async Task<int> RunAsync(CommandContext context)
    {
        var (url, path, options) =
            (NetworkFlags.ParseUrl(context.Parsed.GetValue(Url)!), context.Parsed.GetValue(Out)!, ReadPacing(context.Parsed));
        await using var stack = await NetworkFlags.StartStackAsync(context, [url]);
        var callbacks = context.Verbose ? new LoadCallbacks { Explain = NetworkFlags.Explain } : null;
        var download = stack.NewDownload(new LoadRequest(url) { Info = LoadInfo.ForOperator(), Callbacks = callbacks }, path, options);
        var running = download.RunAsync(context.Interrupted);
        var hasBar = !context.Quiet && !context.Verbose && !Console.IsErrorRedirected;
        await (hasBar ? ShowBarAsync(download, running) : ShowLinesAsync(context, download, running));
        if (await running is not { } failure)
        {
            context.Say($"Saved {path}: {Quantity.FormatBytes(download.CurrentSize ?? 0)}.");
            return ExitCode.Done;
        }

        var advice = download.CurrentSize > 0 ? $"{path} has {Describe(download)}; the same command resumes it." : "";
        if (context.Interrupted.IsCancellationRequested)
        {
            context.Say($"Stopped. {advice}".TrimEnd());
            return ExitCode.Interrupted;
        }

        throw new ActorStackException($"{download.Name}: {failure} {advice}".TrimEnd());
    }

    private static DownloadOptions ReadPacing(ParseResult parsed)
    {
        var (size, interval) = (parsed.GetValue(ChunkSize), parsed.GetValue(Interval));
        var bytes = size is null ? 0 : Quantity.ParseBytes(size);
        if (bytes is not < 1e15)
        {
            throw new UsageException($"--chunk-size takes a size such as 65536 or 4MiB, not \"{size}\".");
        }

        // A chunk size without an interval gets the default one, which a negative time asks for.
        var seconds = interval is not null ? Quantity.ParseSeconds(interval) : size is null ? 0 : -1;
        return seconds is <= 30 * 86400
            ? new DownloadOptions { ChunkSize = (long)bytes, Interval = TimeSpan.FromSeconds(Math.Max(seconds.Value, -1)) }
            : throw new UsageException($"--interval takes a time of up to 30 days, such as 2 or 500ms, not \"{interval}\".");
    }

    private static string Describe(IncrementalDownload download) =>
        Quantity.FormatBytes(download.CurrentSize ?? 0) + (download.TotalSize is { } total ? $" of {Quantity.FormatBytes(total)}" : "");

    private static async Task ShowLinesAsync(CommandContext context, IncrementalDownload download, Task running)
    {
        while (await Task.WhenAny(running, Task.Delay(TimeSpan.FromSeconds(5))) != running)
        {
            context.Say(Describe(download));
        }
    }

    private static Task ShowBarAsync(IncrementalDownload download, Task running) =>
        AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes })
            .Progress()
            .Columns(
                new ProgressBarColumn(),
                new PercentageColumn(),
                new DownloadedColumn(),
                new TransferSpeedColumn(),
                new RemainingTimeColumn())
            .StartAsync(async progress =>
            {
                ProgressTask? bar = null;
                for (var isOver = false; !isOver;)
                {
                    isOver = await Task.WhenAny(running, Task.Delay(100)) == running;
                    if (download.CurrentSize is { } size)
                    {
                        bar ??= progress.AddTask("download");
                        (bar.IsIndeterminate, bar.MaxValue, bar.Value) =
                            (download.TotalSize is null, Math.Max(download.TotalSize ?? size + 1, 1), size);
                    }
                }
            });
}
