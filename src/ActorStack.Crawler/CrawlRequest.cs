using ActorStack.Core.Configuration;
using ActorStack.Crawler.Handlers;
using ActorStack.Crawler.Results;
using ActorStack.Security.Principals;

namespace ActorStack.Crawler;

/// <summary>A crawl to run. With a folder that holds an earlier run, it goes on from there.</summary>
/// <param name="Folder">Where the results go. It is created if need be.</param>
public sealed record CrawlRequest(string Folder)
{
    /// <summary>The starting points. They are read once, as they are stored, and add to those of earlier runs.</summary>
    public IEnumerable<Seed> Seeds { get; init; } = [];

    /// <summary>An earlier crawl's folder. What has not changed since is not stored again, so this crawl then refers to that folder.</summary>
    public string? Since { get; init; }

    /// <summary>Where the section <c>actorstack.crawl</c> is read from; the network stack's settings by default.</summary>
    public StackSettings? Settings { get; init; }

    /// <summary>Whose cookies, credentials and permissions the crawl uses. By default it has its own, apart from every other crawl's.</summary>
    public OriginAttributes? Attributes { get; init; }

    /// <summary>Sees each page with its body, and can add links.</summary>
    public IPageHandler? PageHandler { get; init; }

    /// <summary>Steps that log in before each run. The crawl then avoids log-out links.</summary>
    public Pages.Login.LoginFile? Login { get; init; }

    /// <summary>The source of a script of one's own to run in each page once it has settled. It switches <c>crawl.scripts</c> on.</summary>
    public string? PageScript { get; init; }

    /// <summary>Told the totals a few times a second, and once at the end.</summary>
    public Action<CrawlTotals>? OnProgress { get; init; }

    /// <summary>
    /// Told of each URL that came to its turn, once its result is on disk. Links that a rule refused on sight are only in the folder.
    /// Calls come one at a time, and the crawl slows down to wait for them.
    /// </summary>
    public Func<CrawlResult, ValueTask>? OnResult { get; init; }
}
