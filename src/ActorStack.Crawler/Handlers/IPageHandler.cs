namespace ActorStack.Crawler.Handlers;

/// <summary>An application's own step for each page of a crawl.</summary>
public interface IPageHandler
{
    /// <summary>
    /// Called for each seed and linked URL that answered with a 2xx status, whatever its type, on any thread and for many pages at once.
    /// It runs before the page is committed, so after a crash it may see a page again. If it throws, the page fails with the reason
    /// <c>page-handler</c> and is fetched again in the next run.
    /// </summary>
    ValueTask HandleAsync(CrawledPage page, CancellationToken cancellation);
}
