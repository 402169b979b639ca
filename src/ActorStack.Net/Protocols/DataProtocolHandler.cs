using ActorStack.Net.Channels;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Protocols;

internal sealed class DataProtocolHandler : IProtocolHandler
{
    public string Scheme => "data";

    public ProtocolFlags Flags => ProtocolFlags.NoRelative | ProtocolFlags.NoAuthority | ProtocolFlags.InheritsSecurityContext |
        ProtocolFlags.LoadableByAnyone | ProtocolFlags.IsLocalResource;

    public ValueTask<ProtocolResponse> LoadAsync(LoadHop hop, CancellationToken cancellation) => DataUrl.TryParse(hop.Url) is { } data
        ? new(ProtocolResponse.Ok(data.Type.ToString(), data.Body))
        : throw new LoadException(LoadError.InvalidRequest, "The data: URL has no comma, or its base64 is malformed.");
}
