using ActorStack.Core.Sqlite;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Visits;
using ActorStack.Pages.Scripts;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Store;

/// <summary>A fetched page that a node has taken to open.</summary>
internal sealed record ClaimedPage(long Id, WebUrl Url, UrlKey Key, int Depth, int Attempts);

/// <summary>What came of opening a page.</summary>
internal sealed record PageOutcome(string? File, string? Note, IReadOnlyList<Finding> Findings)
{
    public ScriptResult? Scripted { get; init; }

    /// <summary>The links that its scripts left.</summary>
    public JudgedLinks? Links { get; init; }
}

/// <summary>
/// The pages that wait for their scripts or their picture. A row is entered in the transaction that finishes its page, so none is ever
/// missed.
/// </summary>
internal static class ScreenshotTable
{
    private const string Unclaimed =
        "SELECT url FROM screenshots WHERE job = ?1 AND state = 'waiting' AND owner IS NULL ORDER BY url LIMIT 1";

    public static void Add(ISql sql, long job, long url) =>
        sql.Execute("INSERT INTO screenshots (url, job, state, attempts) VALUES (?, ?, 'waiting', 0) ON CONFLICT (url) DO NOTHING", url,
            job);

    public static bool HasWaiting(ISql sql, long job) =>
        sql.Scalar("SELECT url FROM screenshots WHERE job = ? AND state = 'waiting' LIMIT 1", job) is not null;

    public static bool HasUnclaimed(ISql sql, long job) => sql.Scalar(Unclaimed, job) is not null;

    /// <summary>
    /// Enters the pages that earlier runs fetched without pictures, or forgets those that wait when none are wanted any more.
    /// </summary>
    public static void Reconcile(ISql sql, long job, bool areWanted) => sql.Execute(
        areWanted
            ? """
              INSERT INTO screenshots (url, job, state, attempts)
              SELECT id, job, 'waiting', 0 FROM urls
              WHERE job = ? AND kind IN ('seed', 'page') AND content_type IN ('text/html', 'application/xhtml+xml')
                  AND (status < 300 OR outcome = 'unchanged') AND (reason IS NULL OR truncated IS NOT NULL)
              ON CONFLICT (url) DO NOTHING
              """
            : "DELETE FROM screenshots WHERE job = ? AND state = 'waiting'",
        job);

    public static ClaimedPage? Claim(ISql sql, long job, string node)
    {
        if (!NodeTable.Lock(sql, node) || JobTable.Lock(sql, job).State != JobState.Running || sql.Scalar(Unclaimed, job) is not { } id)
        {
            return null;
        }

        var attempts = sql.Scalar("UPDATE screenshots SET owner = ?, attempts = attempts + 1 WHERE url = ? RETURNING attempts", node, id);
        return sql.First(
            "SELECT url, key_high, key_low, depth FROM urls WHERE id = ?",
            row => new ClaimedPage(id, WebUrl.Parse(row.Text(0)), new UrlKey(row.Long(1), row.Long(2)), row.Int(3),
                (int)attempts.GetValueOrDefault()),
            id);
    }

    public static int Unclaim(ISql sql, long job, string node) =>
        sql.Execute("UPDATE screenshots SET owner = NULL, attempts = attempts - 1 WHERE job = ? AND state = 'waiting' AND owner = ?", job,
            node);

    public static bool Finish(ISql sql, long job, string node, ClaimedPage page, PageOutcome outcome)
    {
        var isOwner = sql.Execute(
            "UPDATE screenshots SET state = 'done', owner = NULL, file = ?, note = ? WHERE url = ? AND owner = ?", outcome.File,
            outcome.Note, page.Id, node) == 1;
        if (isOwner && outcome.Scripted is { } scripted)
        {
            sql.Execute(
                "UPDATE screenshots SET final_url = ?, html = ?, text = ?, fields = ? WHERE url = ?",
                scripted.Url, ScriptedContent.Pack(scripted.Html), scripted.Text, scripted.Fields, page.Id);
            sql.Execute("UPDATE urls SET title = coalesce(?, title) WHERE id = ?", scripted.Title.Length == 0
                ? null
                : scripted.Title, page.Id);
        }

        if (isOwner && outcome.Findings.Count > 0)
        {
            // The link scanner has usually seen the same violations.
            var known = sql.Query("SELECT kind, subject FROM findings WHERE job = ? AND url = ?", row =>
                (row.Text(0), row.Text(1)), job, page.Id);
            ResultWriter.AddFindings(sql, job, page.Id,
                [.. outcome.Findings.Distinct().Where(finding => !known.Contains((finding.Kind, finding.Subject)))]);
        }

        return isOwner;
    }

    /// <summary>Admits the links that a page's scripts left, and adds them to those that its markup has.</summary>
    public static IReadOnlyCollection<string> AddLinks(ISql sql, long jobId, ClaimedPage page, JudgedLinks links)
    {
        var urls = new UrlTable(sql, jobId);
        var admission = new Admission(sql, JobTable.Lock(sql, jobId), urls);
        urls.Load([page.Key.High, .. links.News.Select(link => link.Key.High)]);
        foreach (var link in links.News)
        {
            admission.Admit(link, urls[page.Key]);
        }

        var scanned = sql.First("SELECT targets FROM links WHERE url = ?", row => row.Bytes(0).ToArray(), page.Id) ?? [];
        byte[] targets = [.. scanned.Concat(links.Targets).Chunk(LinkTargets.BytesPerLink)
            .DistinctBy(target => BitConverter.ToInt64(target)).SelectMany(target => target)];
        sql.Execute("INSERT INTO links (url, targets) VALUES (?, ?) ON CONFLICT (url) DO UPDATE SET targets = excluded.targets", page.Id,
            targets);
        if (urls[page.Key]!.Depth < page.Depth)
        {
            admission.LowerLinksOf(page.Key);
        }

        admission.Finish();
        urls.Save();
        return urls.HostsWithWork;
    }

    /// <summary>Queues what an open page needs, also when it was fetched before and its body was not kept.</summary>
    public static IReadOnlyCollection<string> Want(ISql sql, long jobId, ClaimedPage page, Candidate link, bool hasLostBody)
    {
        var urls = new UrlTable(sql, jobId);
        var admission = new Admission(sql, JobTable.Lock(sql, jobId), urls);
        urls.Load([page.Key.High, link.Key.High]);
        admission.Admit(link, urls[page.Key]);
        if (hasLostBody && sql.Scalar("SELECT payload_file FROM urls WHERE id = ?", urls[link.Key]!.Id) is null)
        {
            urls.Change(urls[link.Key]! with { Decision = Decision.Queued });
        }

        admission.Finish();
        urls.Save();
        if (link.Request is { } request)
        {
            sql.Execute("UPDATE urls SET request = ? WHERE key_high = ? AND key_low = ? AND job = ?", request.ToJson(), link.Key.High,
                link.Key.Low, jobId);
        }

        return urls.HostsWithWork;
    }
}
