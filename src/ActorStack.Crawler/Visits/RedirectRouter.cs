using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Jobs;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Rules;
using ActorStack.Net.Channels;
using ActorStack.Security;

namespace ActorStack.Crawler.Visits;

/// <summary>
/// The crawl's voice in a channel's verify exchange. Scope and robots.txt judge the target, and then it always vetoes: the 3xx is
/// archived as this URL's answer, and a wanted target goes through the frontier, where it is paced by its own host and fetched once.
/// </summary>
internal sealed class RedirectRouter(JobRun job, Candidate source, RobotsPolicy robots) : IRedirectSink
{
    public Candidate? Target { get; private set; }

    public List<SeedEntry> ScopeChanges { get; } = [];

    public ValueTask<bool> VerifyAsync(Redirect redirect, CancellationToken cancellation)
    {
        if (source.Request is not null)
        {
            // The script's own channel follows the archived answer, and asks for the next hop with the method that it then has.
            return new(false);
        }

        var url = redirect.To.WithoutFragment().WithoutCredentials();
        var target = source with
        {
            Url = url,
            Key = job.KeyOf(url),
            Redirects = source.Redirects + 1,
            AfterCookie = source.AfterCookie || redirect.Channel.ChangedCookies,
        };
        var refusal = !url.IsHttp
            ? Decision.Block(new Refusal(Security.Rules.RedirectScheme, "A redirect may lead only to http or https."))
            : job.Rules.Judge(target) ?? (url.Origin == source.Url.Origin ? robots.Judge(url) : null);
        if (refusal is null && source.Kind == UrlKind.Seed)
        {
            ScopeChanges.AddRange(job.Scope.FollowSeed(source.Url, url));
        }

        Target = target with { Refusal = refusal };
        return new(false);
    }
}
