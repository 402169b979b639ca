using ActorStack.Web.Urls;

namespace ActorStack.Security.Loads;

/// <summary>The request headers that tell a server who is asking: <c>Referer</c>, <c>Origin</c> and <c>Sec-Fetch-*</c>.</summary>
internal static class RequestMetadata
{
    public static List<(string Name, string Value)> Headers(WebUrl url, string method, LoadInfo load, Sites sites)
    {
        var headers = new List<(string, string)>(7);
        if (Referrers.Determine(load.Referrer, load.ReferrerPolicy, url) is { } referrer)
        {
            headers.Add(("Referer", referrer));
        }

        if (OriginHeader(url, method, load) is { } origin)
        {
            headers.Add(("Origin", origin));
        }

        if (load.SecurityMode == SecurityMode.Navigate)
        {
            headers.Add(("Upgrade-Insecure-Requests", "1"));
        }

        // https://w3c.github.io/webappsec-fetch-metadata/
        if (url.IsPotentiallyTrustworthy())
        {
            headers.Add(("Sec-Fetch-Dest", Destination(load.Type)));
            headers.Add(("Sec-Fetch-Mode", Mode(load)));
            headers.Add(("Sec-Fetch-Site", Site(url, load, sites)));
            if (load is { IsTopLevel: true, Document: null })
            {
                headers.Add(("Sec-Fetch-User", "?1"));
            }
        }

        return headers;
    }

    /// <summary>The requester's origin, or <c>null</c> once a third origin has had a say in where the request goes.</summary>
    // https://fetch.spec.whatwg.org/#serializing-a-request-origin
    public static string SerializeOrigin(WebUrl url, LoadInfo load)
    {
        var chain = load.RedirectChain;
        for (var i = 0; i < chain.Count; i++)
        {
            if (!load.Requester.IsSameOrigin(chain[i]) && !chain[i].HasOriginOf(i + 1 < chain.Count ? chain[i + 1] : url))
            {
                return "null";
            }
        }

        return load.Requester.Origin;
    }

    // https://fetch.spec.whatwg.org/#append-a-request-origin-header
    private static string? OriginHeader(WebUrl url, string method, LoadInfo load)
    {
        if (load.Tainting == Tainting.Cors || load.Type == ContentPolicyType.WebSocket)
        {
            return SerializeOrigin(url, load);
        }

        if (method is "GET" or "HEAD" || load.Document is null)
        {
            return null;
        }

        var isHidden = load.SecurityMode != SecurityMode.Cors && load.ReferrerPolicy switch
        {
            ReferrerPolicy.NoReferrer => true,
            ReferrerPolicy.SameOrigin => !load.Requester.IsSameOrigin(url),
            ReferrerPolicy.NoReferrerWhenDowngrade or ReferrerPolicy.StrictOrigin or ReferrerPolicy.StrictOriginWhenCrossOrigin =>
                load.Requester.Url?.Scheme == "https" && url.Scheme != "https",
            _ => false,
        };
        return isHidden ? "null" : SerializeOrigin(url, load);
    }

    private static string Site(WebUrl url, LoadInfo load, Sites sites)
    {
        var requester = load.Requester;
        return load.Document is null ? "none"
            : requester.IsSameOrigin(url) && load.RedirectChain.TrueForAll(requester.IsSameOrigin) ? "same-origin"
            : load.RedirectChain.Append(url).All(hop => sites.AreSame(requester.Url, hop)) ? "same-site"
            : "cross-site";
    }

    private static string Mode(LoadInfo load) => load.SecurityMode switch
    {
        _ when load.Type == ContentPolicyType.WebSocket => "websocket",
        SecurityMode.Navigate => "navigate",
        SecurityMode.Cors => "cors",
        SecurityMode.SameOrigin => "same-origin",
        _ => "no-cors",
    };

    private static string Destination(ContentPolicyType type) => type switch
    {
        ContentPolicyType.Document => "document",
        ContentPolicyType.Subdocument => "iframe",
        ContentPolicyType.Script => "script",
        ContentPolicyType.Stylesheet => "style",
        ContentPolicyType.Image or ContentPolicyType.ImageSet => "image",
        ContentPolicyType.Font => "font",
        ContentPolicyType.Media => "video",
        ContentPolicyType.Object => "object",
        ContentPolicyType.WebManifest => "manifest",
        ContentPolicyType.Worker => "worker",
        ContentPolicyType.Xslt => "xslt",
        ContentPolicyType.CspReport => "report",
        _ => "empty",
    };
}
