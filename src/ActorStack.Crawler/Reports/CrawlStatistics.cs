using System.Globalization;
using ActorStack.Core.Sqlite;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Store;

namespace ActorStack.Crawler.Reports;

/// <summary>
/// All that the report counts, from one pass over the URLs. It keeps ids, and reads text only for the rows that are shown.
/// </summary>
internal sealed class CrawlStatistics
{
    public const int MaxRows = 200, ExamplesPerRule = 5;

    private readonly SortedSet<Redirect> _redirects = new(Comparer<Redirect>.Create(
        (first, second) => first.Hops != second.Hops ? second.Hops.CompareTo(first.Hops) : first.Id.CompareTo(second.Id)));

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

    public Groups ByStatus { get; } = new();

    public Groups ByType { get; } = new();

    public Groups ByHost { get; } = new();

    /// <summary>By outcome and rule.</summary>
    public Groups ByReason { get; } = new();

    /// <summary>By host and rule.</summary>
    public Groups CertificateProblems { get; } = new();

    public Group Broken { get; } = new("broken", "");

    public long RedirectCount { get; private set; }

    /// <summary>The redirects that lie deepest in their chains, deepest first.</summary>
    public IEnumerable<Redirect> DeepestRedirects => _redirects;

    private void Add(ISqlRow row)
    {
        var (id, status, outcome) = (row.Long(0), row.IntOrNull(3), row.IsNull(2) ? Outcome.Fetched : row.Code<Outcome>(1));
        if (outcome is Outcome.Failed or Outcome.Blocked or Outcome.Skipped && row.Text(2) is var reason)
        {
            ByReason.Of(row.Text(1), reason).AddExample(id, ExamplesPerRule);
            if (reason.StartsWith("certificate-", StringComparison.Ordinal) || reason == "tls-failed")
            {
                CertificateProblems.Of(row.Text(8), reason).AddExample(id, 1);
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
        ByStatus.Of(status.ToString(CultureInfo.InvariantCulture)).Add(size, elapsed);
        ByType.Of(row.TextOrNull(4) ?? "none").Add(size, elapsed);
        ByHost.Of(row.Text(8)).Add(size, elapsed);
        if (row.LongOrNull(6) is { } start)
        {
            Throughput.Add(start, start + elapsed, size);
        }

        if (!row.IsNull(10))
        {
            RedirectCount++;
            _redirects.Add(new Redirect(row.Long(0), row.Long(9)));
            if (_redirects.Count > 5 * MaxRows)
            {
                _redirects.Remove(_redirects.Max!);
            }
        }
    }

    internal sealed record Redirect(long Id, long Hops);
}
