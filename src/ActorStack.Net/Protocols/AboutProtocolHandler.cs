using ActorStack.Net.Channels;
using ActorStack.Security.Loads;

namespace ActorStack.Net.Protocols;

/// <summary>Loads <c>about:blank</c>, the one such page that the Fetch Standard knows.</summary>
internal sealed class AboutProtocolHandler : IProtocolHandler
{
    public string Scheme => "about";

    public ProtocolFlags Flags => ProtocolFlags.NoRelative | ProtocolFlags.NoAuthority | ProtocolFlags.InheritsSecurityContext |
        ProtocolFlags.LoadableByAnyone | ProtocolFlags.IsLocalResource;

    public ValueTask<ProtocolResponse> LoadAsync(LoadHop hop, CancellationToken cancellation) => hop.Url.Path == "blank"
        ? new(ProtocolResponse.Ok("text/html;charset=utf-8", default))
        : throw new LoadException(LoadError.NotFound, "The only about: page is about:blank.");
}
