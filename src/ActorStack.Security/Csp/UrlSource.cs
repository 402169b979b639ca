using System.Buffers;
using System.Globalization;
using ActorStack.Web.Urls;

namespace ActorStack.Security.Csp;

/// <summary>A scheme source (<c>https:</c>) or a host source (<c>https://*.example.com:8443/js/</c>).</summary>
// https://w3c.github.io/webappsec-csp/#match-url-to-source-expression
internal sealed record UrlSource(string? Scheme, string? Host, int? Port, string[]? Path)
{
    private const int AnyPort = -1;

    private static readonly SearchValues<char> SchemeChars = SearchValues.Create("abcdefghijklmnopqrstuvwxyz0123456789+-.");
    private static readonly SearchValues<char> HostChars = SearchValues.Create("abcdefghijklmnopqrstuvwxyz0123456789-.");

    /// <summary>Null for text that is no source, which a policy ignores.</summary>
    public static UrlSource? Parse(string text)
    {
        if (text.EndsWith(':'))
        {
            return ParseScheme(text[..^1]) is { } only ? new UrlSource(only, null, null, null) : null;
        }

        string? scheme = null;
        if (text.IndexOf("://", StringComparison.Ordinal) is >= 0 and var mark && text.IndexOf('/') == mark + 1)
        {
            if ((scheme = ParseScheme(text[..mark])) is null)
            {
                return null;
            }

            text = text[(mark + 3)..];
        }

        var slash = text.IndexOf('/');
        var authority = (slash < 0 ? text : text[..slash]).ToLowerInvariant().Split(':', 2);
        var port = authority.Length == 1 ? null : ParsePort(authority[1]);
        if (!IsHostPattern(authority[0]) || (authority.Length == 2 && port is null))
        {
            return null;
        }

        // A query or a fragment has no place in a source, and browsers drop it.
        return new UrlSource(scheme, authority[0], port, slash < 0 ? null : Segments(text[slash..].Split('?', '#')[0]));
    }

    /// <summary>A source for an insecure scheme also covers its secure form.</summary>
    public static bool SchemeCovers(string? source, string scheme) =>
        source == scheme || (source, scheme) is ("http", "https") or ("ws", "wss" or "http" or "https") or ("wss", "https");

    /// <summary>After a redirect the path is ignored, or a page could learn where another origin sends its users.</summary>
    public bool Matches(WebUrl url, string? selfScheme, bool redirected) =>
        SchemeCovers(Scheme ?? selfScheme, url.Scheme) &&
        (Host is null || (MatchesHost(url.Host) && MatchesPort(url, Scheme ?? selfScheme) && (redirected || MatchesPath(url.Path))));

    private static string? ParseScheme(string text) =>
        text.ToLowerInvariant() is [>= 'a' and <= 'z', ..] scheme && !scheme.AsSpan().ContainsAnyExcept(SchemeChars) ? scheme : null;

    private static int? ParsePort(string text) =>
        text == "*" ? AnyPort : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var port) ? port : null;

    private static bool IsHostPattern(string host) =>
        host == "*" ||
        (host.AsSpan(host.StartsWith("*.", StringComparison.Ordinal) ? 2 : 0) is [not '.', ..] name &&
         !name.ContainsAnyExcept(HostChars) && !name.Contains("..", StringComparison.Ordinal));

    private static string[] Segments(string path) => Array.ConvertAll(path.Split('/'), Uri.UnescapeDataString);

    // The standard matches only domains. Browsers also match an IPv4 address that is spelt out, and sites rely on it.
    private bool MatchesHost(string? host) =>
        !string.IsNullOrEmpty(host) && (Host![0] == '*' ? host.AsSpan().EndsWith(Host.AsSpan(1), StringComparison.Ordinal) : host == Host);

    private bool MatchesPort(WebUrl url, string? scheme) => Port switch
    {
        AnyPort => true,
        null => url.Port is null,
        80 when url is { Scheme: "https" or "wss", Port: null } && scheme != url.Scheme => true,
        _ => Port == url.EffectivePort,
    };

    private bool MatchesPath(string path)
    {
        if (Path is null or ["", ""])
        {
            return true;
        }

        var segments = Segments(path);
        return Path[^1].Length == 0
            ? segments.Length >= Path.Length && segments.AsSpan().StartsWith(Path.AsSpan(..^1))
            : segments.AsSpan().SequenceEqual(Path);
    }
}
