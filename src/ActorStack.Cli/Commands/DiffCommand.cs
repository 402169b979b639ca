using System.CommandLine;
using System.Text.Json.Nodes;
using ActorStack.Cli.Shell;
using ActorStack.Core.Text;
using ActorStack.Crawler.Diffs;
using ActorStack.Crawler.Results;

namespace ActorStack.Cli.Commands;

internal static class DiffCommand
{
    private static readonly Argument<string> Older = new("OLD") { Description = "The earlier crawl folder." };
    private static readonly Argument<string> Newer = new("NEW") { Description = "The later crawl folder." };
    private static readonly Option<bool> All = new("--all") { Description = "Compare images, style sheets and other requisites too." };
    private static readonly Option<bool> Json = new("--json") { Description = "Write a JSON object on each line." };

    public static Command Create()
    {
        const string Description = "List the pages that were added, changed or removed between two crawls.";
        return new StackCommand("diff", Description, "actorstack diff monday tuesday", RunAsync) { Older, Newer, All, Json };
    }

    private static async Task<int> RunAsync(CommandContext context)
    {
        using var older = CrawlFolder.Open(context.Parsed.GetRequiredValue(Older));
        using var newer = CrawlFolder.Open(context.Parsed.GetRequiredValue(Newer));
        var counts = Enum.GetValues<ChangeKind>().ToDictionary(kind => kind, _ => 0L);
        await foreach (var change in CrawlDiff.CompareAsync(older, newer, context.Parsed.GetValue(All), context.Interrupted))
        {
            var (kind, url, note) = (change.Kind, change.Url, change.Note);
            counts[kind]++;
            CommandContext.Print(context.Parsed.GetValue(Json)
                ? new JsonObject { ["change"] = Codes.Of(kind), ["url"] = url, ["note"] = note }.ToJsonString()
                : $"{Codes.Of(kind),-9} {url}{(note is null ? "" : $"  ({note})")}");
        }

        var shown = counts.Where(count => count.Key != ChangeKind.Unchecked || count.Value > 0);
        context.Say(string.Join(", ", shown.Select(count => $"{count.Value:N0} {Codes.Of(count.Key)}")));
        return ExitCode.Done;
    }
}
