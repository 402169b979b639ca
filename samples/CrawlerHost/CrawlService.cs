using ActorStack.Core;
using ActorStack.Crawler;
using ActorStack.Crawler.Results;
using ActorStack.Net;
using ActorStack.Web.Urls;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace CrawlerHost;

internal sealed record CrawlOrder(WebUrl Seed, string Folder);

/// <summary>Runs one crawl and then stops the host. Ctrl-C stops the crawl cleanly, and the same arguments resume it.</summary>
internal sealed partial class CrawlService(
    NetworkStack stack, CrawlOrder order, ApiLinkHandler handler, IHostApplicationLifetime host, ILogger<CrawlService> logger)
    : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            var request = new CrawlRequest(order.Folder) { Seeds = [new Seed(order.Seed, MayBePrivate: true)], PageHandler = handler };
            await foreach (var result in stack.CrawlAsync(request, stoppingToken))
            {
                var answer = result.Reason ?? $"{result.Status}";
                LogResult(result.Outcome, result.Url, answer);
            }

            using var crawl = CrawlFolder.Open(order.Folder);
            var totals = crawl.Totals;
            LogEnd(totals.Fetched, order.Folder);
            Environment.ExitCode = totals.SeedsLoaded > 0 ? 0 : 1;
        }
        catch (ActorStackException e)
        {
            LogFailure(e.Message);
            Environment.ExitCode = 1;
        }

        host.StopApplication();
    }

    [LoggerMessage(LogLevel.Information, "{Outcome} {Url} ({Answer})")]
    private partial void LogResult(Outcome outcome, string url, string answer);

    [LoggerMessage(LogLevel.Information, "Fetched {Count} URLs. The results are in {Folder}")]
    private partial void LogEnd(long count, string folder);

    [LoggerMessage(LogLevel.Error, "{Cause}")]
    private partial void LogFailure(string cause);
}
