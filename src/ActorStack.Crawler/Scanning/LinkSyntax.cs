using ActorStack.Web.Mime;

namespace ActorStack.Crawler.Scanning;

/// <summary>The small languages inside attributes and headers: <c>rel</c>, <c>srcset</c> and refresh.</summary>
internal static class LinkSyntax
{
    public const string Whitespace = "\t\n\f\r ";

    public static bool HasToken(ReadOnlySpan<char> list, string token)
    {
        foreach (var range in list.SplitAny(Whitespace + ","))
        {
            if (list[range].Equals(token, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The kind of a <c>link</c> element or Link header with these <c>rel</c> and <c>as</c> values.</summary>
    public static LinkKind KindOf(string? rel, string? destination) => rel switch
    {
        null => LinkKind.Page,
        _ when HasToken(rel, "stylesheet") => LinkKind.StyleSheet,
        _ when HasToken(rel, "modulepreload") => LinkKind.Script,
        _ when HasToken(rel, "preload") || (HasToken(rel, "prefetch") && destination is not null) => destination?.ToLowerInvariant() switch
        {
            "style" => LinkKind.StyleSheet,
            "script" or "worker" => LinkKind.Script,
            "image" => LinkKind.Image,
            "font" => LinkKind.Font,
            "audio" or "video" or "track" => LinkKind.Media,
            "document" => LinkKind.Page,
            _ => LinkKind.Other,
        },
        _ when rel.Contains("icon", StringComparison.OrdinalIgnoreCase) || HasToken(rel, "apple-touch-startup-image") => LinkKind.Image,
        _ when HasToken(rel, "manifest") => LinkKind.Manifest,
        _ => LinkKind.Page,
    };

    // https://html.spec.whatwg.org/#parse-a-srcset-attribute. A URL runs to the next space, so it may hold commas.
    public static List<string> SrcsetUrls(ReadOnlySpan<char> text)
    {
        var urls = new List<string>();
        while (!(text = text.TrimStart(Whitespace + ",")).IsEmpty)
        {
            var url = HttpSyntax.TakeUntil(ref text, Whitespace);
            urls.Add(url.TrimEnd(',').ToString());
            while (!url.EndsWith(',') && text is [not ',', ..])
            {
                HttpSyntax.TakeUntil(ref text, text[0] == '(' ? ")" : ",(");
            }
        }

        return urls;
    }

    // https://html.spec.whatwg.org/#shared-declarative-refresh-steps. Empty when the value is invalid or reloads the same page.
    public static ReadOnlySpan<char> RefreshUrl(ReadOnlySpan<char> text)
    {
        text = text.TrimStart(Whitespace);
        var rest = text.TrimStart("0123456789.");
        if (rest.Length == text.Length || rest.IsEmpty || !(Whitespace + ";,").Contains(rest[0]))
        {
            return [];
        }

        rest = rest.TrimStart(Whitespace);
        rest = rest is [';' or ',', ..] ? rest[1..].TrimStart(Whitespace) : rest;
        if (rest.StartsWith("url", StringComparison.OrdinalIgnoreCase) && rest[3..].TrimStart(Whitespace) is ['=', .. var value])
        {
            rest = value.TrimStart(Whitespace);
        }

        return rest is ['"' or '\'', .. var quoted] ? HttpSyntax.TakeUntil(ref quoted, rest[0] == '"' ? "\"" : "'") : rest;
    }
}
