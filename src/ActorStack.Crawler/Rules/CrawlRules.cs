using System.Text.Json.Nodes;
using ActorStack.Core.Text;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Results;
using ActorStack.Security.Addresses;

namespace ActorStack.Crawler.Rules;

/// <summary>Decides, without the network, whether a link belongs in the crawl. The first rule that refuses gives the reason.</summary>
internal sealed class CrawlRules(CrawlSettings settings, Scope scope)
{
    private static readonly Decision NotLoadable = Decision.Skip(Reasons.Scheme, "Only http and https links are crawled.");
    private static readonly Decision OtherHost = Decision.Skip(Reasons.OnlyHost, "The host is not one of --only-host.");
    private static readonly Decision LogsOut = Decision.Skip(Reasons.LogOut, "It looks like a link that ends the session (crawl.log-out).");
    private static readonly Decision NotIncluded = Decision.Skip(Reasons.Include, "It matches no --include pattern.");

    private readonly AddressGuard _onlyHosts = new([], settings.OnlyHosts);
    private readonly Decision _outOfScope = Decision.Skip(Reasons.Scope, $"It is outside the crawl's scope ({Codes.Of(settings.Scope)}).");
    private readonly Decision _tooDeep = Decision.Skip(Reasons.Depth, $"It lies more links from a seed than --depth {settings.Depth} allows.");

    /// <summary>Changes whenever these rules might judge some link differently, or pages begin or cease to be opened.</summary>
    public string Fingerprint => new JsonArray(
        Codes.Of(settings.Scope), string.Join('\n', settings.Include.AsEnumerable()), string.Join('\n', settings.Exclude.AsEnumerable()),
        settings.Depth, settings.MaxPages, string.Join(' ', settings.OnlyHosts), settings.Robots.Obey, settings.Robots.ProductToken,
        settings.Limits.UrlLength, settings.Limits.PathSegments, settings.Limits.Repeats, settings.Limits.Depth, settings.Limits.Redirects,
        settings.Limits.Embeds, settings.OpensPages, string.Join('\n', settings.LogOut.AsEnumerable())).ToJsonString();

    /// <summary>The refusal, or null when the link is wanted.</summary>
    public Decision? Judge(Candidate link)
    {
        var url = link.Url;
        var isPage = link.Kind == UrlKind.Page;
        return link switch
        {
            _ when !url.IsHttp && !scope.HasArchiveOf(url) => NotLoadable,
            _ when url.Innermost is { IsHttp: true } source && _onlyHosts.CheckName(source.Host) is not null => OtherHost,
            { Kind: UrlKind.Seed, Redirects: 0 } => null,
            _ when isPage && !scope.Contains(url) => _outOfScope,
            _ when link.Redirects > settings.Limits.Redirects =>
                Decision.Skip(Reasons.TooManyRedirects, $"More than {settings.Limits.Redirects} redirects lead to it."),
            _ when Traps.Find(link, settings.Limits) is { } trap => Decision.Skip(Reasons.Trap, trap),
            _ when UrlPattern.FirstMatch(settings.Exclude, url.Href, onTimeout: true) is { } pattern =>
                Decision.Skip(Reasons.Exclude, $"It matches --exclude {pattern}"),
            _ when UrlPattern.FirstMatch(settings.LogOut, url.PathAndQuery, onTimeout: true) is not null => LogsOut,
            _ when isPage && settings.Include.Length > 0 && UrlPattern.FirstMatch(settings.Include, url.Href, onTimeout: false) is null => NotIncluded,
            _ when link.Depth > settings.Depth => _tooDeep,
            _ => null,
        };
    }
}
