using System.Buffers;
using ActorStack.Security.Loads;
using ActorStack.Web.Mime;
using ActorStack.Web.Urls;

namespace ActorStack.Security.Cors;

/// <summary>https://fetch.spec.whatwg.org/#http-cors-protocol</summary>
internal static class CorsRules
{
    private const int MaxSafeValueLength = 128;
    private const int MaxSafeTotalLength = 1024;

    private static readonly SearchValues<char> UnsafeChars =
        SearchValues.Create([.. Enumerable.Range(0, 0x20).Where(c => c != '\t').Select(c => (char)c), .. "\"():<>?@[\\]{}\x7f"]);

    private static readonly SearchValues<char> LanguageChars =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789 *,-.;=");

    public static bool IsSafeMethod(string method) => method is "GET" or "HEAD" or "POST";

    /// <summary>The names of the headers that a preflight must ask about, in lower case and in order.</summary>
    public static string[] UnsafeHeaderNames(IEnumerable<(string Name, string Value)> headers)
    {
        var all = headers.Select(header => (Name: header.Name.ToLowerInvariant(), header.Value)).ToList();
        var isTooMuch = all.Where(IsSafeHeader).Sum(header => header.Value.Length) > MaxSafeTotalLength;
        var names = all.Where(header => isTooMuch || !IsSafeHeader(header)).Select(header => header.Name);
        return [.. names.Distinct().Order(StringComparer.Ordinal)];
    }

    public static Refusal? CheckResponse(WebUrl url, LoadInfo load, HeaderLookup headers, string rule = Rules.Cors)
    {
        var origin = RequestMetadata.SerializeOrigin(url, load);
        var withCredentials = load.CookiePolicy == CookiePolicy.Include;
        var problem = headers("Access-Control-Allow-Origin") switch
        {
            null => "it has no Access-Control-Allow-Origin",
            "*" => withCredentials ? "Access-Control-Allow-Origin: * does not cover a request with credentials" : null,
            var allowed when allowed != origin => $"its Access-Control-Allow-Origin is \"{AsciiText.Cut(allowed, 100)}\"",
            _ when withCredentials && headers("Access-Control-Allow-Credentials") != "true" =>
                "it lacks Access-Control-Allow-Credentials: true",
            _ => null,
        };
        return problem is null ? null : new Refusal(rule, $"{url.Brief()} is not shared with {origin}: {problem}.");
    }

    private static bool IsSafeHeader((string Name, string Value) header) => header.Value.Length <= MaxSafeValueLength && header.Name switch
    {
        "accept" => !header.Value.AsSpan().ContainsAny(UnsafeChars),
        "accept-language" or "content-language" => !header.Value.AsSpan().ContainsAnyExcept(LanguageChars),
        "content-type" => !header.Value.AsSpan().ContainsAny(UnsafeChars) &&
            MimeType.TryParse(header.Value)?.Essence is "application/x-www-form-urlencoded" or "multipart/form-data" or "text/plain",
        "range" => header.Value.StartsWith("bytes=", StringComparison.Ordinal) &&
            header.Value[6..].Split('-') is [{ Length: > 0 } first, var last] && (first + last).All(char.IsAsciiDigit),
        _ => false,
    };
}
