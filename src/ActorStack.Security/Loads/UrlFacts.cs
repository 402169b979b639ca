using System.Net;
using ActorStack.Web.Urls;

namespace ActorStack.Security.Loads;

/// <summary>What the checks ask of a URL.</summary>
internal static class UrlFacts
{
    /// <summary>Same origin. Two files are so only if they are one file, and two <c>jar:</c> URLs if they are in one archive.</summary>
    public static bool HasOriginOf(this WebUrl url, WebUrl other) => url.Scheme == other.Scheme && url.Scheme switch
    {
        "file" => url.HostSpan.SequenceEqual(other.HostSpan) && url.PathSpan.SequenceEqual(other.PathSpan),
        "jar" => url.Inner() is { } archive && archive == other.Inner(),
        _ => !url.HostSpan.IsEmpty && url.Port == other.Port && url.HostSpan.SequenceEqual(other.HostSpan),
    };

    public static string SerializeOrigin(this WebUrl url) =>
        url.Scheme == "file" || url.HostSpan.IsEmpty ? "null" : $"{url.Scheme}://{url.Authority}";

    /// <summary>The URL that a wrapping scheme holds.</summary>
    public static WebUrl? Inner(this WebUrl url) => url.Scheme switch
    {
        "jar" => url.PathSpan.LastIndexOf("!/") is >= 0 and var end ? WebUrl.TryParse(url.PathSpan[..end]) : WebUrl.TryParse(url.PathSpan),
        "view-source" or "blob" => WebUrl.TryParse(url.PathSpan),
        _ => null,
    };

    // https://fetch.spec.whatwg.org/#local-scheme
    public static bool IsLocalScheme(this WebUrl url) => url.Scheme is "about" or "blob" or "data";

    // https://w3c.github.io/webappsec-secure-contexts/#is-url-trustworthy
    public static bool IsPotentiallyTrustworthy(this WebUrl url) =>
        url.Scheme is not ("http" or "ws" or "ftp") ||
            (url.Address is { } address ? IPAddress.IsLoopback(address) : HostName.IsLocalhost(url.Host));

    public static string WithoutSecrets(this WebUrl url) => url.WithoutFragment().WithoutCredentials().Href;

    // https://w3c.github.io/webappsec-csp/#strip-url-for-use-in-reports
    public static string ForReport(this WebUrl url) => url.IsHttp ? url.WithoutSecrets() : url.Scheme;

    /// <summary>The URL as a reason quotes it.</summary>
    public static string Brief(this WebUrl url) => AsciiText.Cut(url.WithoutSecrets(), 200);
}
