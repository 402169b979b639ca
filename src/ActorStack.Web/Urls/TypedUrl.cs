namespace ActorStack.Web.Urls;

/// <summary>URLs as people type them, with or without a scheme.</summary>
internal static class TypedUrl
{
    public static WebUrl? Parse(string typed, out string? problem)
    {
        var text = typed.Trim();
        if (HasScheme(text))
        {
            return UrlParser.Parse(text, null, null, out problem);
        }

        text = text.StartsWith("//", StringComparison.Ordinal) ? text[2..] : text;
        if (text is ['/' or '\\' or '.', ..])
        {
            problem = "it is a path without a host";
            return null;
        }

        // Parsed as both, because each scheme hides its own default port.
        if (UrlParser.Parse("http://" + text, null, null, out problem) is not { } plain)
        {
            return null;
        }

        // Otherwise a row number would be an IPv4 address, and a mail address would be a user name and a host.
        if (plain.HasCredentials || (plain.HostKind == HostKind.IPv4 && !text.StartsWith(plain.Host, StringComparison.Ordinal)))
        {
            problem = "it has no scheme, and does not start with a host name";
            return null;
        }

        var secure = WebUrl.Parse("https://" + text);
        var name = plain.HostSpan.TrimEnd('.');
        var isPublicName = plain.HostKind == HostKind.Domain && name.Contains('.') && !name.EndsWith(".localhost");
        return plain.Port == 443 || (isPublicName && secure.Port is null) ? secure : plain;
    }

    /// <summary>Tells <c>mailto:x</c> from <c>localhost:8080/x</c>, which by the standard has the scheme "localhost".</summary>
    public static bool HasScheme(ReadOnlySpan<char> text)
    {
        var length = Schemes.LengthIn(text);
        if (length == 0)
        {
            return false;
        }

        var rest = text[(length + 1)..];
        var port = rest.IndexOfAny("/?#") is >= 0 and var end ? rest[..end] : rest;
        return port.IsEmpty || port.ContainsAnyExceptInRange('0', '9');
    }
}
