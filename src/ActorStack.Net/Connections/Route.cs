using ActorStack.Net.Channels;
using ActorStack.Security.Principals;

namespace ActorStack.Net.Connections;

/// <summary>Where a connection goes and on whose behalf. Loads share connections only if their routes are equal.</summary>
internal sealed record Route(string Host, int Port, bool IsSecure, OriginAttributes Attributes, LoadFlags DnsMode, bool AllowsHttp2)
{
    public string Authority => $"{Host}:{Port}";

    public static Route Of(LoadHop hop) => new(
        hop.Url.Host,
        hop.Url.EffectivePort,
        hop.Url.Scheme == "https",
        hop.Info.OriginAttributes,
        hop.Channel.Flags & LoadFlags.TrrOnly,
        AllowsHttp2: !hop.Has(LoadFlags.InhibitPipeline));
}
