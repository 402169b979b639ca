using ActorStack.Net;
using ActorStack.Net.Cookies;
using ActorStack.Security.Loads;
using ActorStack.Security.Permissions;
using ActorStack.Security.Principals;

namespace ActorStack.Pages.Scripts;

/// <summary>
/// What scripts ask of a stack besides loads. It runs where the stack is, so a page never holds a cookie that it may not read.
/// </summary>
internal static class ScriptAccess
{
    /// <summary>Whether the script permission lets a document run scripts. Its denial also holds for every frame inside.</summary>
    public static bool MayRunScripts(NetworkStack stack, DocumentContext document) => document.AndAncestors().All(around =>
        stack.Security.Permissions.Test(around.Url, PermissionTypes.Script, around.Principal.OriginAttributes) != PermissionAction.Deny);

    public static string ReadCookies(NetworkStack stack, DocumentContext document) => RequestOf(stack, document) is { } request
        ? CookieJar.Format(stack.Cookies.Select(request, document.Principal.OriginAttributes).Where(cookie => !cookie.IsHttpOnly))
        : "";

    /// <summary>A script can neither make a cookie <c>HttpOnly</c> nor replace one that is.</summary>
    public static async Task WriteCookieAsync(NetworkStack stack, DocumentContext document, string text)
    {
        var parts = text.Split(';', StringSplitOptions.TrimEntries);
        var (name, job) = (parts[0].Contains('=', StringComparison.Ordinal) ? NameOf(parts[0]) : "", document.Principal.OriginAttributes);
        if (RequestOf(stack, document) is { } request
            && !parts.Skip(1).Any(part => NameOf(part).Equals("HttpOnly", StringComparison.OrdinalIgnoreCase))
            && !stack.Cookies.GetAll(job).Any(cookie => cookie.IsHttpOnly && cookie.Name == name
                && Web.Domains.EffectiveTldService.HasRootDomain(request.Url.Host, cookie.Domain)))
        {
            await stack.Cookies.ReceiveAsync([text], request, job);
        }

        static string NameOf(string pair) => pair.Split('=')[0].Trim();
    }

    private static CookieRequest? RequestOf(NetworkStack stack, DocumentContext document) =>
        document.Principal is ContentPrincipal { Url: { IsHttp: true } url }
        && stack.Security.CookieAccess(url, LoadInfo.ForSubresource(document, ContentPolicyType.Other)) is { Allowed: true } access
            ? new CookieRequest(url, access.IsSameSite, IsTopLevelNavigation: false)
            : null;
}
