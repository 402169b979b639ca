using ActorStack.Crawler.Commits;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Hosts;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Robots;
using ActorStack.Crawler.Store;
using ActorStack.Net.Channels;
using ActorStack.Web.Urls;
using Akka.Actor;

namespace ActorStack.Crawler.Visits;

/// <summary>Gets the robots.txt of a lane's origins by RFC 9309, once for all its visits: from the store while fresh, else from the site.</summary>
internal sealed class RobotsGate(Lane lane)
{
    private const string RobotsPath = "/robots.txt";
    private const int MaxRedirects = 10;

    private static readonly TimeSpan AskAgainAfterFailure = TimeSpan.FromMinutes(10);

    private readonly Dictionary<string, Task<RobotsPolicy>> _byScheme = [];
    private TimeSpan _crawlDelay;

    private DateTimeOffset Now => lane.Job.Node.Time.GetUtcNow();

    public Task<RobotsPolicy> ForAsync(WebUrl url)
    {
        lock (_byScheme)
        {
            var isUsable = _byScheme.TryGetValue(url.Scheme, out var policy) && !(policy.IsCompletedSuccessfully && policy.Result.ExpiresAt <= Now);
            return isUsable ? policy! : _byScheme[url.Scheme] = Task.Run(() => LoadAsync(WebUrl.Parse(RobotsPath, url)));
        }
    }

    private async Task<RobotsPolicy> LoadAsync(WebUrl location)
    {
        var job = lane.Job;
        if (!job.Settings.Robots.Obey)
        {
            return RobotsPolicy.Ignored;
        }

        var stored = await job.Node.Database.ReadAsync(sql => RobotsTable.Find(sql, job.Id, location.Origin.ToString()));
        var expiresAt = stored?.FetchedAt + job.Settings.Robots.Lifetime;
        if (!(expiresAt > Now))
        {
            var (fetched, failure) = await FetchAsync(location);
            if (fetched is null && stored is null)
            {
                return new RobotsPolicy(location, RobotsRules.AllowAll, Now + AskAgainAfterFailure, failure);
            }

            // An old copy stands while the site cannot give a new one.
            (stored, expiresAt) = fetched is null ? (stored, Now + AskAgainAfterFailure) : (fetched, Now + job.Settings.Robots.Lifetime);
        }

        var policy = new RobotsPolicy(location, RobotsRules.Parse(stored!.Body, job.Settings.Robots.ProductToken), expiresAt.GetValueOrDefault());
        lock (_byScheme)
        {
            _crawlDelay = Pacer.Later(_crawlDelay, policy.CrawlDelay);
            lane.Host.Tell(new SetPace(job.Id, Pace.Of(job.Settings) with { CrawlDelay = _crawlDelay }), ActorRefs.NoSender);
        }

        return policy;
    }

    // https://www.rfc-editor.org/rfc/rfc9309#section-2.3.1
    private async Task<(StoredRobots? Robots, Decision? Failure)> FetchAsync(WebUrl location)
    {
        var job = lane.Job;
        var hop = new QueuedUrl(0, new Candidate(location, job.KeyOf(location), UrlKind.Robots, 0));
        while (true)
        {
            var next = new NextHop();
            using var answer = await PoliteFetcher.FetchAsync(lane, LoadRequests.For(job, hop), next, job.RobotsRetries);
            var goesOn = next.Url is { IsHttp: true } && hop.Link.Redirects < MaxRedirects;
            var failure = goesOn ? null : Unreadable(answer, hop.Link);
            var robots = goesOn || failure is not null ? null : new StoredRobots(location.Origin.ToString(), Now, BodyOf(answer.Result));
            var visit = answer is { Result: { Exchange: not null } result } ? Describe(hop.Link, result, next.Url) : null;
            if (visit is not null || robots is not null)
            {
                await await job.Commits.SubmitAsync((visit ?? new Visit(lane.Lease, hop.Link, answer.Failure!)) with { Robots = robots });
            }

            if (!goesOn)
            {
                return (robots, failure);
            }

            // Whatever else robots.txt redirects to, often the home page, must still be crawled as itself, so it gets a key of its own.
            var key = next.Url!.PathAndQuery == RobotsPath ? job.KeyOf(next.Url) : UrlKey.Of($"robots:{next.Url}", job.KeySeed);
            hop = new QueuedUrl(0, new Candidate(next.Url, key, UrlKind.Robots, 0) { Redirects = hop.Link.Redirects + 1 }) { Via = hop.Link.Url };
        }
    }

    private Visit Describe(Candidate link, FetchResult result, WebUrl? next)
    {
        var isPage = link.Url.PathAndQuery != RobotsPath && result.ContentType is { IsHtml: true };
        var visit = Captures.Describe(lane, link, result);
        return (isPage ? visit : Captures.Archive(lane.Job, visit, result)) with { Facts = visit.Facts with { RedirectsTo = next?.Href } };
    }

    // A robots.txt that is missing, refused to us or lost in redirects allows everything. One that the server fails to give allows nothing.
    private static Decision? Unreadable(Answer answer, Candidate link) => answer switch
    {
        { Result.Failure.Error: LoadError.InvalidRedirect or LoadError.BodyTooLarge or LoadError.DecodingFailed } => null,
        { Result.Failure: { Error: LoadError.Refused } refusal } when link.Redirects > 0 || refusal.Rule is Security.Rules.BlockedType => null,
        { Result: { Status: >= 500 or 429 } result } => Unreachable($"{link.Url} answers {result.Status}"),
        { Result: { Status: >= 200 and < 300, Failure: { } cut } } => Unreachable($"{link.Url} broke off ({cut.Code})"),
        { Failure: { } failure } => failure,
        _ => null,
    };

    private static Decision Unreachable(string why) =>
        new(Outcome.Blocked, Reasons.RobotsUnreachable, $"{why}, so nothing of that site may be crawled for now.", Retry.InNextRun);

    private static byte[] BodyOf(FetchResult? result)
    {
        // One byte more than the parser reads, which tells it that the last line is cut.
        var body = new byte[result is { Status: >= 200 and < 300 } ? Math.Min(result.Body.Length, RobotsRules.MaxBytes + 1) : 0];
        result?.Body.Read(0, body);
        return body;
    }

    private sealed class NextHop : IRedirectSink
    {
        public WebUrl? Url { get; private set; }

        public ValueTask<bool> VerifyAsync(Redirect redirect, CancellationToken cancellation)
        {
            Url = redirect.To.WithoutFragment().WithoutCredentials();
            return new(false);
        }
    }
}
