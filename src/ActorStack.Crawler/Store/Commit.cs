using ActorStack.Core.Sqlite;
using ActorStack.Crawler.Commits;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Results;

namespace ActorStack.Crawler.Store;

/// <summary>Visits whose records are on disk.</summary>
/// <param name="Job">Their job.</param>
/// <param name="Node">The node that made them.</param>
/// <param name="Visits">The visits, with the place of their records filled in.</param>
/// <param name="File">The WARC file with the length that it has now, unless no visit has a record.</param>
/// <param name="Cookies">How the job's cookies have changed since the last batch.</param>
internal sealed record CommitBatch(long Job, string Node, IReadOnlyList<Visit> Visits, ArchiveFile? File, IReadOnlyList<SavedSite> Cookies);

/// <summary>With any visit rejected, nothing was committed: its record must first come out of the file.</summary>
internal sealed record CommitReceipt(IReadOnlyList<Visit> Rejected, IReadOnlyCollection<string> HostsWithWork);

/// <summary>The one transaction in which URLs finish, their links join the frontier, and their records become part of the archive.</summary>
internal sealed class Commit
{
    private const int MaxReturns = 2;

    private static readonly Decision RedirectLoop = new(Outcome.Failed, Reasons.RedirectLoop, "It redirects to a URL that led here.");

    private readonly ISql _sql;
    private readonly CommitBatch _batch;
    private readonly JobRecord _job;
    private readonly UrlTable _urls;
    private readonly Admission _admission;
    private readonly ResultWriter _results;

    private Commit(ISql sql, CommitBatch batch)
    {
        (_sql, _batch, _job) = (sql, batch, JobTable.Lock(sql, batch.Job));
        _urls = new UrlTable(sql, batch.Job);
        _admission = new Admission(sql, _job, _urls);
        _results = new ResultWriter(sql, batch.Job);
    }

    public static CommitReceipt Run(ISql sql, CommitBatch batch)
    {
        var isLive = NodeTable.Lock(sql, batch.Node);
        if (batch.File is { } file && FileTable.Length(sql, file.Id) == file.Length)
        {
            // An earlier try went through and only its answer was lost.
            return new CommitReceipt([], []);
        }

        return isLive ? new Commit(sql, batch).Apply() : new CommitReceipt(batch.Visits, []);
    }

    private CommitReceipt Apply()
    {
        LoadRows();
        if (FindRejected() is [_, ..] rejected)
        {
            return new CommitReceipt(rejected, []);
        }

        foreach (var visit in _batch.Visits)
        {
            Finish(visit);
        }

        _admission.Finish();
        _urls.Save();
        CookieTable.Save(_sql, _batch.Job, _batch.Node, _batch.Cookies);
        if (_batch.File is { } file)
        {
            FileTable.SetLength(_sql, file);
        }

        return new CommitReceipt([], _urls.HostsWithWork);
    }

    private void LoadRows()
    {
        var (ids, keys) = (new List<long>(), new List<long>());
        foreach (var visit in _batch.Visits)
        {
            (visit.RowId is null ? keys : ids).Add(visit.RowId ?? visit.Link.Key.High);
            foreach (var link in visit.Redirect is { } target ? [target, .. visit.NewLinks] : visit.NewLinks)
            {
                keys.Add(link.Key.High);
            }
        }

        _urls.LoadByIds(ids);
        _urls.Load(keys);
    }

    // A visit counts only under a lease that still holds and for a URL that is still queued. Nothing can be archived twice past this.
    private List<Visit> FindRejected()
    {
        var leases = HostTable.Current(_sql, _batch.Job, _batch.Visits.Select(visit => visit.Lease));
        var finishing = new HashSet<UrlKey>();
        bool IsDue(Candidate link) => finishing.Add(link.Key) ? link.Kind == UrlKind.Robots || _urls[link.Key]?.IsQueued == true : link.Kind == UrlKind.Robots;
        return [.. _batch.Visits.Where(visit => !leases.Contains(visit.Lease) || !IsDue(visit.Link))];
    }

    private void Finish(Visit visit)
    {
        var row = _urls[visit.Link.Key] is { Id: not 0 } stored ? stored : AddUnqueued(visit);
        if (row.Depth < visit.Link.Depth && visit.Decision.Reason == Reasons.Depth)
        {
            // A shorter path turned up since it was judged, so it stays queued.
            return;
        }

        var loopStart = visit.Redirect is { Refusal: null } redirect && LedHere(redirect.Key, row) ? redirect : null;
        var mayReturn = loopStart is { AfterCookie: true } && _urls[loopStart.Key]!.Returns < MaxReturns;
        row = row with { Decision = loopStart is null || mayReturn ? visit.Decision : RedirectLoop, Status = visit.Facts.Status };
        _urls.Change(row);
        _results.Write(row, visit);
        _urls.MarkSaved(row.Key);
        _urls.Tallies.Add(Tallies.BytesReceived, visit.BytesReceived);

        if (mayReturn && _urls[loopStart!.Key] is { } start)
        {
            _urls.Change(start with { Decision = Decision.Queued, Returns = start.Returns + 1 });
        }

        foreach (var link in visit.Redirect is { } target && loopStart is null ? [target, .. visit.NewLinks] : visit.NewLinks)
        {
            _admission.Admit(link, row);
        }

        if (row.Depth < visit.Link.Depth)
        {
            _admission.LowerLinksOf(row.Key);
        }

        if (visit.ScopeChanges.Count > 0)
        {
            SeedTable.Move(_sql, _job, visit.ScopeChanges);
        }
    }

    // A robots.txt is fetched without ever being queued.
    private UrlRow AddUnqueued(Visit visit)
    {
        var link = visit.Link;
        if (_urls[link.Key] is null)
        {
            _urls.Add(new UrlRow(link.Key, HostKey.Of(link.Url), link.Kind, 0, visit.Decision), link.Url.Href);
        }

        _urls.SaveAdded(link.Key);
        return _urls[link.Key]!;
    }

    private bool LedHere(UrlKey target, UrlRow row)
    {
        for (var hops = row.Redirects; row.Key != target; hops--)
        {
            if (hops == 0 || _urls.LoadWhere("job = ?1 AND id = ?2", row.Via) is not [var previous])
            {
                return false;
            }

            row = previous;
        }

        return true;
    }
}
