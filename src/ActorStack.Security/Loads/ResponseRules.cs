using ActorStack.Security.Cors;
using ActorStack.Security.Csp;
using ActorStack.Web.Mime;
using ActorStack.Web.Urls;

namespace ActorStack.Security.Loads;

/// <summary>The checks by which a response's headers keep it from the document that asked for it.</summary>
internal static class ResponseRules
{
    public static Refusal? Check(WebUrl url, LoadInfo load, bool isRedirect, HeaderLookup headers, Sites sites)
    {
        if (load.IsStoreOnly || load.Document is null || !url.IsHttp)
        {
            return null;
        }

        var refusal = load.Tainting switch
        {
            Tainting.Cors => CorsRules.CheckResponse(url, load, headers),
            Tainting.Opaque => CheckResourcePolicy(url, load, headers, sites),
            _ => null,
        };
        return refusal ?? load.Type switch
        {
            _ when isRedirect => null,
            ContentPolicyType.Subdocument or ContentPolicyType.Object => CheckFraming(url, load.Document, headers),
            ContentPolicyType.Script or ContentPolicyType.Worker or ContentPolicyType.Stylesheet => CheckMimeType(url, load.Type, headers),
            _ => null,
        };
    }

    public static MimeType? ContentType(HeaderLookup headers) => headers("Content-Type") is { } value ? MimeType.Extract([value]) : null;

    // https://fetch.spec.whatwg.org/#cross-origin-resource-policy-internal-check
    private static Refusal? CheckResourcePolicy(WebUrl url, LoadInfo load, HeaderLookup headers, Sites sites)
    {
        var policy = headers("Cross-Origin-Resource-Policy");
        var isAllowed = policy switch
        {
            "same-origin" => load.Requester.IsSameOrigin(url),
            "same-site" => load.Requester.Url is { } own && sites.ShareDomain(own, url) && (own.Scheme == "https" || url.Scheme != "https"),
            _ => true,
        };
        return isAllowed ? null : new Refusal(Rules.ResourcePolicy, $"{url.Brief()} has Cross-Origin-Resource-Policy: {policy}.");
    }

    // https://html.spec.whatwg.org/#the-x-frame-options-header
    private static Refusal? CheckFraming(WebUrl url, DocumentContext parent, HeaderLookup headers)
    {
        var csp = CspList.FromHeaders(headers, url);
        var refusal = parent.Enforce(csp.CheckAncestors(url, parent));
        if (csp.HasFrameAncestors)
        {
            return refusal;
        }

        var options = AsciiText.Items(headers("X-Frame-Options")).Select(option => option.ToLowerInvariant()).ToHashSet();
        var isRefused = options.Contains("deny") ||
            (options.Count > 1 && options.Overlaps(["sameorigin", "allowall"])) ||
            (options.Contains("sameorigin") && !parent.AndAncestors().All(ancestor => ancestor.Principal.IsSameOrigin(url)));
        return isRefused
            ? new Refusal(Rules.FrameOptions, $"The X-Frame-Options of {url.Brief()} keep it out of {parent.Url.Brief()}.")
            : null;
    }

    // https://fetch.spec.whatwg.org/#should-response-to-request-be-blocked-due-to-nosniff? and the section before it
    private static Refusal? CheckMimeType(WebUrl url, ContentPolicyType type, HeaderLookup headers)
    {
        var mime = ContentType(headers);
        var noSniff =
            "nosniff".Equals(AsciiText.Items(headers("X-Content-Type-Options")).FirstOrDefault(), StringComparison.OrdinalIgnoreCase);
        var isRefused = type == ContentPolicyType.Stylesheet
            ? noSniff && mime?.Essence != "text/css"
            : (noSniff && mime?.IsJavaScript != true) || mime is { Type: "audio" or "image" or "video" } or { Essence: "text/csv" };
        var use = type == ContentPolicyType.Stylesheet ? "style sheet" : "script";
        return isRefused
            ? new Refusal(Rules.MimeType, $"{url.Brief()} is served as {mime?.Essence ?? "no type"}, so it is not a {use}.")
            : null;
    }
}
