using System.Buffers;
using System.Net;
using ActorStack.Web.Urls;

namespace ActorStack.Security.Loads;

/// <summary>Host names as the lists of this project hold them.</summary>
internal static class HostName
{
    private static readonly SearchValues<char> NotInHost = SearchValues.Create("/\\?#@* \t\r\n");

    /// <summary>A bare host in the spelling of a URL (lower case, Punycode, canonical address), or null if it is anything more.</summary>
    public static string? Parse(string text)
    {
        var host = Bracket(text);
        var isBare = host.Length > 0 && !host.AsSpan().ContainsAny(NotInHost) && (host[^1] == ']' || !host.Contains(':'));
        return isBare ? WebUrl.TryParse($"http://{host}/")?.Host : null;
    }

    /// <summary>The host of a URL, of <c>host:port</c> or of a bare host, as people give them on a command line.</summary>
    public static string? ParseLoosely(string text) =>
        (Parse(text) ?? WebUrl.TryParse(text.Contains("://", StringComparison.Ordinal) ? text : "http://" + text)?.Host) is { } host &&
        !host.Contains('*') && Key(host) is { Length: > 0 } key ? key : null;

    /// <summary>The form to compare. A final dot names the same host, and must not be a way around a list.</summary>
    public static string Key(string host) => Bracket(host).TrimEnd('.');

    public static bool IsAddress(string host) =>
        host.StartsWith('[') || (host is [.., >= '0' and <= '9'] && IPAddress.TryParse(host, out _));

    public static bool IsLocalhost(string host) =>
        host.AsSpan().TrimEnd('.') is var name && (name is "localhost" || name.EndsWith(".localhost", StringComparison.Ordinal));

    private static string Bracket(string host) => !host.StartsWith('[') && host.AsSpan().Count(':') > 1 ? $"[{host}]" : host;
}
