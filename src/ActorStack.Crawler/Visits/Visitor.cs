using ActorStack.Core;
using ActorStack.Crawler.Commits;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Handlers;
using ActorStack.Crawler.Recrawls;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Rules;
using ActorStack.Crawler.Scanning;
using ActorStack.Crawler.Store;
using ActorStack.Net.Channels;

namespace ActorStack.Crawler.Visits;

/// <summary>Takes one queued URL through the rules, robots.txt, the network, the link scanner and the WARC encoder.</summary>
internal static class Visitor
{
    private static readonly Decision NotArchived = new(Outcome.Fetched, Reasons.NoArchive, "It asks robots not to archive it.");

    public static async Task<Visit> VisitAsync(Lane lane, QueuedUrl queued)
    {
        using var trace = CrawlTelemetry.Traces.StartActivity("visit")?.SetTag("url.full", queued.Link.Url.Href).SetTag("actorstack.job", lane.Job.Name);
        try
        {
            var visit = await FetchAsync(
                lane, queued, lane.Job.Earlier is { } crawl && queued.Link.Request is null ? await crawl.FindAsync(queued.Link.Url) : null);
            trace?.SetTag("http.response.status_code", visit.Facts.Status).SetTag("actorstack.reason", visit.Decision.Reason);
            return visit;
        }
        catch (Exception e) when (e is not (OperationCanceledException or IOException or UnauthorizedAccessException or ActorStackException))
        {
            // A bug that one odd page sets off must cost that page and not the crawl.
            return new Visit(lane.Lease, queued.Link, new Decision(Outcome.Failed, Reasons.InternalError, e.ToString(), Retry.InNextRun));
        }
    }

    private static async Task<Visit> FetchAsync(Lane lane, QueuedUrl queued, CrawlResult? earlier)
    {
        var (job, link) = (lane.Job, queued.Link);

        // Judged again, since the rules may have changed while it was queued.
        if (job.Rules.Judge(link) is { } refusal)
        {
            return new Visit(lane.Lease, link, refusal);
        }

        var request = Recrawl.MakeConditional(LoadRequests.For(job, queued), earlier);
        var source = link.Url.Innermost;
        var robots = source.IsHttp ? await lane.Robots.ForAsync(source) : RobotsPolicy.Ignored;
        if (robots.Judge(source) is { } forbidden)
        {
            return new Visit(lane.Lease, link, forbidden);
        }

        // Only a GET is known to do no harm when it is sent twice.
        var retries = request.Method == "GET" ? job.Retries : Polly.ResiliencePipeline<Answer>.Empty;
        var redirects = new RedirectRouter(job, link, robots);
        using var answer = await PoliteFetcher.FetchAsync(lane, request, redirects, retries);
        using var replayed = answer.Result?.Status == 304 && earlier?.Payload is { } payload
            && (job.Node.PageHandler is not null || Recrawl.NeedsBody(link.Kind, earlier))
            ? await Recrawl.ReplayAsync(job, request, payload)
            : null;
        if (replayed is { Response: null })
        {
            // The earlier archive is damaged, so this one needs the body after all.
            return await FetchAsync(lane, queued, earlier! with { Payload = null });
        }

        var visit = answer switch
        {
            { Result.Failure.Error: LoadError.RedirectVetoed } when redirects.Target is { } upgraded =>
                new Visit(lane.Lease, link, new Decision(Outcome.Skipped, Reasons.Upgraded, $"It is loaded as {upgraded.Url} instead.")),
            { Failure: { } failure } => new Visit(lane.Lease, link, failure),
            _ => await ReadAsync(lane, queued, answer.Result!, (earlier, replayed), redirects.Target is null ? robots : RobotsPolicy.Ignored),
        };
        return redirects.Target is not { } target
            ? visit
            : visit with { Redirect = target, ScopeChanges = redirects.ScopeChanges, Facts = visit.Facts with { RedirectsTo = target.Url.Href } };
    }

    private static async ValueTask<Visit> ReadAsync(
        Lane lane, QueuedUrl queued, FetchResult result, (CrawlResult? Result, FetchResult? Response) earlier, RobotsPolicy robots)
    {
        var (job, link) = (lane.Job, queued.Link);
        var (visit, revisit) = Recrawl.Compare(Captures.Describe(lane, link, result), earlier.Result);
        var body = earlier.Response ?? result;
        var content = ContentReader.Read(job, link, body);
        if (job.Node.PageHandler is { } handler && link.Kind is UrlKind.Seed or UrlKind.Page && body.Status is >= 200 and < 300)
        {
            try
            {
                var page = new CrawledPage(job.Name, link.Url, link.Depth, body, content);
                await handler.HandleAsync(page, lane.Closing);
                content = content with { Links = page.Links };
            }
            catch (Exception e) when (!lane.Closing.IsCancellationRequested)
            {
                return new Visit(lane.Lease, link, new Decision(Outcome.Failed, Reasons.PageHandler, $"{e.GetType().Name}: {e.Message}", Retry.InNextRun));
            }
        }

        // Sitemaps ride on a host's first page that is no redirect: by then the scope that filters them has followed the seed.
        if (link.Kind is UrlKind.Seed or UrlKind.Page && job.Settings is { Robots.Sitemaps: true, Scope: not ScopeMode.Page, Depth: not 0 })
        {
            content = content with { Sitemaps = [.. robots.TakeSitemaps()] };
        }

        var isMirror = Traps.IsMirror(link.Url, visit.Facts.Digest!, queued.Via, queued.RepeatedDigest);
        visit = new LinkJudge(job, link, content, isMirror).AddTo(visit) with
        {
            Facts = visit.Facts with
            {
                Title = content.Title,
                Via = queued.Via?.Href,
                Robots = content.Robots == RobotsDirectives.None
                    ? null
                    : content.Robots.ToString().Replace(",", "", StringComparison.Ordinal).ToLowerInvariant(),
            },
        };
        if (job.Settings is { Robots.Obey: true, WritesRecords: true } && content.Robots.HasFlag(RobotsDirectives.NoArchive))
        {
            return visit with { Decision = NotArchived };
        }

        var isPage = link.Kind is UrlKind.Seed or UrlKind.Page && body is { Status: >= 200 and < 300, ContentType: { IsHtml: true } or { IsXhtml: true } };
        return Captures.Archive(job, visit with { WantsScreenshot = isPage && job.Settings.OpensPages }, result, revisit);
    }
}
