using System.Buffers;
using System.Globalization;
using System.Text;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Cookies;

/// <summary>Reads a <c>Set-Cookie</c> header. Whether its sender may set the cookie is for <see cref="CookieRules"/> to say.</summary>
internal static class SetCookieParser
{
    public const int MaxNameAndValue = 4096;
    public const int MaxAttribute = 1024;

    private static readonly TimeSpan MaxLifetime = TimeSpan.FromDays(400);
    private static readonly char[] Blank = [' ', '\t'];

    public static SearchValues<char> Controls { get; } = SearchValues.Create(
        [.. Enumerable.Range(0, 32).Append(127).Where(c => c != '\t').Select(c => (char)c)]);

    // https://httpwg.org/http-extensions/draft-ietf-httpbis-rfc6265bis.html#name-the-set-cookie-header-field
    public static StoredCookie? Parse(string header, WebUrl url, DateTimeOffset now, DateTimeOffset? serverNow = null)
    {
        var parts = header.Split(';');
        var (name, value) = parts[0].Contains('=', StringComparison.Ordinal) ? SplitPair(parts[0]) : ("", parts[0].Trim(Blank));

        // A cookie without a name is sent as its value alone, so "=a=b" would pass for a cookie named a.
        if (header.AsSpan().ContainsAny(Controls) || name.Length + value.Length is 0 or > MaxNameAndValue ||
            (name.Length == 0 && value.Contains('=', StringComparison.Ordinal)))
        {
            return null;
        }

        var attributes = parts.Skip(1).Select(SplitPair).Where(attribute => attribute.Value.Length <= MaxAttribute)
            .ToLookup(attribute => attribute.Name, attribute => attribute.Value, StringComparer.OrdinalIgnoreCase);
        var domain = attributes["Domain"].LastOrDefault() is { } named ? named.StartsWith('.') ? named[1..] : named : "";
        var path = attributes["Path"].LastOrDefault();
        var cookie = new StoredCookie(
            name, value, domain.Length > 0 ? domain.ToLowerInvariant() : url.Host, path is ['/', ..] ? path : DefaultPath(url))
        {
            IncludesSubdomains = domain.Length > 0,
            Expires = Expiry(attributes, now, serverNow ?? now),
            IsSecure = attributes.Contains("Secure"),
            IsHttpOnly = attributes.Contains("HttpOnly"),
            SameSite = ParseSameSite(attributes["SameSite"].LastOrDefault()),
        };
        return Ascii.IsValid(domain) && SuitsItsPrefix(cookie, path is not null) ? cookie : null;
    }

    public static SameSite ParseSameSite(string? text) => text?.ToLowerInvariant() switch
    {
        "none" => SameSite.None,
        "lax" => SameSite.Lax,
        "strict" => SameSite.Strict,
        _ => SameSite.Default,
    };

    private static (string Name, string Value) SplitPair(string text) =>
        text.Split('=', 2) is [var name, var value] ? (name.Trim(Blank), value.Trim(Blank)) : (text.Trim(Blank), "");

    private static string DefaultPath(WebUrl url) => url.Path.LastIndexOf('/') is > 0 and var slash ? url.Path[..slash] : "/";

    private static DateTimeOffset? Expiry(ILookup<string, string> attributes, DateTimeOffset now, DateTimeOffset serverNow)
    {
        if (attributes["Max-Age"].LastOrDefault(IsInteger) is { } maxAge)
        {
            var seconds = double.Parse(maxAge, CultureInfo.InvariantCulture);
            return seconds <= 0 ? DateTimeOffset.MinValue : now.AddSeconds(Math.Min(seconds, MaxLifetime.TotalSeconds));
        }

        // As in browsers, Expires is read by the server's clock, so that one that is behind does not set only expired cookies.
        var life = attributes["Expires"].Select(CookieDate.Parse).LastOrDefault(date => date is not null) - serverNow;
        return life <= TimeSpan.Zero ? DateTimeOffset.MinValue : now + (life > MaxLifetime ? MaxLifetime : life);

        static bool IsInteger(string text) =>
            text.AsSpan(text.StartsWith('-') ? 1 : 0) is [_, ..] digits && !digits.ContainsAnyExceptInRange('0', '9');
    }

    // https://httpwg.org/http-extensions/draft-ietf-httpbis-rfc6265bis.html#name-cookie-name-prefixes
    private static bool SuitsItsPrefix(StoredCookie cookie, bool hasPath)
    {
        var sentAs = cookie.Name.Length > 0 ? cookie.Name : cookie.Value;
        var (isHost, isHttp) = (Has("__Host-"), Has("__Http-") || Has("__Host-Http-"));
        return !(isHost || isHttp || Has("__Secure-")) || (cookie is { Name.Length: > 0, IsSecure: true } &&
            (!isHttp || cookie.IsHttpOnly) && (!isHost || (hasPath && cookie is { Path: "/", IncludesSubdomains: false })));

        bool Has(string prefix) => sentAs.StartsWith(prefix, StringComparison.OrdinalIgnoreCase);
    }
}
