using ActorStack.Core.Sqlite;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Results;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Store;

/// <summary>The sole right to fetch one host's URLs for one job. A commit must bring the current token.</summary>
internal sealed record HostLease(long Job, string Host, long Token);

/// <summary>What pacing must know of the requests that were made under earlier leases.</summary>
internal sealed record HostTiming(DateTimeOffset? LastRequestAt, DateTimeOffset ReadyAt);

/// <summary>A URL on its way to being fetched.</summary>
internal sealed record QueuedUrl(long Id, Candidate Link)
{
    /// <summary>The URL that links or redirects here.</summary>
    public WebUrl? Via { get; init; }

    /// <summary>The digest of that URL's body, if its own linker had the same one.</summary>
    public string? RepeatedDigest { get; init; }

    /// <summary>The document that began the load.</summary>
    public WebUrl? Referrer { get; init; }
}

/// <summary>Leases on hosts, and the URLs that a lease gives.</summary>
internal static class HostTable
{
    public static void MarkWork(ISql sql, long job, IReadOnlyList<string> hosts) => sql.ExecuteForEach(
        """
        INSERT INTO hosts (host, job, has_work, token, ready_at) VALUES {items}
        ON CONFLICT (host, job) DO UPDATE SET has_work = 1 WHERE hosts.has_work = 0
        """,
        hosts,
        host => [host, job, 1, 0, 0]);

    /// <summary>The hosts that have work and no owner, longest waiting first. Those due after the horizon come too, to be given up on.</summary>
    public static List<string> Waiting(ISql sql, long job, DateTimeOffset now, DateTimeOffset horizon, int limit)
    {
        const string Unowned = "SELECT host FROM hosts WHERE job = ? AND has_work = 1 AND owner IS NULL";
        return
        [
            .. sql.Query($"{Unowned} AND ready_at <= ? ORDER BY ready_at LIMIT ?", row => row.Text(0), job, now, limit),
            .. sql.Query($"{Unowned} AND ready_at > ? LIMIT ?", row => row.Text(0), job, horizon, limit),
        ];
    }

    public static List<string> Owned(ISql sql, long job) => sql.Query("SELECT host FROM hosts WHERE job = ? AND owner IS NOT NULL", row => row.Text(0), job);

    /// <summary>Null when there is nothing to do, when the node has been retired, or while another node holds the host for any job.</summary>
    public static (HostLease Lease, HostTiming Timing)? Acquire(ISql sql, long job, string host, string node)
    {
        if (!NodeTable.Lock(sql, node) || JobTable.Lock(sql, job).State != JobState.Running)
        {
            return null;
        }

        // An update, so that two nodes that want the host for different jobs take turns.
        var leases = sql.Query(
            "UPDATE hosts SET token = token WHERE host = ? RETURNING owner, last_request_at, ready_at",
            row => (Owner: row.TextOrNull(0), Timing: new HostTiming(row.TimeOrNull(1), row.TimeOrNull(2).GetValueOrDefault())),
            host);
        var token = leases.Exists(lease => lease.Owner is not null && lease.Owner != node) ? null : sql.Scalar(
            "UPDATE hosts SET owner = ?, token = token + 1 WHERE host = ? AND job = ? AND has_work = 1 RETURNING token", node, host, job);
        return token is null
            ? null
            : (new HostLease(job, host, token.Value),
                new HostTiming(leases.Max(lease => lease.Timing.LastRequestAt), leases.Max(lease => lease.Timing.ReadyAt)));
    }

    public static bool Release(ISql sql, HostLease lease, HostTiming timing)
    {
        JobTable.Lock(sql, lease.Job);
        var hasWork = sql.Scalar("SELECT id FROM urls WHERE job = ? AND host = ? AND outcome = 'queued' LIMIT 1", lease.Job, lease.Host) is not null;
        return sql.Execute(
            "UPDATE hosts SET owner = NULL, has_work = ?, ready_at = ?, last_request_at = ? WHERE host = ? AND job = ? AND token = ?",
            hasWork, timing.ReadyAt, timing.LastRequestAt, lease.Host, lease.Job, lease.Token) == 1;
    }

    /// <summary>Those of <paramref name="leases"/>, all of one job, that still hold.</summary>
    public static HashSet<HostLease> Current(ISql sql, long job, IEnumerable<HostLease> leases) =>
    [
        .. sql.RowsForEach(
                "SELECT host, token FROM hosts WHERE job = ? AND owner IS NOT NULL AND host IN ({items})",
                [.. leases.Select(lease => lease.Host).Distinct()],
                host => [host],
                job)
            .Select(row => new HostLease(job, row.Text(0), row.Long(1))),
    ];

    /// <summary>
    /// The next URLs, without those that the lease holder already has. Nothing is written: the lease covers the whole host, so
    /// whatever its holder never commits is simply still queued for the next one.
    /// </summary>
    public static List<QueuedUrl> Next(ISql sql, HostLease lease, IReadOnlySet<long> held, int count)
    {
        var ids = sql.Rows(
                "SELECT id FROM urls WHERE job = ? AND host = ? AND outcome = 'queued' ORDER BY priority, id LIMIT ?",
                lease.Job, lease.Host, held.Count + count)
            .Select(row => row.Long(0)).Where(id => !held.Contains(id)).Take(count).ToList();
        const string Query = """
            SELECT u.id, u.url, u.key_high, u.key_low, u.kind, u.depth, u.redirects, u.embeds, u.referrer_policy, u.after_cookie,
                   v.url, CASE WHEN v.digest = w.digest THEN v.digest END, r.url, u.request
            FROM urls u LEFT JOIN urls v ON v.id = u.via LEFT JOIN urls w ON w.id = v.via LEFT JOIN urls r ON r.id = u.referrer
            WHERE u.id IN ({items})
            """;
        var urls = sql.RowsForEach(Query, ids, id => [id]).Select(ReadQueued).ToDictionary(url => url.Id);
        return [.. ids.Select(id => urls[id])];
    }

    private static QueuedUrl ReadQueued(ISqlRow row)
    {
        var link = new Candidate(WebUrl.Parse(row.Text(1)), new UrlKey(row.Long(2), row.Long(3)), row.Code<UrlKind>(4), row.Int(5))
        {
            Redirects = row.Int(6),
            Embeds = row.Int(7),
            ReferrerPolicy = row.TextOrNull(8),
            AfterCookie = row.Bool(9),
            Request = PageRequest.Parse(row.TextOrNull(13)),
        };
        return new QueuedUrl(row.Long(0), link)
        {
            Via = row.IsNull(10) ? null : WebUrl.Parse(row.Text(10)),
            RepeatedDigest = row.TextOrNull(11),
            Referrer = row.IsNull(12) ? null : WebUrl.Parse(row.Text(12)),
        };
    }
}
