using System.Globalization;

namespace ActorStack.Web.Urls;

/// <summary>A scheme, host and port, or an opaque origin that equals only itself. Equality is the same-origin test.</summary>
public sealed class Origin : IEquatable<Origin>
{
    private readonly string _serialized;

    private Origin(string scheme, string host, HostKind hostKind, int? port)
    {
        (Scheme, Host, HostKind, Port) = (scheme, host, hostKind, port);
        _serialized = IsOpaque
            ? "null"
            : string.Create(CultureInfo.InvariantCulture, $"{scheme}://{host}{(port is null ? "" : ":")}{port}");
    }

    /// <summary>Whether this is an opaque origin, whose scheme and host are empty.</summary>
    public bool IsOpaque => HostKind == HostKind.None;

    /// <inheritdoc cref="WebUrl.Scheme"/>
    public string Scheme { get; }

    /// <inheritdoc cref="WebUrl.Host"/>
    public string Host { get; }

    /// <inheritdoc cref="WebUrl.HostKind"/>
    public HostKind HostKind { get; }

    /// <inheritdoc cref="WebUrl.Port"/>
    public int? Port { get; }

    /// <inheritdoc cref="WebUrl.EffectivePort"/>
    public int EffectivePort => Port ?? Schemes.DefaultPort(Scheme) ?? -1;

    /// <summary>Whether both are the same origin, or both are null.</summary>
    public static bool operator ==(Origin? left, Origin? right) => Equals(left, right);

    /// <summary>Whether they are different origins.</summary>
    public static bool operator !=(Origin? left, Origin? right) => !Equals(left, right);

    /// <summary>A new origin that equals no other.</summary>
    public static Origin CreateOpaque() => new("", "", HostKind.None, null);

    /// <inheritdoc/>
    public bool Equals(Origin? other) => ReferenceEquals(this, other) || (!IsOpaque && _serialized == other?._serialized);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Origin);

    /// <inheritdoc/>
    public override int GetHashCode() => _serialized.GetHashCode(StringComparison.Ordinal);

    /// <summary>The value of an Origin header: <c>https://example.org:8443</c>, or <c>null</c> for an opaque origin.</summary>
    public override string ToString() => _serialized;

    internal static Origin Of(WebUrl url) => url.Scheme switch
    {
        "http" or "https" or "ws" or "wss" or "ftp" => new Origin(url.Scheme, url.Host, url.HostKind, url.Port),
        "blob" when WebUrl.TryParse(url.PathSpan) is { IsHttp: true } inner => Of(inner),
        _ => CreateOpaque(),
    };
}
