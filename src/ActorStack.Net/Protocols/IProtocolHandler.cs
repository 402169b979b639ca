using ActorStack.Net.Channels;
using ActorStack.Security.Loads;

namespace ActorStack.Net.Protocols;

/// <summary>Loads the URLs of one scheme. The channel does the rest: checks, redirects, limits on time, decoding and delivery.</summary>
public interface IProtocolHandler
{
    /// <summary>The scheme, in lower case and without its colon.</summary>
    string Scheme { get; }

    /// <summary>The port of a URL that names none, or null if the protocol has no ports.</summary>
    int? DefaultPort => null;

    /// <summary>Who may load these URLs, and how they behave.</summary>
    ProtocolFlags Flags { get; }

    /// <summary>Asked only about a banned port. True lifts the ban, as a mail protocol would for port 25.</summary>
    bool AllowsPort(int port) => false;

    /// <summary>Begins the load. It must not block, and fails by throwing a <see cref="LoadException"/>.</summary>
    ValueTask<ProtocolResponse> LoadAsync(LoadHop hop, CancellationToken cancellation);
}
