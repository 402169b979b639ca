using ActorStack.Core.Configuration;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Proxies;

/// <summary>The settings of <c>net.proxy</c>, and the environment's where those name no proxy.</summary>
internal sealed class ProxySettings
{
    private readonly ProxyInfo[] _servers;
    private readonly ProxyInfo? _http;
    private readonly ProxyInfo? _https;
    private readonly ProxyInfo? _all;
    private readonly string[] _bypass;

    public ProxySettings(SettingsSection proxy, Func<string, string?> environment)
    {
        // The message leaves out what may be a password.
        _servers =
        [
            .. proxy.List("servers").Select(text => ProxyInfo.Parse(text) ?? throw proxy.Invalid(
                "servers", "a proxy such as http://host:3128 or socks5h://host:1080", text[(text.LastIndexOf('@') + 1)..])),
        ];
        _bypass = [.. proxy.List("bypass")];
        Pac = proxy.OptionalText("pac") is { } pac ? UrlOrPath(pac) : null;
        Rotates = proxy.Switch("rotate");
        FallsBackToDirect = proxy.Switch("fall-back-to-direct");
        FailoverTimeout = proxy.Duration("failover-timeout", TimeSpan.Zero, TimeSpan.FromDays(1));
        PacTimeout = proxy.Duration("pac-timeout", TimeSpan.FromMilliseconds(10), TimeSpan.FromMinutes(1));
        if (Pac is not null && _servers.Length > 0)
        {
            throw new SettingsException("Name either proxies (--proxy) or a PAC file (--pac), not both.");
        }

        if (Pac is null && _servers.Length == 0 && proxy.Switch("use-environment"))
        {
            (_http, _https, _all) = (ReadProxy("http_proxy"), ReadProxy("https_proxy"), ReadProxy("all_proxy"));
            _bypass = [.. _bypass, .. (Read("no_proxy") ?? "").Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)];
        }

        ProxyInfo? ReadProxy(string name) => Read(name) is not { } text
            ? null
            : ProxyInfo.Parse(text) ?? throw new SettingsException($"The variable {name} is not a proxy such as http://host:3128.");

        // Under CGI, HTTP_PROXY is whatever a visitor sent as a Proxy header.
        string? Read(string name)
        {
            var isForged = name == "http_proxy" && environment("REQUEST_METHOD") is not null;
            return (environment(name) ?? (isForged ? null : environment(name.ToUpperInvariant()))) is { Length: > 0 } text ? text : null;
        }
    }

    public WebUrl? Pac { get; }

    public bool Rotates { get; }

    public bool FallsBackToDirect { get; }

    public TimeSpan FailoverTimeout { get; }

    public TimeSpan PacTimeout { get; }

    public bool NamesAProxy => Pac is not null || _servers.Length > 0 || (_http ?? _https ?? _all) is not null;

    /// <summary>The proxies for a URL, or null if it takes the PAC file to say.</summary>
    public IReadOnlyList<ProxyInfo>? Choose(WebUrl url)
    {
        if (_bypass.Any(rule => ProxyBypass.Matches(rule, url)))
        {
            return [ProxyInfo.Direct];
        }

        var fromEnvironment = url.Scheme switch { "http" => _http, "https" => _https, _ => null } ?? _all;
        return Pac is not null ? null : _servers.Length > 0 ? _servers : [fromEnvironment ?? ProxyInfo.Direct];
    }

    // A scheme of one letter is a Windows drive.
    private static WebUrl UrlOrPath(string text) => WebUrl.TryParse(text) is { Scheme.Length: > 1 } url
        ? url
        : WebUrl.Parse("file:///").WithPath(Path.GetFullPath(text).Replace("%", "%25", StringComparison.Ordinal));
}
