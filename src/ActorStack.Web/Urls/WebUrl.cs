using System.Net;
using ActorStack.Web.Encodings;

namespace ActorStack.Web.Urls;

/// <summary>An absolute URL, parsed and serialized by the WHATWG URL Standard. Two are equal when their text is.</summary>
public sealed partial class WebUrl : IEquatable<WebUrl>
{
    private const int MaxNesting = 16;

    private readonly UrlHead _head;
    private readonly int _pathEnd;
    private readonly int _queryEnd;

    internal WebUrl(string href, in UrlHead head, int pathEnd, int queryEnd) =>
        (Href, _head, _pathEnd, _queryEnd) = (href, head, pathEnd, queryEnd);

    /// <summary>The whole URL. It is always ASCII, and parses back to an equal URL.</summary>
    public string Href { get; }

    /// <summary>The scheme in lower case, without its colon.</summary>
    public string Scheme => _head.Scheme;

    /// <summary>The user name, still percent-encoded; empty when there is none.</summary>
    public string Username => (UserInfo.IndexOf(':') is >= 0 and var colon ? UserInfo[..colon] : UserInfo).ToString();

    /// <summary>The password, still percent-encoded; empty when there is none.</summary>
    public string Password => UserInfo.IndexOf(':') is >= 0 and var colon ? UserInfo[(colon + 1)..].ToString() : "";

    /// <summary>Whether there is a user name or a password.</summary>
    public bool HasCredentials => !UserInfo.IsEmpty;

    /// <summary>The host without the port: a domain in Punycode, an IPv6 address in brackets, or empty when there is none.</summary>
    public string Host => HostSpan.ToString();

    /// <summary>What sort of host this is.</summary>
    public HostKind HostKind => _head.HostKind;

    /// <summary>The address, when the host is an IP literal.</summary>
    public IPAddress? Address => HostKind is HostKind.IPv4 or HostKind.IPv6 ? IPAddress.Parse(HostSpan) : null;

    /// <summary>The port; null when it is absent or the scheme's default.</summary>
    public int? Port => _head.Port < 0 ? null : _head.Port;

    /// <summary>The port to connect to; -1 when there is none and the scheme has no default.</summary>
    public int EffectivePort => Port ?? Schemes.DefaultPort(Scheme) ?? -1;

    /// <summary>The host, and the port unless it is the default: the value of a Host header.</summary>
    public string Authority => HostKind == HostKind.None ? "" : Href[_head.HostStart.._head.PathStart];

    /// <summary>The path, percent-encoded.</summary>
    public string Path => PathSpan.ToString();

    /// <summary>The text after '?'; null when there is no '?'.</summary>
    public string? Query => _queryEnd == _pathEnd ? null : Href[(_pathEnd + 1).._queryEnd];

    /// <summary>The text after '#'; null when there is no '#'.</summary>
    public string? Fragment => _queryEnd == Href.Length ? null : Href[(_queryEnd + 1)..];

    /// <summary>The target of an HTTP request line.</summary>
    public string PathAndQuery => PathAndQuerySpan.ToString();

    /// <summary>Whether the scheme is http or https.</summary>
    public bool IsHttp => Scheme is "http" or "https";

    /// <summary>Whether the path is one string and not a list of segments, as in <c>mailto:</c> and <c>data:</c> URLs.</summary>
    public bool HasOpaquePath => HostKind == HostKind.None && !PathSpan.StartsWith('/');

    /// <summary>The origin. Where it is opaque, each read gives a new one that equals no other.</summary>
    public Origin Origin => Origin.Of(this);

    /// <summary>The URL inside a <c>jar:</c>, <c>blob:</c> or <c>view-source:</c> URL, however deep; for any other, this one.</summary>
    public WebUrl Innermost
    {
        get
        {
            var url = this;
            for (var depth = 0; depth < MaxNesting && url.Unwrap() is { } inner; depth++)
            {
                url = inner;
            }

            return url;
        }
    }

    internal ref readonly UrlHead Head => ref _head;

    internal ReadOnlySpan<char> HostSpan => Href.AsSpan(_head.HostStart.._head.HostEnd);

    internal ReadOnlySpan<char> PathSpan => Href.AsSpan(_head.PathStart.._pathEnd);

    internal ReadOnlySpan<char> PathAndQuerySpan => Href.AsSpan(_head.PathStart.._queryEnd);

    private ReadOnlySpan<char> UserInfo =>
        _head.HostStart > Scheme.Length + 3 ? Href.AsSpan((Scheme.Length + 3)..(_head.HostStart - 1)) : [];

    /// <summary>Whether both have the same text, or both are null.</summary>
    public static bool operator ==(WebUrl? left, WebUrl? right) => left?.Href == right?.Href;

    /// <summary>Whether their text differs.</summary>
    public static bool operator !=(WebUrl? left, WebUrl? right) => !(left == right);

    /// <summary>Parses a URL or a link as a browser does; null when it is invalid.</summary>
    /// <param name="input">An absolute URL, or a link relative to <paramref name="baseUrl"/>.</param>
    /// <param name="baseUrl">What a relative link is resolved against.</param>
    /// <param name="encoding">The encoding of the page that holds the link, which applies to its query. UTF-8 by default.</param>
    public static WebUrl? TryParse(ReadOnlySpan<char> input, WebUrl? baseUrl = null, WebEncoding? encoding = null) =>
        PlainUrlParser.TryParse(input, baseUrl) ?? UrlParser.Parse(input, baseUrl, encoding, out _);

    /// <summary>As <see cref="TryParse"/>, for text that must be valid.</summary>
    /// <exception cref="FormatException">The text is not a URL; the message says why.</exception>
    public static WebUrl Parse(ReadOnlySpan<char> input, WebUrl? baseUrl = null, WebEncoding? encoding = null) =>
        PlainUrlParser.TryParse(input, baseUrl)
        ?? UrlParser.Parse(input, baseUrl, encoding, out var problem)
        ?? throw new FormatException($"'{input}' is not a URL: {problem}.");

    /// <summary>
    /// Reads what a person types; null when it is no URL. A bare host gets https, or http if it is an IP address, a local or
    /// single-label name, or has a port other than 443.
    /// </summary>
    public static WebUrl? FromTyped(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return TypedUrl.Parse(text, out _);
    }

    /// <summary>This URL without '#' and what follows it.</summary>
    public WebUrl WithoutFragment() => _queryEnd == Href.Length ? this : new WebUrl(Href[.._queryEnd], _head, _pathEnd, _queryEnd);

    /// <summary>This URL without user name and password.</summary>
    public WebUrl WithoutCredentials() => HasCredentials ? Change(url => (url.Username, url.Password) = ("", "")) : this;

    /// <inheritdoc/>
    public bool Equals(WebUrl? other) => Href == other?.Href;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as WebUrl);

    /// <inheritdoc/>
    public override int GetHashCode() => Href.GetHashCode(StringComparison.Ordinal);

    /// <summary>The same as <see cref="Href"/>.</summary>
    public override string ToString() => Href;

    private WebUrl? Unwrap() => Scheme is "blob" or "view-source" ? TryParse(PathSpan) : JarUrl.TryParse(this)?.Archive;
}
