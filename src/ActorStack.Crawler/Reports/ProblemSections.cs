using ActorStack.Core.Text;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Store;
using static ActorStack.Crawler.Reports.CrawlStatistics;
using static ActorStack.Crawler.Reports.Widgets;

namespace ActorStack.Crawler.Reports;

/// <summary>The sections of the report that list what went wrong.</summary>
internal sealed class ProblemSections(CrawlResults results, CrawlStatistics statistics)
{
    private const int HoldersPerLink = 5, MaxHops = 30, MaxFindingGroups = 50;

    public Html BrokenLinks()
    {
        var broken = statistics.Broken.Examples.ConvertAll(Load);

        // Scripts may have sent several requests to one URL.
        var holders = broken.DistinctBy(result => result.Url).ToDictionary(result => result.Url, _ => (Pages: new List<string>(), Count: 0L));
        foreach (var (page, target) in results.LinksTo(holders.Keys))
        {
            var (pages, count) = holders[target];
            pages.AddRange(count < HoldersPerLink ? [page] : Array.Empty<string>());
            holders[target] = (pages, count + 1);
        }

        Html Holders(CrawlResult result) => holders[result.Url] switch
        {
            (_, 0) => result.Via is { } via ? Link(via) : Html.Of($"<span class=quiet>a seed</span>"),
            (var pages, <= HoldersPerLink) => Lines(pages.Select(Link)),
            var (pages, count) => Lines([.. pages.Select(Link), Html.Of($"<span class=quiet>and {count - pages.Count:N0} more</span>")]),
        };
        var rows = broken.OrderByDescending(result => holders[result.Url].Count)
            .Select(result => new object?[] { Link(result.Url), Verdict(result), Holders(result) });
        return Section("broken", "Broken links", statistics.Broken.Count, broken.Count == 0
            ? Nothing("No link is broken.")
            : Html.Of($"{Table(["URL", "Answer", "Linked from"], rows)}{More(broken.Count, statistics.Broken.Count)}"));
    }

    public Html RedirectChains()
    {
        var shown = new HashSet<long>();
        var chains = new List<List<CrawlResult>>();
        foreach (var id in statistics.DeepestRedirects.Where(id => !shown.Contains(id)).Take(MaxRows))
        {
            chains.Add(ChainThrough(Load(id)));
            shown.UnionWith(chains[^1].Where(hop => hop.RedirectsTo is not null).Select(hop => hop.Id));
        }

        var rows = chains.OrderByDescending(chain => chain.Count).Select(chain => new object?[]
        {
            chain.Count(hop => hop.RedirectsTo is not null),
            Lines(chain.Select(hop => Html.Of($"{Verdict(hop)} {Link(hop.Url)}"))),
        });
        return Section("redirects", "Redirects", statistics.RedirectCount, chains.Count == 0
            ? Nothing("Nothing redirects.")
            : Html.Of($"{Table(["#Hops", "Chain"], rows)}{More(shown.Count, statistics.RedirectCount)}"));
    }

    public Html Refusals()
    {
        var rules = statistics.ByReason.OrderByDescending(rule => rule.Value.Count).ToList();
        var rows = rules.Select(rule => new object?[]
        {
            Badge(rule.Key.Reason, rule.Key.Outcome switch { Outcome.Failed => "bad", Outcome.Blocked => "warn", _ => "" }),
            Codes.Of(rule.Key.Outcome),
            rule.Value.Count,
            Examples([.. rule.Value.Examples.Select(Load).Select(result => (Link(result.Url), result.Detail))]),
        });
        return Section("refusals", "Not fetched, by rule", rules.Sum(rule => rule.Value.Count), rules.Count == 0
            ? Nothing("Every URL that was found was fetched.")
            : Table(["Rule", "Outcome", "#URLs", "Examples"], rows));
    }

    public Html Findings()
    {
        var certificates =
            from problem in statistics.CertificateProblems.OrderByDescending(problem => problem.Value.Count).Take(MaxRows)
            let example = (Html.Of($"{problem.Key.Host}"), Load(problem.Value.Examples[0]).Detail)
            select (Kind: "certificate", Rule: problem.Key.Reason, problem.Value.Count, Examples: Examples([example]));
        var noted = results.Sql.Query(
            $"SELECT kind, rule, count(*) FROM findings WHERE job = ? GROUP BY kind, rule ORDER BY 3 DESC, 1, 2 LIMIT {MaxFindingGroups}",
            row => (Kind: row.Text(0), Rule: row.Text(1), Count: row.Long(2)),
            results.Job.Id);
        var all = certificates.Concat(
            noted.Select(group => (group.Kind, group.Rule, group.Count, Examples: ExamplesOf(group.Kind, group.Rule)))).ToList();
        return Section("findings", "Certificate, CSP and script findings", all.Sum(group => group.Count), all.Count == 0
            ? Nothing("No certificate was refused, no page broke its content security policy, and no script failed.")
            : Table(
                ["Kind", "Rule", "#Cases", "Examples"],
                all.Select(group => new object?[] { group.Kind, Badge(group.Rule, "warn"), group.Count, group.Examples })));
    }

    private static Html Subject(string page, string subject) =>
        page == subject ? Link(page) : Html.Of($"{Link(page)} → {Shorten(subject)}");

    private static Html Verdict(CrawlResult result) =>
        result is { Status: { } status, Outcome: not Outcome.Failed } ? Status(status)
        : Badge(result.Reason ?? Codes.Of(result.Outcome), result.Outcome == Outcome.Failed ? "bad" : "");

    private static Html Examples(List<(Html Subject, string? Detail)> examples)
    {
        var lines = examples.ConvertAll(example => Html.Of($"{example.Subject} <span class=quiet>{Shorten(example.Detail ?? "")}</span>"));
        return lines.Count < 2 ? Lines(lines) : Html.Of($"<details><summary>{lines[0]}</summary>{Lines(lines.Skip(1))}</details>");
    }

    private Html ExamplesOf(string kind, string rule) => Examples(results.Sql.Query(
        $"""
        SELECT u.url, f.subject, f.detail FROM findings f JOIN urls u ON u.id = f.url
        WHERE f.job = ? AND f.kind = ? AND f.rule = ? LIMIT {ExamplesPerRule}
        """,
        row => (Subject(row.Text(0), row.Text(1)), row.TextOrNull(2)),
        results.Job.Id,
        kind,
        rule));

    private CrawlResult Load(long id) => results.Where("u.id = ?", id - 1, id).First();

    private List<CrawlResult> ChainThrough(CrawlResult redirect)
    {
        List<CrawlResult> chain = [redirect];
        bool IsNew(CrawlResult hop) => chain.Count < MaxHops && !chain.Exists(known => known.Id == hop.Id);
        while (chain[0].Via is { } via && results.Find(via) is { } earlier && earlier.RedirectsTo == chain[0].Url && IsNew(earlier))
        {
            chain.Insert(0, earlier);
        }

        while (chain[^1].RedirectsTo is { } target && results.Find(target) is { } later && IsNew(later))
        {
            chain.Add(later);
        }

        return chain;
    }
}
