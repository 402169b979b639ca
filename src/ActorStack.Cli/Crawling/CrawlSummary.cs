using ActorStack.Cli.Shell;
using ActorStack.Core.Text;
using ActorStack.Crawler.Results;

namespace ActorStack.Cli.Crawling;

/// <summary>The last words of a crawl, and its exit code.</summary>
internal static class CrawlSummary
{
    private const int MostSeedsNamed = 10;

    public static async Task<int> CloseAsync(CommandContext context, string folder, CrawlProgress progress, Func<Task<CrawlTotals>> crawl)
    {
        CrawlTotals totals;
        try
        {
            totals = await crawl();
        }
        catch (OperationCanceledException) when (context.Interrupted.IsCancellationRequested)
        {
            progress.Clear();
            context.Say($"Interrupted after {Quantity.FormatTime(progress.Elapsed)}. The same command resumes the crawl.");
            throw;
        }
        finally
        {
            progress.Clear();
        }

        context.Say($"Done in {Quantity.FormatTime(progress.Elapsed)}: {CrawlProgress.Describe(totals)}.");
        if (totals.SeedsLoaded == 0)
        {
            ExplainSeeds(folder);
            return ExitCode.Failed;
        }

        context.Say($"The results are in {folder}. Open {Path.Combine(folder, "report.html")}, or run `actorstack export {folder} --format jsonl`.");
        return ExitCode.Done;
    }

    private static void ExplainSeeds(string folder)
    {
        CommandContext.Warn("actorstack: No seed could be loaded.");
        using var crawl = CrawlFolder.Open(folder);
        foreach (var seed in crawl.Results.Where("u.kind = 'seed'").Take(MostSeedsNamed))
        {
            var answer = seed.RedirectsTo is null ? $"The server answered {seed.Status}." : $"It redirects to {seed.RedirectsTo}";
            CommandContext.Warn($"  {seed.Url}: {(seed.Reason is null ? answer : $"{seed.Reason}: {seed.Detail}")}");
        }
    }
}
