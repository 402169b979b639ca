using ActorStack.Web.Mime;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Scanning;

/// <summary>The links in response headers.</summary>
internal static class HeaderLinks
{
    public static IReadOnlyList<FoundLink> FromRefresh(IEnumerable<string> values, WebUrl url)
    {
        var links = new LinkList();
        foreach (var value in values)
        {
            links.Add(LinkSyntax.RefreshUrl(value), url, null, LinkKind.Refresh);
        }

        return links.Items;
    }

    /// <summary>Reads Link values by RFC 8288. Hints that name only a server to connect to are left out.</summary>
    public static IReadOnlyList<FoundLink> FromLink(IEnumerable<string> values, WebUrl url)
    {
        var links = new LinkList();
        foreach (var value in values)
        {
            for (var text = value.AsSpan(); text.TrimStart(" \t,") is ['<', .. var rest] && rest.IndexOf('>') is >= 0 and var end;)
            {
                text = rest[(end + 1)..];
                var parameters = TakeParameters(ref text);
                var rel = parameters.GetValueOrDefault("rel");
                if (!LinkSyntax.HasToken(rel, "preconnect") && !LinkSyntax.HasToken(rel, "dns-prefetch"))
                {
                    var kind = LinkSyntax.KindOf(rel, parameters.GetValueOrDefault("as"));
                    links.Add(rest[..end], url, null, kind, LinkSyntax.HasToken(rel, "nofollow"), parameters.GetValueOrDefault("nonce"));
                }
            }
        }

        return links.Items;
    }

    private static Dictionary<string, string> TakeParameters(ref ReadOnlySpan<char> text)
    {
        var parameters = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        for (HttpSyntax.TakeUntil(ref text, ";,"); text.StartsWith(';'); HttpSyntax.TakeUntil(ref text, ";,"))
        {
            text = text[1..];
            var name = HttpSyntax.TakeUntil(ref text, "=;,").Trim().ToString();
            if (text.StartsWith('='))
            {
                text = text[1..].TrimStart();
                parameters.TryAdd(
                    name, text.StartsWith('"') ? HttpSyntax.TakeQuoted(ref text) : HttpSyntax.TakeUntil(ref text, ";,").Trim().ToString());
            }
        }

        return parameters;
    }
}
