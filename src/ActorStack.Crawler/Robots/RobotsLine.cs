using System.Text;
using ActorStack.Web.Encodings;

namespace ActorStack.Crawler.Robots;

internal enum RobotsField
{
    UserAgent,
    Allow,
    Disallow,
    CrawlDelay,
    Sitemap,
}

/// <summary>
/// A line of robots.txt that means something. Its text is held a byte to a character, because rules are compared as bytes.
/// </summary>
internal readonly record struct RobotsLine(RobotsField Field, string RawValue, string RawText, int Number)
{
    private const string Blanks = " \t\f\v";

    public string Value => AsUtf8(RawValue);

    public string Text => AsUtf8(RawText);

    public static List<RobotsLine> ReadAll(ReadOnlySpan<byte> body, int maxBytes)
    {
        body = WebEncoding.ForByteOrderMark(body) is { } marked ? marked.ToUtf8(body) : body;

        // The start of a byte-order mark is passed over as well, and so is a line that the limit cuts.
        body = body[body.CommonPrefixLength(Encoding.UTF8.Preamble)..];
        body = body.Length > maxBytes ? body[..(body[..maxBytes].LastIndexOfAny("\r\n"u8) + 1)] : body;
        return [.. Encoding.Latin1.GetString(body).Split(["\r\n", "\n", "\r"], StringSplitOptions.None).Select(Parse).OfType<RobotsLine>()];
    }

    private static string AsUtf8(string bytes) => Encoding.UTF8.GetString(Encoding.Latin1.GetBytes(bytes));

    private static RobotsLine? Parse(string line, int index)
    {
        var text = (line.IndexOf('#') is >= 0 and var comment ? line.AsSpan(0, comment) : line).Trim(Blanks);

        // What a site means by a missing colon or a common misspelling is plain enough to obey.
        foreach (var split in (ReadOnlySpan<int>)[text.IndexOf(':'), text.IndexOfAny(Blanks)])
        {
            if (split > 0 && Identify(text[..split].TrimEnd(Blanks).ToString().ToLowerInvariant()) is { } field)
            {
                return new RobotsLine(field, text[(split + 1)..].TrimStart(Blanks).ToString(), text.ToString(), index + 1);
            }
        }

        return null;
    }

    private static RobotsField? Identify(string name) => name switch
    {
        "user-agent" or "useragent" or "user agent" or "user-agents" => RobotsField.UserAgent,
        "allow" => RobotsField.Allow,
        "disallow" or "dissallow" or "disalow" or "dissalow" or "disallowed" => RobotsField.Disallow,
        "crawl-delay" or "crawldelay" or "crawl delay" => RobotsField.CrawlDelay,
        "sitemap" or "site-map" => RobotsField.Sitemap,
        _ => null,
    };
}
