using ActorStack.Crawler.Results;
using ActorStack.Net.Channels;
using ActorStack.Security;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Frontier;

/// <summary>A URL and how the crawl came to it.</summary>
/// <param name="Url">Without fragment or credentials.</param>
/// <param name="Key">Its identity in the store.</param>
/// <param name="Kind">What it is wanted as.</param>
/// <param name="Depth">The links between it and a seed. Redirects and requisites add none.</param>
internal sealed record Candidate(WebUrl Url, UrlKey Key, UrlKind Kind, int Depth)
{
    /// <summary>The redirects since the link.</summary>
    public int Redirects { get; init; }

    /// <summary>The requisites of requisites since the page: 1 for its style sheet, 2 for that sheet's font.</summary>
    public int Embeds { get; init; }

    public string? ReferrerPolicy { get; init; }

    /// <summary>A redirect on the way here set a cookie, so asking an earlier URL of the chain again may bring another answer.</summary>
    public bool AfterCookie { get; init; }

    /// <summary>Set when a page's script asks for it with more than a plain GET.</summary>
    public PageRequest? Request { get; init; }

    /// <summary>Set when a rule refuses the URL as it was found here. Another link to it may fare better.</summary>
    public Decision? Refusal { get; init; }
}

/// <summary>What became of a URL, and which rule or failure decided.</summary>
internal sealed record Decision(Outcome Outcome, string? Reason = null, string? Detail = null, Retry Retry = Retry.Never)
{
    public static readonly Decision Queued = new(Outcome.Queued);
    public static readonly Decision Fetched = new(Outcome.Fetched);

    public static Decision Skip(string reason, string detail) => new(Outcome.Skipped, reason, detail, Retry.ForBetterLink);

    /// <summary>A refusal that holds for one document's link only.</summary>
    public static Decision Block(Refusal refusal) => new(Outcome.Blocked, refusal.Rule, refusal.Reason, Retry.ForBetterLink);

    /// <summary>A load that brought no response. The cause may pass, or the operator may lift the rule, so the next run asks again.</summary>
    public static Decision Of(LoadFailure failure) =>
        new(failure.Error == LoadError.Refused ? Outcome.Blocked : Outcome.Failed, failure.Code, failure.Reason, Retry.InNextRun);
}

/// <summary>When a finished URL returns to the queue. The numbers are stored.</summary>
internal enum Retry
{
    Never = 0,
    ForBetterLink = 1,
    InNextRun = 2,
}
