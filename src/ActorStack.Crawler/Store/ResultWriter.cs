using ActorStack.Core.Sqlite;
using ActorStack.Crawler.Commits;
using ActorStack.Crawler.Results;

namespace ActorStack.Crawler.Store;

/// <summary>Writes what a visit learned about its own URL.</summary>
internal sealed class ResultWriter(ISql sql, long job)
{
    private const string Update = $"""
        UPDATE urls SET {UrlRow.SetState},
            (status, content_type, size, digest, title, fetched_at, elapsed_ms, redirects_to, truncated, robots, etag, last_modified)
                = (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?),
            (record_file, record_offset, record_length, payload_file, payload_offset, payload_length, payload_id, payload_date)
                = (?, ?, ?, ?, ?, ?, ?, ?)
        WHERE id = ?
        """;

    private readonly Dictionary<string, long> _fileIds = [];

    public void Write(UrlRow row, Visit visit)
    {
        var facts = visit.Facts;
        var payload = facts.Payload?.Location;
        sql.Execute(
            Update,
            [
                .. row.StateValues(),
                facts.Status, facts.ContentType, facts.Size, facts.Digest, facts.Title, facts.FetchedAt, (long?)facts.Elapsed?.TotalMilliseconds,
                facts.RedirectsTo, facts.Truncated, facts.Robots, facts.EntityTag, facts.LastModified,
                FileId(facts.Record), facts.Record?.Offset, facts.Record?.Length,
                FileId(payload), payload?.Offset, payload?.Length, facts.Payload?.RecordId, facts.Payload?.Date,
                row.Id,
            ]);
        if (visit.Targets.Length > 0)
        {
            sql.Execute("INSERT INTO links (url, targets) VALUES (?, ?) ON CONFLICT (url) DO UPDATE SET targets = excluded.targets", row.Id, visit.Targets);
        }

        if (visit.WantsScreenshot)
        {
            ScreenshotTable.Add(sql, job, row.Id);
        }

        if (visit.Robots is { } robots)
        {
            RobotsTable.Save(sql, job, robots);
        }

        AddFindings(sql, job, row.Id, visit.Findings);
    }

    public static void AddFindings(ISql sql, long job, long url, IReadOnlyList<Finding> findings) => sql.ExecuteForEach(
        "INSERT INTO findings (job, url, kind, rule, subject, detail) VALUES {items}",
        findings,
        finding => [job, url, finding.Kind, finding.Rule, finding.Subject, finding.Detail]);

    private long? FileId(RecordLocation? location) =>
        location is null ? null : _fileIds.TryGetValue(location.Path, out var id) ? id : _fileIds[location.Path] = FileTable.IdOf(sql, job, location.Path);
}
