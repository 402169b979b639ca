using System.CommandLine;
using System.Globalization;
using ActorStack.Cli.Shell;
using ActorStack.Core.Text;
using ActorStack.Crawler.Jobs;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Store;

namespace ActorStack.Cli.Commands;

internal static class StatusCommand
{
    private static readonly Argument<string> Folder = new("DIR") { Description = "A crawl folder. The crawl may be running." };

    public static Command Create() =>
        new StackCommand("status", "Say how far a crawl is, and which rules left URLs out.", "actorstack status docs", Run) { Folder };

    private static Task<int> Run(CommandContext context)
    {
        using var crawl = CrawlFolder.Open(context.Parsed.GetRequiredValue(Folder));
        var (results, totals) = (crawl.Results, crawl.Totals);
        var state = results.Job.State == JobState.Finished ? "finished"
            : FolderLock.IsHeld(crawl.Paths) ? "running"
            : "stopped; the same crawl command resumes it";
        var files = results.ArchiveFiles();
        Print("state", state);
        if (results.Job.Problem is { } problem)
        {
            Print("problem", problem);
        }

        Print("started", results.Job.CreatedAt.ToString("u", CultureInfo.InvariantCulture));
        Print("received", Quantity.FormatBytes(totals.BytesReceived));
        Print("archive", $"{Quantity.FormatBytes(files.Sum(file => file.Length))} in {Quantity.FormatCount(files.Count, "WARC file")}");
        if (totals.PagesToOpen > 0)
        {
            Print("to open", $"{Quantity.FormatCount(totals.PagesToOpen, "page")}, for pictures or scripts");
        }

        var reasons = results.CountByReason().ToLookup(count => count.Outcome);
        long[] counts = [totals.Queued, totals.Fetched, totals.Unchanged, totals.Failed, totals.Blocked, totals.Skipped];
        foreach (var (outcome, count) in Enum.GetValues<Outcome>().Zip(counts))
        {
            var why = string.Join(", ", reasons[outcome].Select(reason => $"{reason.Reason} {reason.Count}"));
            Print(Codes.Of(outcome), why.Length == 0 ? $"{count}" : $"{count} ({why})");
        }

        return Task.FromResult(ExitCode.Done);
    }

    private static void Print(string name, string value) => CommandContext.Print($"{name,-10} {value}");
}
