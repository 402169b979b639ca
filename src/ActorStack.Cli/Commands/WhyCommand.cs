using System.CommandLine;
using System.Globalization;
using ActorStack.Cli.Shell;
using ActorStack.Core;
using ActorStack.Core.Text;
using ActorStack.Crawler.Results;
using ActorStack.Web.Urls;

namespace ActorStack.Cli.Commands;

internal static class WhyCommand
{
    private const int MostStepsShown = 20;

    private static readonly Argument<string> Folder = new("DIR") { Description = "A crawl folder." };
    private static readonly Argument<string> Url = new("URL") { Description = "The URL to ask about." };

    public static Command Create() =>
        new StackCommand("why", "Say what became of a URL, and which rule decided.", "actorstack why docs https://example.org/blog/", Run) { Folder, Url };

    private static Task<int> Run(CommandContext context)
    {
        var text = context.Parsed.GetRequiredValue(Url);
        var url = NetworkFlags.ParseUrl(text);
        using var crawl = CrawlFolder.Open(context.Parsed.GetRequiredValue(Folder));
        var result = crawl.Find(url)
            ?? (WebUrl.TryParse(text) is null ? crawl.Find(url.WithScheme("http")) : null)
            ?? throw new ActorStackException($"The crawl never found {url}: it is no seed, and no page that was read links to it.");

        CommandContext.Print(result.Url);
        Print("outcome", Codes.Of(result.Outcome));
        Print("reason", result.Reason is null ? null : $"{result.Reason}: {result.Detail}");
        Print("status", result.Status?.ToString(CultureInfo.InvariantCulture));
        Print("redirect", result.RedirectsTo);
        Print("content", result.Size is not { } size ? null : $"{result.ContentType ?? "no type"}, {Quantity.FormatBytes(size)}");
        Print("truncated", result.Truncated);
        Print("title", result.Title);
        Print("robots", result.Robots);
        Print("asked at", result.FetchedAt?.ToString("u", CultureInfo.InvariantCulture));
        Print("record", result.Record is not { } record ? null : $"archive/{record.Path} at byte {record.Offset}");
        Print("picture", result.Screenshot is null && result.ScreenshotNote is null ? null : $"{result.Screenshot} {result.ScreenshotNote}".Trim());
        foreach (var finding in crawl.FindingsOf(result))
        {
            Print(finding.Kind, $"{finding.Subject} ({finding.Rule}): {finding.Detail}");
        }

        Print("found as", $"{Codes.Of(result.Kind)}, at depth {result.Depth}");
        for (var steps = 0; steps < MostStepsShown && result?.Via is { } via; steps++, result = crawl.Results.Find(via))
        {
            Print("via", via);
        }

        return Task.FromResult(ExitCode.Done);
    }

    private static void Print(string name, string? value)
    {
        if (value is not null)
        {
            CommandContext.Print($"  {name,-10} {value}");
        }
    }
}
