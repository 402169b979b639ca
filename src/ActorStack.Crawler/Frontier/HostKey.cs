using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Frontier;

/// <summary>
/// What pacing and scope call one host: the name, with the port unless that is the scheme's own. So http and https share a host, and
/// a server on another port is another.
/// </summary>
internal static class HostKey
{
    // No name that long resolves, and an entry of a PostgreSQL index holds only 2,700 bytes.
    private const int Longest = 300;

    public static string Of(WebUrl url) => url.Innermost.Authority is var host && host.Length > Longest ? host[..Longest] : host;
}
