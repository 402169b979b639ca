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
        new StackCommand("why", "Say what became of a URL, and which rule decided.", "actorstack why docs https://example.org/blog/", Run)
        {
            Folder, Url,
        };

    private static Task<int> Run(CommandContext context)
    {
        var text = context.Parsed.GetRequiredValue(Url);
        var url = NetworkFlags.ParseUrl(text);
        using var crawl = CrawlFolder.Open(context.Parsed.GetRequiredValue(Folder));
        var result = crawl.Find(url)
            ?? (WebUrl.TryParse(text) is null ? crawl.Find(url.WithScheme("http")) : null)
            ?? crawl.Results.Where("u.request IS NOT NULL AND u.url = ?", 0, url.WithoutFragment().Href).FirstOrDefault()
            ?? throw new ActorStackException(
                $"The crawl never found {url}: it is no seed, and no page that was read links to it." +
                (Respellings(url).Select(crawl.Find).FirstOrDefault(found => found is not null) is { } near ? $" It has {near.Url}" : ""));

        CommandContext.Print(result.Url);
        Print("outcome", Codes.Of(result.Outcome));
        Print("reason", result.Reason is null ? null : $"{result.Reason}: {result.Detail}");
        Print("method", result.Method == "GET" ? null : result.Method);
        Print("status", result.Status?.ToString(CultureInfo.InvariantCulture));
        Print("redirect", result.RedirectsTo);
        Print("content", result.Size is not { } size ? null : $"{result.ContentType ?? "no type"}, {Quantity.FormatBytes(size)}");
        Print("truncated", result.Truncated);
        Print("title", result.Title);
        Print("robots", result.Robots);
        Print("asked at", result.FetchedAt?.ToString("u", CultureInfo.InvariantCulture));
        Print("record", result.Record is not { } record ? null : $"archive/{record.Path} at byte {record.Offset}");
        Print("picture", $"{result.Screenshot} {result.ScreenshotNote}".Trim() is { Length: > 0 } picture ? picture : null);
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

    /// <summary>The URLs that people take for the same one: with or without a last slash, TLS and www.</summary>
    private static IEnumerable<WebUrl> Respellings(WebUrl url) =>
        from scheme in (string[])["https", "http"]
        from host in (string[])[url.Host, url.Host.StartsWith("www.", StringComparison.Ordinal) ? url.Host[4..] : "www." + url.Host]
        from path in (string[])[url.Path, url.Path.EndsWith('/') ? url.Path.TrimEnd('/') : url.Path + "/"]
        select url.WithScheme(scheme).WithHost(host).WithPath(path);

    private static void Print(string name, string? value)
    {
        if (value is not null)
        {
            CommandContext.Print($"  {name,-10} {value}");
        }
    }
}
