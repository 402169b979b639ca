using System.Security.Cryptography;
using System.Text;
using ActorStack.Security.Loads;

namespace ActorStack.Conformance.Tests.Security;

/// <summary>Something in a page that asks for a URL.</summary>
/// <param name="Type">Which element.</param>
/// <param name="Url">What it asks for; null for an inline script or style.</param>
/// <param name="Nonce">The element's nonce.</param>
/// <param name="Via">The URL that the element names, which redirects to <paramref name="Url"/>.</param>
internal sealed record CspProbe(ContentPolicyType Type, string Url, string Nonce = null, string Via = null);

/// <summary>A page with a policy. One that begins with "meta " or "report " is delivered in that way.</summary>
internal sealed record CspPage(string Origin, string Policy, CspProbe[] Probes);

/// <summary>The pages that both ActorStack and a browser are given.</summary>
internal static class CspCases
{
    // Inline content is the same everywhere, so that a policy can name its hash. It shows that it ran by asking for a URL.
    public const string InlineScript = "new Image().src = '/inline?' + document.currentScript.id";
    public const string InlineStyle = "html { background: url(inline-style) }";

    private const string Http = "http://site.test";
    private const string Https = "https://site.test";

    private static readonly string[] Sources =
    [
        "", "'none'", "'self'", "'SELF'", "'none' 'self'", "self", "*", "http:", "https:", "HTTP:", "ws:", "data:", "site.test", "cdn.test",
        "CDN.test",
        "cdn.test.", "*.cdn.test", "*.test", "*cdn.test", "a.*.test", "http://*", "https://*", "*:8080", "*:*", "cdn.test:*", "cdn.test:80",
        "cdn.test:443", "cdn.test:8080", "cdn.test:x", "http://cdn.test", "https://cdn.test", "http://cdn.test:80", "https://cdn.test:443",
        "http://cdn.test:443", "https://cdn.test:8443", "http://cdn.test:8443", "http://cdn.test:*", "ftp://cdn.test", "//cdn.test",
        "127.0.0.2",
        "cdn.test/", "cdn.test/js", "cdn.test/js/", "cdn.test/js/a.js", "cdn.test/JS/", "cdn.test/js/%61.js", "cdn.test/js/a.js?x=1",
        "cdn.test/js%2Fa.js", "cdn.test/js/*", "'bad' cdn.test", "'self'\tcdn.test",
    ];

    private static readonly string[] Urls =
    [
        "http://site.test/x", "https://site.test/x", "http://site.test:8080/x", "https://site.test:8443/x", "http://www.site.test/x",
        "http://cdn.test/x", "https://cdn.test/x", "http://cdn.test:8080/x", "https://cdn.test:8443/x", "http://a.b.cdn.test/x",
        "http://xcdn.test/x",
        "http://cdn.test./x", "http://127.0.0.2/x", "http://cdn.test/js", "http://cdn.test/js/a.js", "http://cdn.test/js/%61.js",
        "http://cdn.test/js/a.js/b", "http://cdn.test/jsx/a.js",
    ];

    private static readonly string[] Policies =
    [
        "default-src 'none'", "default-src 'self'", "default-src 'none'; img-src *", "default-src *; script-src 'none'",
        "default-src 'none'; script-src-elem cdn.test; script-src 'self'", "style-src 'self'; style-src-elem cdn.test", "child-src 'self'",
        "child-src 'none'; frame-src cdn.test", "script-src-attr 'none'", "IMG-SRC 'self'; img-src *", ";; img-src 'self' ;",
        "img-src 'self' é",
        "default-src 'self' cdn.test, default-src cdn.test", "report default-src 'none'", "meta default-src 'self'", "meta sandbox",
        "sandbox", "sandbox allow-scripts; default-src 'self'", "upgrade-insecure-requests",
        "upgrade-insecure-requests; default-src https://cdn.test",
        "report upgrade-insecure-requests", "block-all-mixed-content", "unknown-src 'none'",
    ];

    private static readonly string[] Keywords =
    [
        "'self'", "'unsafe-inline'", "'nonce-abc'", "'NONCE-abc'", "'nonce-ABC'", "'nonce-abc' 'unsafe-inline'", "'nonce-abc' 'self'",
        "'nonce-' 'unsafe-inline'",
        "'strict-dynamic' 'self' 'unsafe-inline'", "'strict-dynamic' 'nonce-abc' cdn.test", Hashes(
            "SHA256"), Hashes("SHA384"), Hashes("SHA512"),
        Hashes("SHA256").Replace('+', '-').Replace('/', '_'), "'sha256-AAAA' 'unsafe-inline'", "'sha1-AAAA' 'unsafe-inline'",
    ];

    public static IEnumerable<CspPage> Pages =>
    [
        .. Sources.Select(source => new CspPage(Http, $"img-src {source}", Images(Urls))),
        .. new[] { "'self'", "*", "http:", "cdn.test", "http://cdn.test", "cdn.test:80" }.Select(source => new CspPage(
            Https, $"img-src {source}", Images(Urls[..9].Where(url => !url.Contains(":8080"))))),
        .. Policies.Select(policy => new CspPage(Http, policy, OfEachType("http://site.test/x", "http://cdn.test/x"))),
        .. Policies[^5..].Select(policy => new CspPage(Https, policy, OfEachType("https://site.test/x", "http://cdn.test/x"))),
        .. new[] { "'self'", "'self' cdn.test", "'self' cdn.test/js/", "site.test/other cdn.test", "'self' cdn.test:8080/js/" }.Select(
            source => new CspPage(
            Http, $"img-src {source}",
            [.. Urls[..9].Select(url => new CspProbe(ContentPolicyType.Image, url, Via: "http://site.test/redirect"))])),
        .. Keywords.SelectMany(
            list => new[] { null, "abc" }.Select(nonce => new CspPage(Http, $"script-src {list}; style-src {list}", WithNonce(nonce)))),
    ];

    private static CspProbe[] Images(IEnumerable<string> urls) => [.. urls.Select(url => new CspProbe(ContentPolicyType.Image, url))];

    private static CspProbe[] OfEachType(params string[] urls) =>
    [
        .. from type in new[] { ContentPolicyType.Image, ContentPolicyType.Script, ContentPolicyType.Stylesheet,
            ContentPolicyType.Subdocument }
           from url in urls
           select new CspProbe(type, url),
    ];

    private static CspProbe[] WithNonce(string nonce) =>
    [
        .. from type in new[] { ContentPolicyType.Script, ContentPolicyType.Stylesheet }
           from url in new[] { null, "http://site.test/x", "http://cdn.test/x" }
           select new CspProbe(type, url, nonce),
    ];

    private static string Hashes(string algorithm) => string.Join(' ', new[] { InlineScript, InlineStyle }
        .Select(text => CryptographicOperations.HashData(new(algorithm), Encoding.UTF8.GetBytes(text)))
        .Select(digest => $"'{algorithm.ToLowerInvariant()}-{Convert.ToBase64String(digest)}'"));
}
