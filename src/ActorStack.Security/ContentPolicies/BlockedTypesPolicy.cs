using ActorStack.Core.Text;
using ActorStack.Security.Loads;
using ActorStack.Security.Permissions;

namespace ActorStack.Security.ContentPolicies;

/// <summary>Refuses whole types of load, but for hosts that have the permission for that type.</summary>
internal sealed class BlockedTypesPolicy(IReadOnlyCollection<ContentPolicyType> types, PermissionManager permissions) : IContentPolicy
{
    public ValueTask<PolicyAnswer> ShouldLoadAsync(PolicyRequest request, CancellationToken cancellation) => new(Decide(request));

    public ValueTask<PolicyAnswer> ShouldProcessAsync(PolicyRequest request, CancellationToken cancellation) =>
        new(request.Type == ContentPolicyType.Refresh ? Decide(request) : PolicyAnswer.Accept);

    private PolicyAnswer Decide(PolicyRequest request)
    {
        var isBlocked = types.Contains(request.Type) ||
            (request.Type == ContentPolicyType.ImageSet && types.Contains(ContentPolicyType.Image));
        return !isBlocked || (PermissionRules.TypeFor(request.Type) is { } type &&
            permissions.Test(request.Url, type, request.LoadInfo.OriginAttributes) == PermissionAction.Allow)
            ? PolicyAnswer.Accept
            : new PolicyAnswer(PolicyCode.RejectType, $"Loads of the type {Codes.Of(request.Type)} are blocked.", Rules.BlockedType);
    }
}
