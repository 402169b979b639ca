using System.Text.Json;
using ActorStack.Crawler.Handlers;

namespace CrawlerHost;

/// <summary>Follows the member <c>next</c> of a JSON answer, a kind of link that the crawler does not know by itself.</summary>
internal sealed class ApiLinkHandler : IPageHandler
{
    public async ValueTask HandleAsync(CrawledPage page, CancellationToken cancellation)
    {
        if (page.Response.ContentType?.Essence != "application/json")
        {
            return;
        }

        try
        {
            using var json = await JsonDocument.ParseAsync(page.Response.Body.AsStream(), cancellationToken: cancellation);
            if (json.RootElement.ValueKind == JsonValueKind.Object
                && json.RootElement.TryGetProperty("next", out var next) && next.ValueKind == JsonValueKind.String)
            {
                page.AddLink(next.ToString());
            }
        }
        catch (JsonException)
        {
            // It is archived all the same, with no link to follow.
        }
    }
}
