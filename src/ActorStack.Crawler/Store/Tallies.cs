using System.Runtime.InteropServices;
using ActorStack.Core.Sqlite;
using ActorStack.Core.Text;
using ActorStack.Crawler.Results;

namespace ActorStack.Crawler.Store;

/// <summary>A job's running totals. They change in the same transaction as the rows that they count, so progress never scans.</summary>
internal sealed class Tallies(ISql sql, long job)
{
    /// <summary>The pages that count against the page limit.</summary>
    public const string Pages = "pages";
    public const string BytesReceived = "bytes-received";
    public const string SeedsLoaded = "seeds-loaded";

    private readonly Dictionary<string, long> _changes = [];

    public static CrawlTotals Read(ISql sql, long job)
    {
        var stored = sql.Rows("SELECT name, value FROM tallies WHERE job = ?", job).ToDictionary(row => row.Text(0), row => row.Long(1));
        long Of(Outcome outcome) => stored.GetValueOrDefault(Codes.Of(outcome));
        return new CrawlTotals(
            Of(Outcome.Queued), Of(Outcome.Fetched), Of(Outcome.Unchanged), Of(Outcome.Failed), Of(Outcome.Blocked), Of(Outcome.Skipped),
            stored.GetValueOrDefault(BytesReceived), stored.GetValueOrDefault(SeedsLoaded));
    }

    /// <summary>With the pages that wait to be opened, which takes a count.</summary>
    public static CrawlTotals ReadForPeople(ISql sql, long job) => Read(sql, job) with
    {
        PagesToOpen = sql.Scalar("SELECT count(*) FROM (SELECT 1 FROM screenshots WHERE job = ? AND state = 'waiting' LIMIT 100000) waiting", job) ?? 0,
    };

    public long Current(string name) =>
        (sql.Scalar("SELECT value FROM tallies WHERE job = ? AND name = ?", job, name) ?? 0) + _changes.GetValueOrDefault(name);

    public void Add(string name, long amount) => CollectionsMarshal.GetValueRefOrAddDefault(_changes, name, out _) += amount;

    public void Save()
    {
        sql.ExecuteForEach(
            "INSERT INTO tallies (job, name, value) VALUES {items} ON CONFLICT (job, name) DO UPDATE SET value = tallies.value + excluded.value",
            [.. _changes.Where(change => change.Value != 0)],
            change => [job, change.Key, change.Value]);
        _changes.Clear();
    }
}
