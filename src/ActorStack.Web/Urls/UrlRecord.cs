using System.Text;

namespace ActorStack.Web.Urls;

/// <summary>A URL in parts, as the parser and the setters work on it. Every part is already percent-encoded.</summary>
internal sealed class UrlRecord
{
    public string Scheme { get; set; } = "";

    public string Username { get; set; } = "";

    public string Password { get; set; } = "";

    public string Host { get; set; } = "";

    public HostKind HostKind { get; set; }

    public int? Port { get; set => field = value == Schemes.DefaultPort(Scheme) ? null : value; }

    public string Path { get; set; } = "";

    public string? Query { get; set; }

    public string? Fragment { get; set; }

    public bool IsSpecial => Schemes.IsSpecial(Scheme);

    public bool IsFile => Scheme == "file";

    public bool HasCredentials => Username.Length + Password.Length > 0;

    public bool CanHaveCredentialsOrPort => Host.Length > 0 && !IsFile;

    public static UrlRecord From(WebUrl url)
    {
        var record = new UrlRecord { Scheme = url.Scheme, Path = url.Path, Query = url.Query, Fragment = url.Fragment };
        record.CopyAuthority(url);
        return record;
    }

    public void CopyAuthority(WebUrl url) =>
        (Username, Password, Host, HostKind, Port) = (url.Username, url.Password, url.Host, url.HostKind, url.Port);

    public bool TrySetHost(ReadOnlySpan<char> text)
    {
        var kind = HostKind.Empty;
        var host = IsFile && text.IsEmpty ? "" : HostParser.Parse(text, IsSpecial, out kind);
        if (host is not null)
        {
            (Host, HostKind) = IsFile && host == "localhost" ? ("", HostKind.Empty) : (host, kind);
        }

        return host is not null;
    }

    public bool TrySetPort(ReadOnlySpan<char> digits)
    {
        if (digits.ContainsAnyExceptInRange('0', '9') || !ushort.TryParse(digits, out var port))
        {
            return false;
        }

        Port = port;
        return true;
    }

    public WebUrl ToUrl()
    {
        var text = new StringBuilder(Scheme, 128).Append(HostKind == HostKind.None ? ":" : "://");
        if (HasCredentials)
        {
            text.Append(Username).Append(Password.Length > 0 ? ":" : "").Append(Password).Append('@');
        }

        var hostStart = text.Length;
        text.Append(Host);
        if (Port is { } port)
        {
            text.Append(':').Append(port);
        }
        else if (HostKind == HostKind.None && Path.StartsWith("//", StringComparison.Ordinal))
        {
            // Keeps the first segment from being read back as a host.
            text.Append("/.");
        }

        var head = new UrlHead(Scheme, hostStart, hostStart + Host.Length, text.Length, Port ?? -1, HostKind);
        var pathEnd = text.Append(Path).Length;
        var queryEnd = text.Append(Query is null ? "" : "?").Append(Query).Length;
        return new WebUrl(text.Append(Fragment is null ? "" : "#").Append(Fragment).ToString(), head, pathEnd, queryEnd);
    }
}
