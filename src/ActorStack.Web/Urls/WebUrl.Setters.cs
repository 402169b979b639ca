using System.Globalization;

namespace ActorStack.Web.Urls;

// The setters of https://url.spec.whatwg.org/#url-class. As there, a value that cannot apply leaves the URL as it is.
public sealed partial class WebUrl
{
    /// <summary>The <c>protocol</c> setter. It does not change between special schemes, such as http, and others.</summary>
    public WebUrl WithScheme(string scheme) => Change(url =>
    {
        var text = UrlParser.WithoutTabsAndNewlines(scheme + ":");
        var name = text[..Schemes.LengthIn(text)].ToString().ToLowerInvariant();
        var cannotBeFile = name == "file" && (url.HasCredentials || url.Port is not null);
        if (name.Length > 0 && Schemes.IsSpecial(name) == url.IsSpecial && !cannotBeFile && !(url.IsFile && url.Host.Length == 0))
        {
            url.Scheme = name;
            url.Port = Port;
        }
    });

    /// <summary>The <c>username</c> setter.</summary>
    public WebUrl WithUsername(string username) =>
        Change(url => url.Username = url.CanHaveCredentialsOrPort ? PercentEncoding.Encode(username, PercentEncoding.UserInfo) : "");

    /// <summary>The <c>password</c> setter.</summary>
    public WebUrl WithPassword(string password) =>
        Change(url => url.Password = url.CanHaveCredentialsOrPort ? PercentEncoding.Encode(password, PercentEncoding.UserInfo) : "");

    /// <summary>The <c>host</c> setter: a host, and optionally a port.</summary>
    public WebUrl WithAuthority(string authority) => HasOpaquePath ? this : Change(url => SetHost(url, authority, mayHavePort: true));

    /// <summary>The <c>hostname</c> setter: a host without a port.</summary>
    public WebUrl WithHost(string host) => HasOpaquePath ? this : Change(url => SetHost(url, host, mayHavePort: false));

    /// <summary>The <c>port</c> setter. The empty string removes the port.</summary>
    public WebUrl WithPort(string port) => Change(url =>
    {
        if (port is "")
        {
            url.Port = null;
        }
        else if (url.CanHaveCredentialsOrPort)
        {
            SetPort(url, UrlParser.WithoutTabsAndNewlines(port));
        }
    });

    /// <summary>This URL with another port, or with its scheme's default for null.</summary>
    public WebUrl WithPort(int? port) => WithPort(port?.ToString(CultureInfo.InvariantCulture) ?? "");

    /// <summary>The <c>pathname</c> setter.</summary>
    public WebUrl WithPath(string path) => HasOpaquePath ? this : Change(url =>
    {
        var text = UrlParser.WithoutTabsAndNewlines(path);
        UrlPath.Set(url, text.IsEmpty && url.HostKind == HostKind.None ? "/" : text);
    });

    /// <summary>The <c>search</c> setter. A leading '?' is optional; null or the empty string removes the query.</summary>
    public WebUrl WithQuery(string? query) =>
        Change(url => url.Query = string.IsNullOrEmpty(query) ? null : UrlParser.EncodeQuery(url, After('?', query), null));

    /// <summary>The <c>hash</c> setter. A leading '#' is optional; null or the empty string removes the fragment.</summary>
    public WebUrl WithFragment(string? fragment) => string.IsNullOrEmpty(fragment)
        ? WithoutFragment()
        : Change(url => url.Fragment = PercentEncoding.Encode(After('#', fragment), PercentEncoding.Fragment));

    private static ReadOnlySpan<char> After(char mark, string text) =>
        UrlParser.WithoutTabsAndNewlines(text.AsSpan(text[0] == mark ? 1 : 0));

    private static void SetHost(UrlRecord url, string value, bool mayHavePort)
    {
        var text = UrlParser.WithoutTabsAndNewlines(value);
        text = text.IndexOfAny(url.IsSpecial ? "/?#\\" : "/?#") is >= 0 and var end ? text[..end] : text;
        var colon = url.IsFile ? -1 : UrlParser.FindPortColon(text);
        if (colon < 0 && !(text.IsEmpty && (url.HasCredentials || url.Port is not null)))
        {
            url.TrySetHost(text);
        }
        else if (colon > 0 && mayHavePort && url.TrySetHost(text[..colon]))
        {
            SetPort(url, text[(colon + 1)..]);
        }
    }

    private static void SetPort(UrlRecord url, ReadOnlySpan<char> text) =>
        url.TrySetPort(text.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? text[..end] : text);

    private WebUrl Change(Action<UrlRecord> change)
    {
        var record = UrlRecord.From(this);
        change(record);
        return record.ToUrl();
    }
}
