using System.Buffers;

namespace ActorStack.Web.Urls;

/// <summary>
/// The fast path: http and https links that need no escaping or normalizing beyond leading dot segments. It allocates only the
/// result. Null means "not plain", never "invalid".
/// </summary>
internal static class PlainUrlParser
{
    private static readonly SearchValues<char> Plain = PercentEncoding.AllBut(" \"<>^`{}\\'");
    private static readonly SearchValues<char> HostCharacters = SearchValues.Create("abcdefghijklmnopqrstuvwxyz0123456789-._");

    public static WebUrl? TryParse(ReadOnlySpan<char> input, WebUrl? baseUrl)
    {
        if (input.ContainsAnyExcept(Plain))
        {
            return null;
        }

        var pathLength = input.IndexOfAny('?', '#') is >= 0 and var mark ? mark : input.Length;
        var path = input[..pathLength];
        var suffix = input[pathLength..];
        if (path.StartsWith("https://") || path.StartsWith("http://"))
        {
            return Absolute(input, path, suffix);
        }

        if (baseUrl is not { IsHttp: true } || path.Contains(':') || path.StartsWith("//"))
        {
            return null;
        }

        var head = baseUrl.Head;
        var prefix = baseUrl.Href.AsSpan(0, head.PathStart + baseUrl.PathSpan.Length);
        if (path.IsEmpty)
        {
            return suffix.StartsWith('?') ? Create(string.Concat(prefix, suffix), head, suffix) : suffix.IsEmpty ? baseUrl.WithoutFragment() : null;
        }

        prefix = prefix[..(path[0] == '/' ? head.PathStart : prefix.LastIndexOf('/') + 1)];
        while (path.StartsWith("../") || path.StartsWith("./"))
        {
            if (path[1] == '.' && prefix.Length > head.PathStart + 1)
            {
                prefix = prefix[..(prefix[..^1].LastIndexOf('/') + 1)];
            }

            path = path[(path[1] == '.' ? 3 : 2)..];
        }

        return MayHaveDotSegment(path) ? null : Create(string.Concat(prefix, path, suffix), head, suffix);
    }

    private static WebUrl? Absolute(ReadOnlySpan<char> input, ReadOnlySpan<char> beforeSuffix, ReadOnlySpan<char> suffix)
    {
        var (scheme, defaultPort) = input[4] == 's' ? ("https", 443) : ("http", 80);
        var hostStart = scheme.Length + 3;
        var rest = beforeSuffix[hostStart..];
        var authority = rest.IndexOf('/') is >= 0 and var slash ? rest[..slash] : rest;
        var host = authority.IndexOfAnyExcept(HostCharacters) is >= 0 and var end ? authority[..end] : authority;
        var path = rest[authority.Length..];

        var port = -1;
        if (host.Length < authority.Length && !(authority[host.Length..] is [':', >= '1' and <= '9', ..]
            && int.TryParse(authority[(host.Length + 1)..], out port) && port <= ushort.MaxValue && port != defaultPort))
        {
            return null;
        }

        var isAddress = IPv4Host.EndsInNumber(host);
        if (host.IsEmpty || (isAddress && !IPv4Host.IsDottedDecimal(host)) || MayHaveDotSegment(path))
        {
            return null;
        }

        var kind = isAddress ? HostKind.IPv4 : HostKind.Domain;
        var head = new UrlHead(scheme, hostStart, hostStart + host.Length, hostStart + authority.Length, port, kind);
        return Create(path.IsEmpty ? string.Concat(beforeSuffix, "/", suffix) : input.ToString(), head, suffix);
    }

    private static bool MayHaveDotSegment(ReadOnlySpan<char> path) =>
        path.StartsWith('.') || path.IndexOf("/.") >= 0 || (path.Contains('%') && path.Contains("%2e", StringComparison.OrdinalIgnoreCase));

    private static WebUrl Create(string href, in UrlHead head, ReadOnlySpan<char> suffix)
    {
        var pathEnd = href.Length - suffix.Length;
        return new WebUrl(href, head, pathEnd, suffix.IndexOf('#') is >= 0 and var hash ? pathEnd + hash : href.Length);
    }
}
