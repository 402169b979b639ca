using System.CommandLine;
using ActorStack.Archives.IO;
using ActorStack.Cli.Shell;
using ActorStack.Core;
using ActorStack.Core.Text;
using ActorStack.Crawler.Exports;
using ActorStack.Crawler.Exports.Markdown;
using ActorStack.Crawler.Reports;
using ActorStack.Crawler.Results;

namespace ActorStack.Cli.Commands;

internal static class ExportCommand
{
    private static readonly Argument<string> Folder = new("DIR") { Description = "A crawl folder." };

    private static readonly Option<string> Format =
        new Option<string>("--format") { Description = "What to write. By default csv or wacz if --out ends so, and otherwise jsonl." }
            .AcceptOnlyFromAmong("jsonl", "csv", "markdown", "wacz", "report");

    private static readonly Option<string> Out = new("--out")
    {
        Description = "Where to write. By default jsonl and csv go to standard output, and the others into DIR.",
        HelpName = "PATH",
    };

    private static readonly Option<bool> Text = new("--text") { Description = "jsonl, wacz: add each page's main text." };
    private static readonly Option<bool> Links = new("--links") { Description = "jsonl: add the URLs that each page links to or embeds." };
    private static readonly Option<bool> OnlyNew =
        new("--only-new") { Description = "wacz of a recrawl: leave out what the earlier crawl holds." };

    public static Command Create()
    {
        const string Description = "Write a crawl's results in a format that other tools read.";
        return new StackCommand("export", Description, "actorstack export site --format wacz --out site.wacz", RunAsync)
        {
            Folder, Format, Out, Text, Links, OnlyNew,
        };
    }

    private static async Task<int> RunAsync(CommandContext context)
    {
        var (parsed, cancellation) = (context.Parsed, context.Interrupted);
        var path = parsed.GetValue(Out);
        var format = parsed.GetValue(Format)
            ?? Path.GetExtension(path)?.ToLowerInvariant() switch { ".csv" => "csv", ".wacz" => "wacz", _ => "jsonl" };
        var options =
            new ExportOptions { Text = parsed.GetValue(Text), Links = parsed.GetValue(Links), OnlyNew = parsed.GetValue(OnlyNew) };
        var misplaced = options.Text && format is not ("jsonl" or "wacz") ? Text
            : options.Links && format != "jsonl" ? Links
            : options.OnlyNew && format != "wacz" ? OnlyNew
            : path is not null && format == "report" ? Out
            : (Option?)null;
        if (misplaced is not null || path is "")
        {
            throw new UsageException(misplaced is null ? "--out needs a path." : $"{misplaced.Name} does not apply to --format {format}.");
        }

        if (format is "markdown" or "wacz" && path is not null && IsDevice(path))
        {
            throw new UsageException($"--format {format} cannot go to standard output, a pipe or a device.");
        }

        using var crawl = CrawlFolder.Open(parsed.GetRequiredValue(Folder));
        var (results, paths) = (crawl.Results, crawl.Paths);
        if (path is not null && IsPartOf(paths, Path.GetFullPath(path)))
        {
            throw new UsageException($"{path} is part of the crawl itself.");
        }

        if ((format is "markdown" or "wacz" || options.Text) && results.ArchiveFiles().Count == 0)
        {
            throw new ActorStackException(
                $"{paths.Folder} has no archived content: nothing was fetched over HTTP, or the crawl ran with --no-archive.");
        }

        switch (format)
        {
            case "report":
                ReportWriter.Write(results, paths);
                context.Say($"Wrote {paths.Report}");
                break;
            case "markdown":
                path ??= Path.Join(paths.Folder, "markdown");
                var files = await MarkdownExport.WriteAsync(results, paths, path, cancellation);
                context.Say($"Wrote {Quantity.FormatCount(files, "page")} to {path}");
                break;
            case "wacz":
                path ??= Path.Join(paths.Folder, "crawl.wacz");
                var pages = await new WaczExport(results, paths, options, cancellation).WriteAsync(path, TimeProvider.System.GetUtcNow());
                context.Say($"Wrote {Quantity.FormatCount(pages, "page")} to {path}");
                break;
            default:
                await WriteRowsAsync(context, path, output => format == "csv"
                    ? CsvExport.WriteAsync(results, output, cancellation)
                    : JsonLinesExport.WriteAsync(results, paths, output, options, cancellation));
                break;
        }

        return ExitCode.Done;
    }

    private static bool IsPartOf(CrawlPaths crawl, string path) =>
        path.StartsWith(crawl.Database, StringComparison.Ordinal) || (File.Exists(path) && Path.GetDirectoryName(path) == crawl.Archive);

    private static bool IsDevice(string path) =>
        path == "-" || (path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal));

    private static async Task WriteRowsAsync(CommandContext context, string? path, Func<Stream, Task<long>> write)
    {
        // A device or a pipe is written to, never replaced.
        if (path is null || IsDevice(path))
        {
            await using var output = path is null or "-" or "/dev/stdout" ? Console.OpenStandardOutput() : File.Create(path);
            await write(output);
            return;
        }

        using var file = new PendingFile(path);
        var count = await write(file.Stream);
        file.Commit();
        context.Say($"Wrote {Quantity.FormatCount(count, "row")} to {path}");
    }
}
