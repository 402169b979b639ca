using ActorStack.Core.Sqlite;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Store;

namespace ActorStack.Crawler.Results;

/// <summary>Reads one job's results from the crawl store. Listings are read a page at a time, so calls may be nested.</summary>
internal sealed class CrawlResults(ISql sql, JobRecord job)
{
    private const int PageSize = 512;

    private const string Select = """
        SELECT u.id, u.url, u.kind, u.outcome, u.reason, u.detail, u.depth, v.url, u.status, u.content_type, u.size, u.digest, u.title,
               u.fetched_at, u.elapsed_ms, u.redirects_to, u.truncated, u.robots, s.file, s.note, u.etag, u.last_modified,
               r.path, u.record_offset, u.record_length, p.path, u.payload_offset, u.payload_length, u.payload_id, u.payload_date,
               u.request, s.final_url
        FROM urls u
        LEFT JOIN urls v ON v.id = u.via
        LEFT JOIN files r ON r.id = u.record_file
        LEFT JOIN files p ON p.id = u.payload_file
        LEFT JOIN screenshots s ON s.url = u.id
        """;

    /// <summary>For queries of one's own, such as a report's groupings. They must name <see cref="Job"/>.</summary>
    public ISql Sql => sql;

    public JobRecord Job => job;

    public CrawlTotals Totals => Tallies.ReadForPeople(sql, job.Id);

    /// <summary>Every URL that has an outcome, in the order found, without the robots.txt files.</summary>
    public IEnumerable<CrawlResult> Finished() => Where("u.outcome <> 'queued' AND u.kind <> 'robots'");

    /// <summary>The URLs after <paramref name="afterId"/> that meet a condition on the table <c>urls u</c>, in the order found.</summary>
    public IEnumerable<CrawlResult> Where(string condition, long afterId = 0, params SqlValue[] values)
    {
        var query = $"{Select} WHERE u.id > ? AND u.job = ? AND ({condition}) ORDER BY u.id LIMIT {PageSize}";
        while (sql.Query(query, Read, [afterId, job.Id, .. values]) is [.., var last] page)
        {
            foreach (var result in page)
            {
                yield return result;
            }

            afterId = last.Id;
        }
    }

    public UrlKey KeyOf(string href) => UrlKey.Of(href, job.KeySeed);

    public CrawlResult? Find(string href) => Find(KeyOf(href));

    /// <summary>The result of the request that a script made, or for null that of a plain link.</summary>
    public CrawlResult? Find(string href, PageRequest? request) =>
        Find(request?.IdentityAt(href) ?? href);

    public CrawlResult? Find(UrlKey key) =>
        sql.First($"{Select} WHERE u.key_high = ? AND u.key_low = ? AND u.job = ?", Read, key.High, key.Low, job.Id);

    /// <summary>What a page was after its scripts, or null if they were not run.</summary>
    public ScriptedContent? Scripted(CrawlResult page) =>
        !page.IsScripted ? null : sql.First(
            "SELECT final_url, html, text, fields FROM screenshots WHERE url = ?",
            row => new ScriptedContent(row.Text(0), ScriptedContent.Unpack(row.Bytes(1).ToArray()), row.Text(2), row.TextOrNull(3)),
            page.Id)! with
        {
            Errors = [.. FindingsOf(page).Where(finding => finding.Kind == ScriptedContent.ErrorKind).Select(finding => finding.Detail)],
        };

    /// <summary>The URLs that a page links to or embeds, in document order.</summary>
    public List<string> LinksOf(CrawlResult page)
    {
        var keys = (sql.First("SELECT targets FROM links WHERE url = ?", row => LinkTargets.Read(row.Bytes(0)), page.Id) ?? [])
            .Select(link => link.KeyHigh).Distinct().ToList();
        var urls = sql.RowsForEach("SELECT key_high, url FROM urls WHERE job + 0 = ? AND key_high IN ({items})", keys, key => [key], job.Id)
            .Select(row => (Key: row.Long(0), Url: row.Text(1)))
            .ToLookup(row => row.Key, row => row.Url);
        return [.. keys.SelectMany(key => urls[key])];
    }

    /// <summary>
    /// Every link of the crawl that goes to one of <paramref name="targets"/>, in one pass. Nothing else may be asked meanwhile.
    /// </summary>
    public IEnumerable<(string Page, string Target)> LinksTo(IEnumerable<string> targets)
    {
        var wanted = targets.DistinctBy(url => KeyOf(url).High).ToDictionary(url => KeyOf(url).High);
        return wanted.Count == 0 ? [] : sql
            .Rows("SELECT u.url, l.targets FROM links l JOIN urls u ON u.id = l.url WHERE u.job + 0 = ?", job.Id)
            .SelectMany(row => LinkTargets.Read(row.Bytes(1)).Select(link => link.KeyHigh).Where(wanted.ContainsKey).Distinct()
                .Select(key => (row.Text(0), wanted[key])));
    }

    public List<Finding> FindingsOf(CrawlResult page) => sql.Query(
        "SELECT kind, rule, subject, detail FROM findings WHERE job = ? AND url = ?",
        row => new Finding(row.Text(0), row.Text(1), row.Text(2), row.Text(3)),
        job.Id,
        page.Id);

    /// <summary>How many URLs each reason decided, most first.</summary>
    public List<(Outcome Outcome, string Reason, long Count)> CountByReason() => sql.Query(
        """
        SELECT outcome, reason, count(*) FROM urls WHERE job + 0 = ? AND reason IS NOT NULL AND kind <> 'robots'
        GROUP BY outcome, reason ORDER BY 3 DESC, 2
        """,
        row => (row.Code<Outcome>(0), row.Text(1), row.Long(2)),
        job.Id);

    /// <summary>
    /// The job's own WARC files. Bytes past the length were never committed: a killed crawl leaves some until it resumes.
    /// </summary>
    public List<(string Path, long Length)> ArchiveFiles() =>
        sql.Query($"SELECT path, length FROM files WHERE job = ? AND length > 0 AND path NOT LIKE '{FileTable.Scratch}%' ORDER BY id",
            row => (row.Text(0), row.Long(1)), job.Id);

    private static CrawlResult Read(ISqlRow row) => new(row.Text(1), row.Code<UrlKind>(2), row.Code<Outcome>(3))
    {
        Id = row.Long(0),
        Request = PageRequest.Parse(row.TextOrNull(30)),
        IsScripted = !row.IsNull(31),
        Reason = row.TextOrNull(4),
        Detail = row.TextOrNull(5),
        Depth = row.Int(6),
        Via = row.TextOrNull(7),
        Status = row.IntOrNull(8),
        ContentType = row.TextOrNull(9),
        Size = row.LongOrNull(10),
        Digest = row.TextOrNull(11),
        Title = row.TextOrNull(12),
        FetchedAt = row.TimeOrNull(13),
        Elapsed = row.IsNull(14) ? null : TimeSpan.FromMilliseconds(row.Long(14)),
        RedirectsTo = row.TextOrNull(15),
        Truncated = row.TextOrNull(16),
        Robots = row.TextOrNull(17),
        Screenshot = row.TextOrNull(18),
        ScreenshotNote = row.TextOrNull(19),
        EntityTag = row.TextOrNull(20),
        LastModified = row.TextOrNull(21),
        Record = ReadLocation(row, 22),
        Payload = ReadLocation(row, 25) is { } location
            ? new PayloadRecord(location, row.Text(28), row.TimeOrNull(29).GetValueOrDefault())
            : null,
    };

    private static RecordLocation? ReadLocation(ISqlRow row, int column) =>
        row.IsNull(column) ? null : new RecordLocation(row.Text(column), row.Long(column + 1), row.Long(column + 2));
}
