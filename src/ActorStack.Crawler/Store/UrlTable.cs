using ActorStack.Core.Sqlite;
using ActorStack.Core.Text;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Results;

namespace ActorStack.Crawler.Store;

/// <summary>
/// The frontier rows that one transaction works on. They are read in bulk, changed in memory and written in bulk, and every change
/// keeps the tallies and the hosts' work marks in step.
/// </summary>
internal sealed class UrlTable(ISql sql, long job)
{
    private const string Insert = $"INSERT INTO urls (job, key_high, key_low, url, host, {UrlRow.StateColumns}) VALUES {{items}}";

    private readonly Dictionary<UrlKey, UrlRow> _rows = [];
    private readonly List<(UrlKey Key, string Href)> _added = [];
    private readonly HashSet<UrlKey> _changed = [];
    private readonly HashSet<string> _hostsWithWork = [];

    public Tallies Tallies { get; } = new(sql, job);

    /// <summary>The hosts that got work.</summary>
    public IReadOnlyCollection<string> HostsWithWork => _hostsWithWork;

    /// <summary>A row that has been loaded or added.</summary>
    public UrlRow? this[UrlKey key] => _rows.GetValueOrDefault(key);

    /// <summary>The rows with these keys, whether stored or just added.</summary>
    public List<UrlRow> Load(IEnumerable<long> keyHighs)
    {
        const string Query = $"SELECT {UrlRow.Columns} FROM urls WHERE job + 0 = ? AND key_high IN ({{items}})";
        var wanted = keyHighs.ToHashSet();
        return
        [
            .. Keep(sql.RowsForEach(Query, [.. wanted], high => [high], job)),
            .. _added.Where(added => wanted.Contains(added.Key.High)).Select(added => _rows[added.Key]),
        ];
    }

    public void LoadByIds(IReadOnlyList<long> ids) =>
        Keep(sql.RowsForEach($"SELECT {UrlRow.Columns} FROM urls WHERE job + 0 = ? AND id IN ({{items}})", ids, id => [id], job));

    /// <summary>Loads the rows that <paramref name="clauses"/> select, in which <c>?1</c> is the job.</summary>
    public List<UrlRow> LoadWhere(string clauses, params SqlValue[] values) =>
        Keep(sql.Rows($"SELECT {UrlRow.Columns} FROM urls WHERE {clauses}", [job, .. values]));

    public void Add(UrlRow row, string href)
    {
        _added.Add((row.Key, href));
        Set(row);
    }

    public void Change(UrlRow row)
    {
        Count(_rows[row.Key], -1);
        Set(row);
        if (row.Id != 0)
        {
            _changed.Add(row.Key);
        }
    }

    /// <summary>Writes one added row ahead of the others, which gives it its id.</summary>
    public void SaveAdded(UrlKey key)
    {
        var added = _added.Find(entry => entry.Key == key);
        _added.Remove(added);
        var id = sql.RowsForEach(Insert + " RETURNING id", [added], ValuesOf).Select(row => row.Long(0)).ToList()[0];
        _rows[key] = _rows[key] with { Id = id };
    }

    /// <summary>Writes the changes. This ends the table's use.</summary>
    public void Save()
    {
        sql.ExecuteForEach(Insert, _added, ValuesOf);
        foreach (var row in _changed.Select(key => _rows[key]))
        {
            sql.Execute($"UPDATE urls SET {UrlRow.SetState} WHERE id = ?", [.. row.StateValues(), row.Id]);
        }

        HostTable.MarkWork(sql, job, [.. _hostsWithWork]);
        Tallies.Save();
    }

    /// <summary>Says that the caller has written a changed row itself.</summary>
    public void MarkSaved(UrlKey key) => _changed.Remove(key);

    private SqlValue[] ValuesOf((UrlKey Key, string Href) added) =>
        [job, added.Key.High, added.Key.Low, added.Href, _rows[added.Key].Host, .. _rows[added.Key].StateValues()];

    private List<UrlRow> Keep(IEnumerable<ISqlRow> found) =>
        [.. found.Select(UrlRow.Read).Select(row => _rows.TryAdd(row.Key, row) ? row : _rows[row.Key])];

    private void Set(UrlRow row)
    {
        _rows[row.Key] = row;
        Count(row, 1);
        if (row.IsQueued)
        {
            _hostsWithWork.Add(row.Host);
        }
    }

    private void Count(UrlRow row, int sign)
    {
        if (row.Kind != UrlKind.Robots)
        {
            Tallies.Add(Codes.Of(row.Decision.Outcome), sign);
            Tallies.Add(Tallies.Pages, row.CountsAsPage ? sign : 0);
            Tallies.Add(Tallies.SeedsLoaded, row.IsLoadedSeed ? sign : 0);
        }
    }
}
