using ActorStack.Net.Cache;
using ActorStack.Net.Http;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Channels;

/// <summary>What to load and how. It is immutable and can be loaded any number of times.</summary>
public sealed record LoadRequest
{
    /// <summary>Makes a GET request.</summary>
    public LoadRequest(WebUrl url) => Url = url;

    /// <summary>The first URL to load.</summary>
    public WebUrl Url { get; init; }

    /// <summary>The HTTP method, sent as it is spelt here.</summary>
    public string Method { get; init; } = "GET";

    /// <summary>
    /// Headers that replace the stack's own of the same name. <c>Host</c> and those that frame the message are ignored.
    /// <c>Authorization</c> and <c>Cookie</c> are dropped when a redirect leaves the origin.
    /// </summary>
    public HeaderList Headers { get; init; } = [];

    /// <summary>The body to send, if it is not empty.</summary>
    public ReadOnlyMemory<byte> Body { get; init; }

    /// <summary>How to use the cache, credentials and connections.</summary>
    public LoadFlags Flags { get; init; }

    /// <summary>
    /// Who asks for the load and what for. Null means a document whose URL came from a stranger, which reaches only what a link could:
    /// a <c>file:</c> URL takes <see cref="LoadInfo.ForOperator"/>.
    /// </summary>
    public LoadInfo? Info { get; init; }

    /// <summary>Who is told of the load and asked about it. Each callback that is missing here is taken from the group.</summary>
    public LoadCallbacks? Callbacks { get; init; }

    /// <summary>The group that the channel belongs to while it is pending.</summary>
    public LoadGroup? Group { get; init; }

    /// <summary>Limits in place of <see cref="NetworkStack.Limits"/>.</summary>
    public LoadLimits? Limits { get; init; }

    /// <summary>Keeps the last exchange as it was on the wire, for an archive. Such a load neither reads nor fills the cache.</summary>
    public bool Record { get; init; }

    /// <summary>
    /// Says whether a compressed body is worth decoding; if not, it is delivered as it was sent. Null decodes every body.
    /// </summary>
    internal Func<ResponseHead, bool>? ShouldDecode { get; init; }

    /// <summary>Where the cache may keep the response.</summary>
    public StoragePolicy CachePolicy { get; init; }

    /// <summary>For a download, whose ranges must come from the server.</summary>
    internal bool AvoidsCache { get; init; }

    /// <summary>For the PAC file, which has to be loaded before any proxy is known.</summary>
    internal bool BypassesProxy { get; init; }

    /// <summary>Names the request without its headers and credentials, so that it is safe to log.</summary>
    public override string ToString() => $"{Method} {Url.WithoutCredentials()}";
}
