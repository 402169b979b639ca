using System.Globalization;
using ActorStack.Core.Configuration;
using ActorStack.Net.Http;

namespace ActorStack.Net;

/// <summary>The settings of <c>actorstack.net</c> that hold for a whole stack.</summary>
internal sealed class NetworkOptions(SettingsSection net)
{
    private static readonly TimeSpan Least = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan Most = TimeSpan.FromDays(1);

    public string UserAgent { get; } = HeaderValue(net, "user-agent");

    public string AcceptLanguage { get; } = HeaderValue(net, "accept-language");

    public bool Http2 { get; } = net.Switch("http2");

    public int MaxHeadBytes { get; } = (int)net.Size("max-head-size", 1 << 10, 64 << 20);

    public int MaxIdleConnections { get; } = net.Integer("max-idle-connections", 0, 1_000_000);

    public TimeSpan IdleConnectionTimeout { get; } = net.Duration("idle-connection-timeout", Least, Most);

    public TimeSpan VerifyTimeout { get; } = net.Duration("verify-timeout", Least, Most);

    public string? PublicSuffixList { get; } = net.OptionalText("public-suffix-list");

    public IReadOnlyList<int> AllowedPorts { get; } =
    [
        .. net.List("allow-ports").Select(text => ushort.TryParse(text, CultureInfo.InvariantCulture, out var port)
            ? port
            : throw net.Invalid("allow-ports", "a list of port numbers", text)),
    ];

    private static string HeaderValue(SettingsSection net, string key) =>
        OutgoingRequest.IsValid(new Header(key, net.Text(key))) ? net.Text(key) : throw net.Invalid(key, "one line of text");
}
