using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Security.Permissions;

/// <summary>How permissions bear on a load.</summary>
internal static class PermissionRules
{
    public static string? TypeFor(ContentPolicyType type) => type switch
    {
        ContentPolicyType.Image or ContentPolicyType.ImageSet => PermissionTypes.Image,
        ContentPolicyType.Script or ContentPolicyType.Worker => PermissionTypes.Script,
        _ => null,
    };

    public static Refusal? CheckLoad(this PermissionManager permissions, WebUrl url, LoadInfo load)
    {
        if (permissions.IsEmpty)
        {
            return null;
        }

        Refusal? Check(WebUrl? subject, string? type) =>
            subject is not null && type is not null &&
                permissions.Find(subject.Host, type, load.OriginAttributes) is { Action: PermissionAction.Deny } found
                ? new Refusal(Rules.Permission, $"The {type} permission of {found.Host} is denied.")
                : null;

        var own = TypeFor(load.Type);
        return Check(url, PermissionTypes.Crawl) ?? Check(url, own) ??
            (own == PermissionTypes.Script ? Check(load.LoadingPrincipal?.Url, own) : null);
    }
}
