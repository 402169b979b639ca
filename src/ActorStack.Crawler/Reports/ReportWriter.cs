using System.Globalization;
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

    private static Html Breakdown(string id, string title, Groups groups, Func<string, object> label)
    {
        var ordered = groups.LargestFirst();
        var total = (double)ordered.Sum(group => group.Count);
        object?[] Row(object name, List<Group> some)
        {
            var count = some.Sum(group => group.Count);
            return [name, Bar(count / total), count, Quantity.FormatBytes(some.Sum(group => group.Bytes))];
        }

        var rows = ordered.Take(MaxGroups).Select(group => Row(label(group.Name), [group])).ToList();
        if (ordered.Count > MaxGroups)
        {
            rows.Add(Row(Quantity.FormatCount(ordered.Count - MaxGroups, "other"), ordered[MaxGroups..]));
        }

        return Section(id, title, 0, rows.Count == 0 ? Nothing("No server answered.") : Table([title, "Share", "#URLs", "#Size"], rows));
    }

    private static Html Card(string label, long count, string tone) =>
        Html.Of($"<div><b class=\"{(count > 0 ? tone : "")}\">{count:N0}</b>{label}</div>");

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
        var hosts = Quantity.FormatCount(_statistics.ByHost.Count, "host");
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
            <div class=pair>{Breakdown("statuses", "Status", _statistics.ByStatus, code => Status(int.Parse(code, CultureInfo.InvariantCulture)))}
            {Breakdown("types", "Type", _statistics.ByType, Shorten)}</div>
            {problems.BrokenLinks()}{problems.RedirectChains()}{problems.Refusals()}{problems.Findings()}{SlowestHosts()}{Gallery()}</main>
            </html>

            """);
    }

    private Html Totals()
    {
        var totals = _results.Totals;
        Html[] cards =
        [
            Card("fetched", totals.Fetched, "good"),
            totals.Unchanged > 0 ? Card("unchanged", totals.Unchanged, "good") : Html.Empty,
            Card("broken", _statistics.Broken.Count, "bad"),
            Card("failed", totals.Failed, "bad"),
            Card("blocked", totals.Blocked, "warn"),
            Card("skipped", totals.Skipped, ""),
            totals.Queued > 0 ? Card("still queued", totals.Queued, "warn") : Html.Empty,
        ];
        return Html.Of($"<div class=cards>{cards}<div><b>{Quantity.FormatBytes(totals.BytesReceived)}</b>received</div></div>");
    }

    private Html SlowestHosts()
    {
        var rows = _statistics.ByHost.SlowestFirst()
            .Select(host => new object?[] { Shorten(host.Name), host.MeanMs, host.SlowestMs, host.Count, Quantity.FormatBytes(host.Bytes) });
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
