using ActorStack.Core.Sqlite;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Results;

namespace ActorStack.Crawler.Store;

/// <summary>
/// Merges links into the frontier. A URL keeps its best link: one that is accepted beats one that was refused, and a shorter path
/// beats a longer one. So the result does not depend on the order in which pages finish.
/// </summary>
internal sealed class Admission(ISql sql, JobRecord job, UrlTable urls)
{
    public static readonly Decision OverBudget = Decision.Skip(Reasons.MaxPages, "The crawl has as many pages as --max-pages allows.");

    private readonly Queue<UrlKey> _lowered = [];
    private long? _pagesLeft;

    /// <summary>Takes in a link whose row, if there is one, has been loaded.</summary>
    public void Admit(Candidate link, UrlRow? source)
    {
        var known = urls[link.Key];
        if (known is null)
        {
            urls.Add(WithinBudget(RowFor(link, source)), link.Url.Href);
        }
        else if (link.Refusal is not null)
        {
            return;
        }
        else if (known.Decision.Retry == Retry.ForBetterLink || (known.Kind == UrlKind.Robots && link.Kind == UrlKind.Seed))
        {
            var better = WithinBudget(RowFor(link, source)) with { Id = known.Id };
            if (better.IsQueued || better.Depth < known.Depth || known.Decision.Reason != Reasons.MaxPages)
            {
                urls.Change(better);
            }
        }
        else
        {
            if (link.Kind == UrlKind.Seed && known.Kind != UrlKind.Seed)
            {
                urls.Change(known with { Kind = UrlKind.Seed });
            }

            Lower(link.Key, link.Depth, source?.Id);
        }
    }

    /// <summary>Notes that a page's links were judged from deeper than the page turned out to be.</summary>
    public void LowerLinksOf(UrlKey page) => _lowered.Enqueue(page);

    /// <summary>Passes shorter paths on to the pages behind them, and gives places that fell free to pages that had none.</summary>
    public void Finish()
    {
        while (job.LimitsDepth && _lowered.TryDequeue(out var key))
        {
            var page = urls[key]!;
            var links = sql.First("SELECT targets FROM links WHERE url = ?", row => LinkTargets.Read(row.Bytes(0)), page.Id) ?? [];
            var steps = links.GroupBy(link => link.KeyHigh).ToDictionary(group => group.Key, group => group.All(link => link.IsDeeper) ? 1 : 0);
            foreach (var target in urls.Load(steps.Keys))
            {
                Lower(target.Key, page.Depth + steps[target.Key.High], page.Id);
            }
        }

        _pagesLeft = null;
        if (job.MaxPages is not null && PagesLeft > 0)
        {
            var waiting = urls.LoadWhere("job = ?1 AND reason = 'max-pages' ORDER BY id LIMIT ?2", PagesLeft);
            waiting.Where(row => row.Decision.Reason == Reasons.MaxPages).ToList().ForEach(row => urls.Change(row with { Decision = Decision.Queued }));
        }
    }

    /// <summary>The row as it is if the page limit has a place for it, which it then takes; otherwise skipped.</summary>
    public UrlRow WithinBudget(UrlRow row)
    {
        if (job.MaxPages is null || !row.CountsAsPage)
        {
            return row;
        }

        var hasPlace = PagesLeft > 0;
        _pagesLeft -= hasPlace ? 1 : 0;
        return hasPlace ? row : row with { Decision = OverBudget };
    }

    private long PagesLeft => _pagesLeft ??= job.MaxPages.GetValueOrDefault() - urls.Tallies.Current(Tallies.Pages);

    private static UrlRow RowFor(Candidate link, UrlRow? source) =>
        new(link.Key, HostKey.Of(link.Url), link.Kind, link.Depth, link.Refusal ?? Decision.Queued)
        {
            Redirects = link.Redirects,
            Embeds = link.Embeds,
            Via = source?.Id,
            Referrer = link.Redirects > 0 ? source?.Referrer : source?.Id,
            ReferrerPolicy = link.ReferrerPolicy,
            AfterCookie = link.AfterCookie,
        };

    private void Lower(UrlKey key, int depth, long? via)
    {
        if (urls[key] is { } row && depth < row.Depth)
        {
            // The host judges each URL again before it fetches it, so one that is still too deep is skipped there.
            row = row with { Depth = depth, Via = via };
            urls.Change(row.Decision.Reason == Reasons.Depth ? WithinBudget(row with { Decision = Decision.Queued }) : row);
            _lowered.Enqueue(key);
        }
    }
}
