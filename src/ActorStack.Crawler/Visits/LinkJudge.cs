using ActorStack.Core.Text;
using ActorStack.Crawler.Commits;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Jobs;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Rules;
using ActorStack.Crawler.Scanning;
using ActorStack.Security.Csp;
using ActorStack.Security.Loads;

namespace ActorStack.Crawler.Visits;

/// <summary>The links that are news to the store, all those that are followed as <see cref="LinkTargets"/>, and what was wrong with any.</summary>
internal sealed record JudgedLinks(IReadOnlyList<Candidate> News, byte[] Targets, IReadOnlyList<Finding> Findings);

/// <summary>Puts one page's links to the page's own policies and the crawl's rules, and keeps those that are news to the store.</summary>
internal sealed class LinkJudge(JobRun job, Candidate page, Content content, bool isMirror)
{
    private const int MaxFindings = 100;

    private static readonly Decision NotFollowed = Decision.Skip(Reasons.NoFollow, "The page that links to it asks robots not to follow.");
    private static readonly Decision BelowMirror = Decision.Skip(Reasons.Trap, "The page that links to it repeats its parent at a longer path.");

    private readonly string? _referrerPolicy = content.Document.ReferrerPolicy == default ? null : Codes.Of(content.Document.ReferrerPolicy);
    private readonly byte[] _targets = new byte[(content.Links.Count + content.Sitemaps.Count) * LinkTargets.BytesPerLink];
    private readonly List<Candidate> _news = [];
    private readonly List<Finding> _findings = [];
    private readonly List<DocumentContext> _documents = [content.Document];
    private int _followed;

    public static Finding FindingOf(CspViolation violation) =>
        new(violation.IsReportOnly ? "csp-report-only" : "csp", violation.Directive, violation.BlockedUrl, violation.Rule);

    public Visit AddTo(Visit visit)
    {
        var (news, targets, findings) = Judge();
        return visit with { NewLinks = news, Targets = targets, Findings = findings };
    }

    public JudgedLinks Judge()
    {
        var keys = new UrlKey[content.Links.Count];
        for (var i = 0; i < keys.Length; i++)
        {
            job.Seen.Expect(keys[i] = job.KeyOf(content.Links[i].Url));
        }

        for (var i = 0; i < keys.Length; i++)
        {
            var link = content.Links[i];
            Judge(link, keys[i], KindOf(link.Kind));
        }

        foreach (var sitemap in content.Sitemaps)
        {
            Judge(sitemap, job.KeyOf(sitemap.Url), UrlKind.Sitemap);
        }

        if (content.Problem is { } problem)
        {
            _findings.Add(new Finding("links", "incomplete", page.Url.Href, problem));
        }

        var length = _followed * LinkTargets.BytesPerLink;
        return new JudgedLinks(_news, length == _targets.Length ? _targets : _targets[..length], _findings);
    }

    private static UrlKind KindOf(LinkKind kind) => kind switch
    {
        LinkKind.Page or LinkKind.Refresh => UrlKind.Page,
        LinkKind.Frame => UrlKind.Frame,
        LinkKind.Image => UrlKind.Image,
        LinkKind.StyleSheet => UrlKind.StyleSheet,
        LinkKind.Script => UrlKind.Script,
        LinkKind.Font => UrlKind.Font,
        LinkKind.Media => UrlKind.Media,
        _ => UrlKind.Other,
    };

    private void Judge(FoundLink found, UrlKey keyAsFound, UrlKind kind)
    {
        var (url, isPage) = (found.Url.WithoutCredentials(), kind == UrlKind.Page);
        Decision? refusal = null;
        if (url.IsHttp ? kind is not (UrlKind.Page or UrlKind.Sitemap) : job.Node.Stack.Protocols.Find(url.Scheme) is not null)
        {
            var type = found.Kind switch
            {
                LinkKind.Embed => ContentPolicyType.Object,
                LinkKind.Manifest => ContentPolicyType.WebManifest,
                _ => LoadRequests.TypeOf(kind),
            };
            var decision = job.Node.Stack.Security.CheckLink(DocumentAt(found), url, type, found.Nonce, found.Integrity);
            _findings.AddRange(decision.Violations.Take(MaxFindings - _findings.Count).Select(FindingOf));
            (url, refusal) = (decision.Url, decision.Refusal is null ? null : Decision.Block(decision.Refusal));
        }
        else if (isPage && IsNoFollow(found))
        {
            refusal = NotFollowed;
        }

        refusal ??= isMirror && Traps.LeadsDeeper(page.Url, url) ? BelowMirror : null;
        var (key, depth) = (ReferenceEquals(url, found.Url) ? keyAsFound : job.KeyOf(url), page.Depth + (isPage ? 1 : 0));
        if (refusal is null)
        {
            LinkTargets.Write(_targets, _followed++, key, isDeeper: isPage);
        }

        if (job.Seen.HasAccepted(key, kind, depth))
        {
            return;
        }

        var link = new Candidate(url, key, kind, depth) { Embeds = isPage ? 0 : page.Embeds + 1, ReferrerPolicy = _referrerPolicy };
        refusal ??= job.Rules.Judge(link);
        if (refusal is null || !job.Seen.Has(key))
        {
            _news.Add(refusal is null ? link : link with { Refusal = refusal });
        }
    }

    private DocumentContext DocumentAt(FoundLink link)
    {
        while (_documents.Count <= link.PoliciesBefore)
        {
            _documents.Add(_documents[^1].WithMetaPolicy(content.MetaPolicies[_documents.Count - 1]));
        }

        return _documents[link.PoliciesBefore];
    }

    private bool IsNoFollow(FoundLink link) =>
        job.Settings.Robots is { Obey: true } robots && (content.Robots.HasFlag(RobotsDirectives.NoFollow) || (link.NoFollow && robots.ObeyRelNoFollow));
}
