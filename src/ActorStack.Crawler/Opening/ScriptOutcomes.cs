using System.Text;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Jobs;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Scanning;
using ActorStack.Crawler.Store;
using ActorStack.Crawler.Visits;
using ActorStack.Net.Http;
using ActorStack.Pages.Pictures;
using ActorStack.Security.Loads;
using ActorStack.Web.Mime;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Opening;

/// <summary>Turns what a page's scripts left into what the store keeps. Its final markup is scanned and judged like any response.</summary>
internal static class ScriptOutcomes
{
    private const int MaxTitleLength = 1000;

    private static readonly MimeType Html = MimeType.Parse("text/html; charset=utf-8");

    public static PageOutcome AddTo(PageOutcome outcome, JobRun job, ClaimedPage page, RenderResult result, HeaderList headers)
    {
        IReadOnlyList<string> errors = result.Scripted?.Errors ?? (result.Failure is { } failure ? [failure.ToString()] : []);
        outcome = outcome with
        {
            Findings = [.. outcome.Findings,
                .. errors.Select(error => new Finding(ScriptedContent.ErrorKind, "script", page.Url.Href, Storable(error)))],
        };
        if (result.Scripted is not { } scripted || WebUrl.TryParse(scripted.Url) is not { } url)
        {
            return outcome;
        }

        var document = DocumentContext.ForResponse(page.Url, headers.Get, LoadInfo.ForOperator(attributes: job.Attributes));
        var (markup, token) = (Encoding.UTF8.GetBytes(scripted.Html), job.Settings.Robots.ProductToken);
        var scan = LinkScanner.Scan(markup, Html, url, token, (wanted, _) => document.CheckBase(wanted) is null);
        var reached = scripted.Navigations.Select(address => WebUrl.TryParse(address)).OfType<WebUrl>()
            .Select(target => new FoundLink(target.WithoutFragment(), LinkKind.Page));
        var content =
            new Content(scan.MetaReferrer is { } referrer ? document.WithMetaReferrer(referrer) : document, [.. scan.Links, .. reached])
            {
                MetaPolicies = scan.MetaPolicies,
                Robots = RobotsDirectives.FromHeader(headers.GetAll("X-Robots-Tag"), token) | scan.Robots,
            };
        var links = new LinkJudge(job, new Candidate(page.Url, page.Key, UrlKind.Page, page.Depth), content, isMirror: false).Judge();
        return outcome with
        {
            Scripted = scripted with
            {
                Title = Storable(scripted.Title[..Math.Min(scripted.Title.Length, MaxTitleLength)]),
                Text = Storable(scripted.Text),
            },
            Links = links,
            Findings = [.. outcome.Findings, .. links.Findings],
        };
    }

    /// <summary>A script's strings can hold NUL and halves of surrogate pairs, which neither a store nor an export should.</summary>
    private static string Storable(string text) => Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)).Replace('\0', '\uFFFD');
}
