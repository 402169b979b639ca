using System.Text;
using ActorStack.Archives.IO;
using ActorStack.Core.Text;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Store;
using static ActorStack.Crawler.Reports.Widgets;

namespace ActorStack.Crawler.Reports;

/// <summary>
/// Writes <c>report.html</c>: one file with no script, which loads only the crawl's own screenshots. Every list in it is capped, so it is
/// as small for a million URLs as for a thousand.
/// </summary>
internal sealed class ReportWriter
{
    private const int MaxGroups = 12, MaxScreenshots = 120;

    private readonly CrawlResults _results;
    private readonly CrawlStatistics _statistics;

    private ReportWriter(CrawlResults results) => (_results, _statistics) = (results, new CrawlStatistics(results));

    public static void Write(CrawlResults results, CrawlPaths paths)
    {
        using var file = new PendingFile(paths.Report);
        file.Stream.Write(Encoding.UTF8.GetBytes(Render(results)));
        file.Commit();
    }

    public static string Render(CrawlResults results) => new ReportWriter(results).Page().ToString();

    private static Html Breakdown<TKey>(string id, string title, Dictionary<TKey, Group> groups, Func<TKey, object> label)
        where TKey : notnull
    {
        var ordered = groups.OrderByDescending(group => group.Value.Count).ToList();
        var rows = ordered.Take(MaxGroups).Select(group => (Label: label(group.Key), group.Value.Count, group.Value.Bytes)).ToList();
        if (ordered.Skip(MaxGroups).Select(group => group.Value).ToList() is { Count: > 0 } rest)
        {
            rows.Add(($"{rest.Count} others", rest.Sum(group => group.Count), rest.Sum(group => group.Bytes)));
        }

        var total = (double)rows.Sum(row => row.Count);
        return Section(id, title, 0, rows.Count == 0
            ? Nothing("No server answered.")
            : Table(
                [title, "Share", "#URLs", "#Size"],
                rows.Select(row => new[] { row.Label, Bar(row.Count / total), row.Count, Quantity.FormatBytes(row.Bytes) })));
    }

    private static Html Figure(string file, string url, string? title) => Html.Of($"""
        <figure><a href="{file}"><img src="{file}" loading="lazy" alt=""></a>
        <figcaption>{Shorten(title ?? "")}<br>{Link(url)}</figcaption></figure>
        """);

    private Html Page()
    {
        var problems = new ProblemSections(_results, _statistics);
        var time = _statistics.Throughput;
        const string FirstSeed = "SELECT url FROM urls WHERE job + 0 = ? AND kind = 'seed' ORDER BY id LIMIT 1";
        var seed = Shorten(_results.Sql.First(FirstSeed, row => row.Text(0), _results.Job.Id) ?? "nothing");
        var hosts = Html.Of($"{_statistics.ByHost.Count:N0} {(_statistics.ByHost.Count == 1 ? "host" : "hosts")}");
        var start = time.IsEmpty ? _results.Job.CreatedAt : DateTimeOffset.FromUnixTimeMilliseconds(time.FirstMs);
        return Html.Of($"""
            <!doctype html>
            <html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src 'self' file:">
            <meta name="referrer" content="no-referrer"><meta http-equiv="x-dns-prefetch-control" content="off">
            <title>Crawl of {seed}</title>
            <style>{ReportStyle.Sheet}</style>
            <header><h1>Crawl of {seed}</h1>
            <p class=quiet>Started {start.UtcDateTime:yyyy-MM-dd HH:mm} UTC · {Quantity.FormatTime(time.Duration)} · {hosts}</p>
            <nav><a href="#broken">Broken links</a><a href="#redirects">Redirects</a><a href="#refusals">Not fetched</a>
            <a href="#findings">Findings</a><a href="#hosts">Hosts</a><a href="#screenshots">Screenshots</a></nav></header>
            <main>{Totals()}
            {Section("throughput", "Throughput", 0, time.IsEmpty ? Nothing("No server answered.") : Chart(time))}
            <div class=pair>{Breakdown("statuses", "Status", _statistics.ByStatus, Status)}
            {Breakdown("types", "Type", _statistics.ByType, Shorten)}</div>
            {problems.BrokenLinks()}{problems.RedirectChains()}{problems.Refusals()}{problems.Findings()}{SlowestHosts()}{Gallery()}</main>
            </html>

            """);
    }

    private Html Totals()
    {
        var totals = _results.Totals;
        (string Label, long Count, string Tone, bool IsAlwaysShown)[] counts =
        [
            ("fetched", totals.Fetched, "good", true),
            ("unchanged", totals.Unchanged, "good", false),
            ("broken", _statistics.Broken.Count, "bad", true),
            ("failed", totals.Failed, "bad", true),
            ("blocked", totals.Blocked, "warn", true),
            ("skipped", totals.Skipped, "", true),
            ("still queued", totals.Queued, "warn", false),
        ];
        var cards = counts.Where(card => card.IsAlwaysShown || card.Count > 0)
            .Select(card => Html.Of($"<div><b class=\"{(card.Count > 0 ? card.Tone : "")}\">{card.Count:N0}</b>{card.Label}</div>"));
        return Html.Of($"<div class=cards>{cards}<div><b>{Quantity.FormatBytes(totals.BytesReceived)}</b>received</div></div>");
    }

    private Html SlowestHosts()
    {
        var rows =
            from host in _statistics.ByHost
            let mean = (double)host.Value.TotalMs / host.Value.Count
            orderby mean descending
            select new object?[]
            {
                Shorten(host.Key),
                mean,
                host.Value.SlowestMs,
                host.Value.Count,
                Quantity.FormatBytes(host.Value.Bytes),
            };
        return Section("hosts", "Slowest hosts", 0, _statistics.ByHost.Count == 0
            ? Nothing("No server answered.")
            : Table(["Host", "#Mean, ms", "#Slowest, ms", "#Responses", "#Size"], rows.Take(MaxGroups)));
    }

    private Html Gallery()
    {
        var count = _results.Sql.Scalar("SELECT count(*) FROM screenshots WHERE job = ? AND file IS NOT NULL", _results.Job.Id) ?? 0;
        var figures = _results.Sql.Query(
            $"""
            SELECT s.file, u.url, u.title FROM screenshots s JOIN urls u ON u.id = s.url
            WHERE s.job = ? AND s.file IS NOT NULL ORDER BY s.url LIMIT {MaxScreenshots}
            """,
            row => Figure(string.Join('/', row.Text(0).Split('/', '\\').Select(Uri.EscapeDataString)), row.Text(1), row.TextOrNull(2)),
            _results.Job.Id);
        return Section("screenshots", "Screenshots", count, count == 0
            ? Nothing("Crawl with --screenshots to see each page here.")
            : Html.Of($"<div class=gallery>{figures}</div>{More(figures.Count, count)}"));
    }
}
