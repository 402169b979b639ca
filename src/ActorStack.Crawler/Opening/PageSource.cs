using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Jobs;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Store;
using ActorStack.Net.Channels;
using ActorStack.Net.Http;
using ActorStack.Net.Protocols;
using ActorStack.Security.Loads;

namespace ActorStack.Crawler.Opening;

/// <summary>
/// Answers the loads of an open page from the crawl's archive. What is not there yet is queued like any link and waited for,
/// so it is fetched by its own host's actor: politely, once, and into the archive.
/// </summary>
internal sealed class PageSource(JobRun job, ClaimedPage page) : ILoadInterceptor
{
    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(250);

    /// <summary>The headers of the page's own document, once it has been loaded.</summary>
    public HeaderList Headers { get; private set; } = [];

    /// <summary>The host's actor sends it, in its turn, with the request itself.</summary>
    public bool SendsPreflights => true;

    public async ValueTask<ProtocolResponse?> InterceptAsync(LoadHop hop, CancellationToken cancellation)
    {
        var (url, request) = (hop.Url.WithoutFragment().WithoutCredentials(), job.Storage.Conceal(PageRequest.Of(hop)));
        var link = new Candidate(url, job.KeyOf(url), KindOf(hop.Info.Type), page.Depth) { Embeds = 1 };
        var own = request.IsPlain ? link : link with { Key = UrlKey.Of(request.IdentityAt(url.Href), job.KeySeed), Request = request };
        if (request.Type is ContentPolicyType.Fetch or ContentPolicyType.XmlHttpRequest || request.Method != "GET")
        {
            return await AnswerAsync(hop, own, cancellation);
        }

        // The link scanner asks for a module or a font without an Origin, and most servers share them all the same.
        var response = await AnswerAsync(hop, link, cancellation);
        var headers = response.Head.Headers;
        Headers = hop.Info.IsTopLevel ? headers : Headers;
        if (request.Origin is null || headers["Access-Control-Allow-Origin"] is not null)
        {
            return response;
        }

        await response.Body.CloseAsync(null);
        return await AnswerAsync(hop, own, cancellation);
    }

    private async Task<ProtocolResponse> AnswerAsync(LoadHop hop, Candidate link, CancellationToken cancellation)
    {
        var hasAsked = false;
        for (var wait = ShortestWait; ; wait = wait < LongestWait ? wait * 1.5 : wait)
        {
            var result = await job.Node.Database.ReadAsync(sql => new CrawlResults(sql, job.Record).Find(link.Key), cancellation);
            if (result?.Outcome == Outcome.Queued)
            {
                await Task.Delay(wait, job.Node.Time, cancellation);
            }
            else if (result?.Payload is { } payload)
            {
                return (await new StoredLoad(job.Paths, payload.Location).InterceptAsync(hop, cancellation))!;
            }
            else if (!hasAsked)
            {
                hasAsked = true;
                await AskAsync(link, hasLostBody: result is { Status: not null, Reason: null, Kind: not UrlKind.Robots });
            }
            else
            {
                throw new LoadException(
                    new LoadFailure(LoadError.Refused, result?.Detail ?? "The crawl does not have it.") { Rule = result?.Reason });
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

        // The node that sends the request must have the cookies that the page's scripts have set.
        var cookies = await job.Cookies.TakeChangesAsync();
        var hosts = await job.Node.Database.WriteAsync(sql =>
        {
            var woken = ScreenshotTable.Want(sql, job.Id, page, link, hasLostBody);
            CookieTable.Save(sql, job.Id, job.NodeId, cookies);
            return woken;
        });
        foreach (var host in hosts)
        {
            job.Node.Coordinator.Wake(job.Id, host);
        }
    }
}
