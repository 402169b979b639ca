using ActorStack.Web.Encodings;

namespace ActorStack.Web.Urls;

/// <summary>
/// https://url.spec.whatwg.org/#concept-basic-url-parser, by slices instead of by states: the first '#' and the first '?' end every
/// earlier part, so the fragment and the query are cut off first.
/// </summary>
internal static class UrlParser
{
    public static WebUrl? Parse(ReadOnlySpan<char> input, WebUrl? baseUrl, WebEncoding? encoding, out string? problem)
    {
        input = WithoutTabsAndNewlines(Trim(input));
        if (baseUrl?.Scheme == "jar" && Schemes.LengthIn(input) == 0 && JarUrl.TryParse(baseUrl)?.Resolve(input, encoding) is { } entry)
        {
            problem = null;
            return entry;
        }

        var url = new UrlRecord();
        if (input.IndexOf('#') is >= 0 and var hash)
        {
            url.Fragment = PercentEncoding.Encode(input[(hash + 1)..], PercentEncoding.Fragment);
            input = input[..hash];
        }

        var question = input.IndexOf('?');
        var beforeQuery = question < 0 ? input : input[..question];
        var schemeLength = Schemes.LengthIn(beforeQuery);
        if (schemeLength > 0)
        {
            url.Scheme = beforeQuery[..schemeLength].ToString().ToLowerInvariant();
            problem =
                ParseAfterScheme(url, beforeQuery[(schemeLength + 1)..], baseUrl, isFollowed: question >= 0 || url.Fragment is not null);
        }
        else if (baseUrl is null || (baseUrl.HasOpaquePath && !(input.IsEmpty && url.Fragment is not null)))
        {
            problem = "it has no scheme, such as https://";
        }
        else
        {
            url.Scheme = baseUrl.Scheme;
            problem = url.IsFile ? ParseFile(url, beforeQuery, baseUrl) : ParseRelative(url, beforeQuery, baseUrl);
        }

        if (question >= 0)
        {
            url.Query = EncodeQuery(url, input[(question + 1)..], encoding);
        }

        return problem is null ? url.ToUrl() : null;
    }

    public static string EncodeQuery(UrlRecord url, ReadOnlySpan<char> query, WebEncoding? encoding) => PercentEncoding.Encode(
        query,
        url.IsSpecial ? PercentEncoding.SpecialQuery : PercentEncoding.Query,
        url.IsSpecial && url.Scheme is not ("ws" or "wss") ? encoding : null);

    public static ReadOnlySpan<char> WithoutTabsAndNewlines(ReadOnlySpan<char> text) =>
        text.ContainsAny('\t', '\n', '\r') ? string.Concat(text.ToString().Split('\t', '\n', '\r')) : text;

    /// <summary>The index of the colon before the port, or -1.</summary>
    public static int FindPortColon(ReadOnlySpan<char> hostAndPort)
    {
        var from = hostAndPort.StartsWith('[') ? hostAndPort.IndexOf(']') + 1 : 0;
        var colon = hostAndPort[from..].IndexOf(':');
        return colon < 0 ? -1 : from + colon;
    }

    private static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text)
    {
        var start = text.IndexOfAnyExceptInRange('\0', ' ');
        return start < 0 ? [] : text[start..(text.LastIndexOfAnyExceptInRange('\0', ' ') + 1)];
    }

    private static string? ParseAfterScheme(UrlRecord url, ReadOnlySpan<char> rest, WebUrl? baseUrl, bool isFollowed)
    {
        baseUrl = baseUrl?.Scheme == url.Scheme ? baseUrl : null;
        if (url.IsSpecial)
        {
            return url.IsFile
                ? ParseFile(url, rest, baseUrl)
                : baseUrl is null ? ParseAuthority(url, rest)
                : ParseRelative(url, rest, baseUrl);
        }

        if (rest.StartsWith("//"))
        {
            return ParseAuthority(url, rest);
        }

        if (rest.StartsWith('/'))
        {
            UrlPath.Set(url, rest);
            return null;
        }

        // A last space is escaped so that it survives when the query or fragment after it is taken away.
        var path = PercentEncoding.Encode(rest, PercentEncoding.Controls);
        url.Path = isFollowed && path.EndsWith(' ') ? path[..^1] + "%20" : path;
        return null;
    }

    private static string? ParseRelative(UrlRecord url, ReadOnlySpan<char> rest, WebUrl baseUrl)
    {
        var isRooted = UrlPath.StartsWithSlash(rest, url.IsSpecial);
        if (isRooted && UrlPath.StartsWithSlash(rest[1..], url.IsSpecial))
        {
            return ParseAuthority(url, rest);
        }

        url.CopyAuthority(baseUrl);
        if (rest.IsEmpty)
        {
            (url.Path, url.Query) = (baseUrl.Path, baseUrl.Query);
            return null;
        }

        url.Path = isRooted ? "" : UrlPath.WithoutLastSegment(baseUrl.Path);
        UrlPath.Append(url, isRooted ? rest[1..] : rest);
        return null;
    }

    private static string? ParseAuthority(UrlRecord url, ReadOnlySpan<char> rest)
    {
        rest = url.IsSpecial ? rest.TrimStart("/\\") : rest[2..];
        var end = rest.IndexOfAny(url.IsSpecial ? "/\\" : "/");
        var authority = end < 0 ? rest : rest[..end];
        UrlPath.Set(url, rest[authority.Length..]);

        var at = authority.LastIndexOf('@');
        if (at >= 0)
        {
            var split = authority[..at].IndexOf(':');
            url.Username = PercentEncoding.Encode(authority[..(split < 0 ? at : split)], PercentEncoding.UserInfo);
            url.Password = split < 0 ? "" : PercentEncoding.Encode(authority[(split + 1)..at], PercentEncoding.UserInfo);
            authority = authority[(at + 1)..];
        }

        var colon = FindPortColon(authority);
        var host = colon < 0 ? authority : authority[..colon];
        var port = colon < 0 ? [] : authority[(colon + 1)..];
        if (host.IsEmpty && (url.IsSpecial || at >= 0 || colon >= 0))
        {
            return "it has no host";
        }

        return SetHost(url, host) ?? (port.IsEmpty || url.TrySetPort(port) ? null : "its port is not a number from 0 to 65535");
    }

    private static string? ParseFile(UrlRecord url, ReadOnlySpan<char> rest, WebUrl? baseUrl)
    {
        url.HostKind = HostKind.Empty;
        if (rest is ['/' or '\\', '/' or '\\', .. var afterSlashes])
        {
            var end = afterSlashes.IndexOfAny('/', '\\');
            var host = UrlPath.StartsWithDriveLetter(afterSlashes) ? [] : end < 0 ? afterSlashes : afterSlashes[..end];
            UrlPath.Set(url, afterSlashes[host.Length..]);
            return SetHost(url, host);
        }

        var isRooted = UrlPath.StartsWithSlash(rest, isSpecial: true);
        var path = isRooted ? rest[1..] : rest;
        if (baseUrl is not null)
        {
            if (rest.IsEmpty)
            {
                return ParseRelative(url, rest, baseUrl);
            }

            url.CopyAuthority(baseUrl);
            if (!UrlPath.StartsWithDriveLetter(path))
            {
                // A link never leaves the drive of its base.
                var drive = UrlPath.StartsWithDriveLetter(baseUrl.PathSpan[1..]) ? baseUrl.Path[..3] : "";
                url.Path = isRooted || baseUrl.Path == drive ? drive : UrlPath.WithoutLastSegment(baseUrl.Path);
            }
        }

        UrlPath.Append(url, path);
        return null;
    }

    private static string? SetHost(UrlRecord url, ReadOnlySpan<char> host) =>
        url.TrySetHost(host) ? null : "its host is neither a valid domain name nor an IP address";
}
