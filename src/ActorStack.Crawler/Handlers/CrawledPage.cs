using ActorStack.Crawler.Scanning;
using ActorStack.Crawler.Visits;
using ActorStack.Net.Channels;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Handlers;

/// <summary>A page as an <see cref="IPageHandler"/> sees it. It is valid until the handler returns.</summary>
public sealed class CrawledPage
{
    private readonly List<FoundLink> _links;

    internal CrawledPage(string job, WebUrl url, int depth, FetchResult response, Content content) =>
        (Job, Url, Depth, Response, Title, _links) = (job, url, depth, response, content.Title, [.. content.Links]);

    /// <summary>The id of its crawl, which tells a server's jobs apart.</summary>
    public string Job { get; }

    /// <summary>Its address.</summary>
    public WebUrl Url { get; }

    /// <summary>The links between it and a seed.</summary>
    public int Depth { get; }

    /// <summary>Its status, headers, type and decoded body. The crawl disposes it.</summary>
    public FetchResult Response { get; }

    /// <summary>Its title, if it has one.</summary>
    public string? Title { get; }

    /// <summary>The links and requisites that were found in it, and those that were added.</summary>
    public IReadOnlyList<FoundLink> Links => _links;

    /// <summary>Adds a link as if the page had it, so scope, robots.txt and the security checks judge it like any other.</summary>
    /// <param name="url">Absolute, or relative to <see cref="Url"/>.</param>
    /// <returns>False when it is no URL.</returns>
    public bool AddLink(string url)
    {
        if (WebUrl.TryParse(url, Url) is not { } link)
        {
            return false;
        }

        _links.Add(new FoundLink(link.WithoutFragment(), LinkKind.Page));
        return true;
    }
}
