using ActorStack.Core;
using ActorStack.Crawler.Jobs;
using ActorStack.Crawler.Results;
using ActorStack.Net;

namespace ActorStack.Crawler;

/// <summary>Crawls into a folder, which <see cref="CrawlFolder"/> then reads.</summary>
/// <example><code>var totals = await Crawl.RunAsync(new CrawlRequest("out") { Seeds = [new(WebUrl.Parse("https://example.org/"))] });</code></example>
public static class Crawl
{
    /// <summary>Runs a crawl to its end on a network stack of its own.</summary>
    /// <inheritdoc cref="RunAsync(NetworkStack, CrawlRequest, CancellationToken)"/>
    public static async Task<CrawlTotals> RunAsync(CrawlRequest request, CancellationToken cancellation = default)
    {
        await using var stack = await NetworkStack.StartAsync(request.Settings);
        return await RunAsync(stack, request, cancellation);
    }

    /// <summary>Runs a crawl to its end. Whatever stops it earlier, the same request later goes on where it stopped.</summary>
    /// <returns>The totals over all runs in that folder.</returns>
    /// <exception cref="ActorStackException">A setting is wrong, the folder is in use, or the disk is full.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled, and has stopped cleanly.</exception>
    public static Task<CrawlTotals> RunAsync(NetworkStack stack, CrawlRequest request, CancellationToken cancellation = default) =>
        Task.Run(() => FolderCrawl.RunAsync(stack, request, cancellation), cancellation);
}
