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
        const string Id = "broken", Title = "Broken links";
        if (statistics.Broken.Count == 0)
        {
            return Section(Id, Title, 0, Nothing("No link is broken."));
        }

        // Scripts may have sent several requests to one URL.
        var broken = statistics.Broken.Examples.ConvertAll(Load);
        var holders = broken.Select(result => result.Url).Distinct().ToDictionary(url => url, _ => new Holders());
        foreach (var (page, target) in results.LinksTo(holders.Keys))
        {
            holders[target].Add(page);
        }

        var rows = broken.OrderByDescending(result => holders[result.Url].Count)
            .Select(result => new object?[] { Link(result.Url), Verdict(result), holders[result.Url].Show(result.Via) });
        var table = Table(["URL", "Answer", "Linked from"], rows);
        return Section(Id, Title, statistics.Broken.Count, Html.Of($"{table}{More(broken.Count, statistics.Broken.Count)}"));
    }

    public Html RedirectChains()
    {
        const string Id = "redirects", Title = "Redirects";
        if (statistics.RedirectCount == 0)
        {
            return Section(Id, Title, 0, Nothing("Nothing redirects."));
        }

        var shown = new HashSet<long>();
        var chains = new List<List<CrawlResult>>();
        foreach (var redirect in statistics.DeepestRedirects.Where(redirect => !shown.Contains(redirect.Id)).Take(MaxRows))
        {
            chains.Add(ChainThrough(Load(redirect.Id)));
            shown.UnionWith(chains[^1].Where(hop => hop.RedirectsTo is not null).Select(hop => hop.Id));
        }

        var rows = chains.OrderByDescending(chain => chain.Count).Select(chain => new object?[]
        {
            chain.Count(hop => hop.RedirectsTo is not null),
            Lines(chain.Select(hop => Html.Of($"{Verdict(hop)} {Link(hop.Url)}"))),
        });
        var table = Table(["#Hops", "Chain"], rows);
        return Section(Id, Title, statistics.RedirectCount, Html.Of($"{table}{More(shown.Count, statistics.RedirectCount)}"));
    }

    public Html Refusals()
    {
        var groups = statistics.ByReason.LargestFirst();
        var rows = groups.Select(group => new object?[]
        {
            Badge(group.Rule, group.Name switch { "failed" => "bad", "blocked" => "warn", _ => "" }),
            group.Name,
            group.Count,
            Examples(group.Examples.ConvertAll(Load).ConvertAll(result => Example(Link(result.Url), result.Detail))),
        });
        return Section("refusals", "Not fetched, by rule", groups.Sum(group => group.Count), groups.Count == 0
            ? Nothing("Every URL that was found was fetched.")
            : Table(["Rule", "Outcome", "#URLs", "Examples"], rows));
    }

    public Html Findings()
    {
        var certificates = statistics.CertificateProblems.LargestFirst().Take(MaxRows).Select(host =>
            new FindingGroup("certificate", host.Rule, host.Count, Example(Html.Of($"{host.Name}"), Load(host.Examples[0]).Detail)));
        var noted = results.Sql.Query(
            $"SELECT kind, rule, count(*) FROM findings WHERE job = ? GROUP BY kind, rule ORDER BY 3 DESC, 1, 2 LIMIT {MaxFindingGroups}",
            row => new FindingGroup(row.Text(0), row.Text(1), row.Long(2), Html.Empty),
            results.Job.Id);
        List<FindingGroup> all = [.. certificates, .. noted.Select(group => group with { Examples = ExamplesOf(group.Kind, group.Rule) })];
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

    private static Html Example(Html subject, string? detail) => Html.Of($"{subject} <span class=quiet>{Shorten(detail ?? "")}</span>");

    private static Html Examples(List<Html> lines) =>
        lines.Count < 2 ? Lines(lines) : Html.Of($"<details><summary>{lines[0]}</summary>{Lines(lines.Skip(1))}</details>");

    private Html ExamplesOf(string kind, string rule) => Examples(results.Sql.Query(
        $"""
        SELECT u.url, f.subject, f.detail FROM findings f JOIN urls u ON u.id = f.url
        WHERE f.job = ? AND f.kind = ? AND f.rule = ? LIMIT {ExamplesPerRule}
        """,
        row => Example(Subject(row.Text(0), row.Text(1)), row.TextOrNull(2)),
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

    private sealed record FindingGroup(string Kind, string Rule, long Count, Html Examples);

    /// <summary>The pages that hold one broken link: how many, and the first few.</summary>
    private sealed class Holders
    {
        private readonly List<Html> _first = [];

        public long Count { get; private set; }

        public void Add(string page)
        {
            if (Count++ < HoldersPerLink)
            {
                _first.Add(Link(page));
            }
        }

        /// <param name="via">What led to the URL, for one that no page links to.</param>
        public Html Show(string? via) => Count switch
        {
            0 => via is null ? Html.Of($"<span class=quiet>a seed</span>") : Link(via),
            <= HoldersPerLink => Lines(_first),
            _ => Lines([.. _first, Html.Of($"<span class=quiet>and {Count - HoldersPerLink:N0} more</span>")]),
        };
    }
}
