using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Jobs;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Store;
using ActorStack.Net.Channels;
using ActorStack.Net.Protocols;
using ActorStack.Security.Loads;

namespace ActorStack.Crawler.Screenshots;

/// <summary>
/// Answers the loads of a page being painted from the crawl's archive. What is not there yet is queued like any link and waited for,
/// so it is fetched by its own host's actor: politely, once, and into the archive.
/// </summary>
internal sealed class PageSource(JobRun job, ClaimedPage page) : ILoadInterceptor
{
    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(250);

    public async ValueTask<ProtocolResponse?> InterceptAsync(LoadHop hop, CancellationToken cancellation)
    {
        var url = hop.Url.WithoutFragment().WithoutCredentials();
        var link = new Candidate(url, job.KeyOf(url), KindOf(hop.Info.Type), page.Depth) { Embeds = 1 };
        var hasAsked = false;
        for (var wait = ShortestWait; ; wait = wait < LongestWait ? wait * 1.5 : wait)
        {
            var result = await job.Node.Database.ReadAsync(sql => new CrawlResults(sql, job.Record).Find(url.Href), cancellation);
            if (result?.Outcome == Outcome.Queued)
            {
                await Task.Delay(wait, job.Node.Time, cancellation);
            }
            else if (result?.Payload is { } payload)
            {
                return await new StoredLoad(job.Paths, payload.Location).InterceptAsync(hop, cancellation);
            }
            else if (!hasAsked)
            {
                hasAsked = true;
                await AskAsync(link, hasLostBody: result is { Status: not null, Reason: null, Kind: not UrlKind.Robots });
            }
            else
            {
                throw new LoadException(new LoadFailure(LoadError.Refused, result?.Detail ?? "The crawl does not have it.") { Rule = result?.Reason });
            }
        }
    }

    private static UrlKind KindOf(ContentPolicyType type) => type switch
    {
        ContentPolicyType.Document or ContentPolicyType.Subdocument => UrlKind.Frame,
        ContentPolicyType.Image or ContentPolicyType.ImageSet => UrlKind.Image,
        ContentPolicyType.Stylesheet => UrlKind.StyleSheet,
        ContentPolicyType.Script => UrlKind.Script,
        ContentPolicyType.Font => UrlKind.Font,
        ContentPolicyType.Media => UrlKind.Media,
        _ => UrlKind.Other,
    };

    private async Task AskAsync(Candidate link, bool hasLostBody)
    {
        link = link with { Refusal = job.Rules.Judge(link) };
        foreach (var host in await job.Node.Database.WriteAsync(sql => ScreenshotTable.Want(sql, job.Id, page, link, hasLostBody)))
        {
            job.Node.Coordinator.Wake(job.Id, host);
        }
    }
}
