using ActorStack.Security.Loads;
using ActorStack.Security.Permissions;

namespace ActorStack.Security.ContentPolicies;

/// <summary>Refuses the hosts of a block list, but for those that have the crawl permission.</summary>
internal sealed class BlockListPolicy(BlockList list, PermissionManager permissions) : IContentPolicy
{
    public ValueTask<PolicyAnswer> ShouldLoadAsync(PolicyRequest request, CancellationToken cancellation) => new(
        list.FindLine(HostName.Key(request.Url.Host)) is { } line &&
        permissions.Test(request.Url, PermissionTypes.Crawl, request.LoadInfo.OriginAttributes) != PermissionAction.Allow
            ? new PolicyAnswer(PolicyCode.RejectServer, $"{request.Url.Host} is blocked by line {line} of {list.Name}.", Rules.BlockList)
            : PolicyAnswer.Accept);
}
