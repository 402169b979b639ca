using ActorStack.Web.Urls;

namespace ActorStack.Security.Loads;

/// <summary>Every URL that a forgiving reader could make of some text.</summary>
internal static class UrlFixup
{
    public static IEnumerable<WebUrl> Readings(string text) =>
        Spellings(text.Trim()).Select(spelling => WebUrl.TryParse(spelling)).OfType<WebUrl>();

    private static string[] Spellings(string text) => text switch
    {
        ['/', '/', ..] => ["http:" + text, "file:" + text],
        ['/' or '\\' or '~' or '.', ..] or [_, ':', '/' or '\\', ..] => ["file:///" + text],
        _ when IsHostAndPort(text) || (WebUrl.TryParse(text) is null && !text.Contains("://", StringComparison.Ordinal)) =>
            ["http://" + text],
        _ => [text],
    };

    // "example.com:8080/a" parses, with the scheme "example.com". "file:80" is both a host with a port and a local file.
    private static bool IsHostAndPort(string text) =>
        text.Split('/')[0].Split(':') is [var host, { Length: > 0 } port] && port.All(char.IsAsciiDigit) &&
        (host.Contains('.') || host.Equals("localhost", StringComparison.OrdinalIgnoreCase));
}
