using ActorStack.Security.ContentPolicies;

namespace CrawlerHost;

/// <summary>Keeps videos out of the crawl. Its rule's name shows up in <c>actorstack why</c>, the exports and the report.</summary>
internal sealed class NoVideoPolicy : IContentPolicy
{
    private static readonly PolicyAnswer Refusal = new(PolicyCode.RejectType, "This crawler keeps no videos.", rule: "no-video");

    public ValueTask<PolicyAnswer> ShouldLoadAsync(PolicyRequest request, CancellationToken cancellation) =>
        new(Path.GetExtension(request.Url.Path) is ".mp4" or ".webm" ? Refusal : PolicyAnswer.Accept);
}
