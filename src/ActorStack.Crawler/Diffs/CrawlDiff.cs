using System.Runtime.CompilerServices;
using ActorStack.Crawler.Exports;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Results;

namespace ActorStack.Crawler.Diffs;

/// <summary>Compares two crawls in flat memory. The newer need not have been made with <c>--since</c>.</summary>
public static class CrawlDiff
{
    private const int MaxStepsBack = 100;

    /// <summary>The added and changed pages in the newer crawl's order, then the gone and unchecked ones in the older's.</summary>
    /// <param name="older">The earlier crawl.</param>
    /// <param name="newer">The later crawl.</param>
    /// <param name="withRequisites">Whether images, style sheets and the like are compared too.</param>
    /// <param name="cancellation">Stops the comparison.</param>
    public static async IAsyncEnumerable<PageChange> CompareAsync(
        CrawlFolder older, CrawlFolder newer, bool withRequisites = false,
        [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        bool Counts(CrawlResult result)
        {
            cancellation.ThrowIfCancellationRequested();
            return result is { IsLive: true, Method: "GET" } && (withRequisites || result.IsDocument);
        }

        foreach (var now in newer.ReadResults().Where(Counts))
        {
            if (older.Results.Find(now.Url, now.Request) is not { IsLive: true } before)
            {
                yield return new PageChange(ChangeKind.Added, now.Url);
            }
            else if ((before.IsScripted && now.IsScripted && older.Results.Scripted(before)?.Text != newer.Results.Scripted(now)?.Text)
                || (before.Digest != now.Digest && !await DecodeAlikeAsync(older.Paths, before, newer.Paths, now, cancellation)))
            {
                yield return new PageChange(ChangeKind.Changed, now.Url);
            }
        }

        var isComplete = newer.Totals is { Queued: 0, SeedsLoaded: > 0 } && !newer.Results.Where("u.reason = ?", 0, Reasons.MaxPages).Any();
        foreach (var before in older.ReadResults().Where(Counts))
        {
            if (newer.Results.Find(before.Url, before.Request) is var now && now is not { IsLive: true })
            {
                yield return now is not null ? Lost(now)
                    : !isComplete ? new(ChangeKind.Unchecked, before.Url, "the crawl did not get that far")
                    : UncheckedOnTheWayTo(before, older, newer) is { } gap ? new(ChangeKind.Unchecked, before.Url, $"it lies behind {gap}")
                    : new(ChangeKind.Gone, before.Url, "no longer linked");
            }
        }
    }

    private static PageChange Lost(CrawlResult now) => now switch
    {
        { RedirectsTo: { } target } => new(ChangeKind.Gone, now.Url, $"redirects to {target}"),
        { Status: >= 400 and < 500 and not (408 or 429) } => new(ChangeKind.Gone, now.Url, $"status {now.Status}"),
        _ => new(ChangeKind.Unchecked, now.Url, now.Reason ?? (now.Status is null ? "still queued" : $"status {now.Status}")),
    };

    /// <summary>
    /// The last page on the older crawl's way to a URL that the newer crawl met, if it could not be read: its links are then unknown.
    /// </summary>
    private static string? UncheckedOnTheWayTo(CrawlResult page, CrawlFolder older, CrawlFolder newer)
    {
        var via = page.Via;
        for (var steps = 0; via is not null && steps < MaxStepsBack; steps++, via = older.Results.Find(via)?.Via)
        {
            if (newer.Results.Find(via) is { } met)
            {
                return !met.IsLive && Lost(met).Kind == ChangeKind.Unchecked ? via : null;
            }
        }

        return null;
    }

    /// <summary>Digests cover the compressed bytes, which change when a server only changes how it compresses.</summary>
    private static async Task<bool> DecodeAlikeAsync(
        CrawlPaths older, CrawlResult before, CrawlPaths newer, CrawlResult now, CancellationToken cancellation) =>
        Math.Max(before.Size ?? 0, now.Size ?? 0) < ResultContent.MaxBytes
        && await older.ReadBodyAsync(before, cancellation) is ({ Length: > 0 and < ResultContent.MaxBytes } first, _)
        && await newer.ReadBodyAsync(now, cancellation) is var (second, _)
        && first.AsSpan().SequenceEqual(second);
}
