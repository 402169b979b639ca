using System.Runtime.InteropServices;
using ActorStack.Core.Sqlite;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Store;

namespace ActorStack.Crawler.Reports;

/// <summary>How many URLs share something, with sums and the ids of the first few.</summary>
internal sealed class Group
{
    public long Count { get; private set; }

    public long Bytes { get; private set; }

    public long TotalMs { get; private set; }

    public long SlowestMs { get; private set; }

    public List<long> Examples => field ??= [];

    public void Add(long bytes, long elapsedMs) =>
        (Count, Bytes, TotalMs, SlowestMs) = (Count + 1, Bytes + bytes, TotalMs + elapsedMs, Math.Max(SlowestMs, elapsedMs));

    public void AddExample(long id, int most)
    {
        if (Count++ < most)
        {
            Examples.Add(id);
        }
    }
}

/// <summary>
/// All that the report counts, from one pass over the URLs. It keeps ids, and reads text only for the rows that are shown.
/// </summary>
internal sealed class CrawlStatistics
{
    public const int MaxRows = 200, ExamplesPerRule = 5;

    private readonly PriorityQueue<long, (long Hops, long Earliness)> _redirects = new();

    public CrawlStatistics(CrawlResults results)
    {
        const string Query = """
            SELECT id, outcome, reason, status, content_type, size, fetched_at, elapsed_ms, host, redirects, redirects_to
            FROM urls WHERE job + 0 = ? AND outcome <> 'queued' AND kind <> 'robots' ORDER BY id
            """;
        foreach (var row in results.Sql.Rows(Query, results.Job.Id))
        {
            Add(row);
        }
    }

    public Throughput Throughput { get; } = new();

    public Dictionary<int, Group> ByStatus { get; } = [];

    public Dictionary<string, Group> ByType { get; } = [];

    public Dictionary<string, Group> ByHost { get; } = [];

    public Dictionary<(Outcome Outcome, string Reason), Group> ByReason { get; } = [];

    public Dictionary<(string Host, string Reason), Group> CertificateProblems { get; } = [];

    public Group Broken { get; } = new();

    public long RedirectCount { get; private set; }

    /// <summary>The redirects that lie deepest in their chains, deepest first.</summary>
    public IEnumerable<long> DeepestRedirects =>
        _redirects.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element);

    private static Group In<TKey>(Dictionary<TKey, Group> groups, TKey key)
        where TKey : notnull => CollectionsMarshal.GetValueRefOrAddDefault(groups, key, out _) ??= new Group();

    private void Add(ISqlRow row)
    {
        var (id, status, outcome) = (row.Long(0), row.IntOrNull(3), row.IsNull(2) ? Outcome.Fetched : row.Code<Outcome>(1));
        if (outcome is Outcome.Failed or Outcome.Blocked or Outcome.Skipped && row.Text(2) is var reason)
        {
            In(ByReason, (outcome, reason)).AddExample(id, ExamplesPerRule);
            if (reason.StartsWith("certificate-", StringComparison.Ordinal) || reason == "tls-failed")
            {
                In(CertificateProblems, (row.Text(8), reason)).AddExample(id, 1);
            }
        }

        if (status >= 400 || outcome == Outcome.Failed)
        {
            Broken.AddExample(id, MaxRows);
        }

        if (status is not null)
        {
            AddResponse(row, status.Value);
        }
    }

    private void AddResponse(ISqlRow row, int status)
    {
        var (size, elapsed) = (row.LongOrNull(5) ?? 0, row.LongOrNull(7) ?? 0);
        In(ByStatus, status).Add(size, elapsed);
        In(ByType, row.TextOrNull(4) ?? "none").Add(size, elapsed);
        In(ByHost, row.Text(8)).Add(size, elapsed);
        if (row.LongOrNull(6) is { } start)
        {
            Throughput.Add(start, start + elapsed, size);
        }

        if (!row.IsNull(10))
        {
            RedirectCount++;
            _redirects.Enqueue(row.Long(0), (row.Long(9), -row.Long(0)));
            if (_redirects.Count > 5 * MaxRows)
            {
                _redirects.Dequeue();
            }
        }
    }
}
