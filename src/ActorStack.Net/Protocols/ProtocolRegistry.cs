using System.Collections.Concurrent;
using ActorStack.Net.Channels;
using ActorStack.Security;
using ActorStack.Security.Loads;
using ActorStack.Web.Encodings;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Protocols;

/// <summary>The protocol handlers of a stack, by scheme. It starts with http, https, file, data, about and jar.</summary>
public sealed class ProtocolRegistry
{
    private const ProtocolFlags WhoMayLoad = ProtocolFlags.LoadableByAnyone | ProtocolFlags.DangerousToLoad | ProtocolFlags.IsUiResource |
        ProtocolFlags.IsLocalFile | ProtocolFlags.LoadableBySubsumers;

    private readonly ConcurrentDictionary<string, IProtocolHandler> _handlers = new();
    private readonly IReadOnlyList<int> _allowedPorts;

    internal ProtocolRegistry(IReadOnlyList<int> allowedPorts) => _allowedPorts = allowedPorts;

    /// <summary>Adds a handler, in place of any other for its scheme.</summary>
    /// <exception cref="ArgumentException">Its scheme is not one, or its flags do not say who may load its URLs.</exception>
    public void Register(IProtocolHandler handler)
    {
        if (Schemes.LengthIn(handler.Scheme + ":") != handler.Scheme.Length || handler.Scheme.Any(char.IsAsciiLetterUpper))
        {
            throw new ArgumentException($"\"{handler.Scheme}\" is not a scheme in lower case.", nameof(handler));
        }

        _handlers[handler.Scheme] = (handler.Flags & WhoMayLoad) != 0
            ? handler
            : throw new ArgumentException($"The flags of a handler must have one of {WhoMayLoad}.", nameof(handler));
    }

    /// <summary>The handler of a scheme, or null.</summary>
    public IProtocolHandler? Find(string scheme) => _handlers.GetValueOrDefault(scheme);

    /// <summary>Parses a URL as its protocol wants it: with no base if that has no relative URLs, and without its default port.</summary>
    /// <param name="text">The URL, absolute or relative.</param>
    /// <param name="baseUrl">What it is relative to.</param>
    /// <param name="encoding">The encoding of the document that it came from, which a query is sent in. Null is UTF-8.</param>
    public WebUrl? NewUrl(string text, WebUrl? baseUrl = null, WebEncoding? encoding = null)
    {
        var hasRelatives = baseUrl is null || text.StartsWith('#') || Find(baseUrl.Scheme)?.Flags.HasFlag(ProtocolFlags.NoRelative) != true;
        var url = WebUrl.TryParse(text, hasRelatives ? baseUrl : null, encoding);
        return url?.Port is { } port && port == Find(url.Scheme)?.DefaultPort ? url.WithPort((int?)null) : url;
    }

    /// <summary>The handler that loads a URL. It throws if there is none, or if the port is banned.</summary>
    internal IProtocolHandler HandlerFor(WebUrl url)
    {
        var handler = Find(url.Scheme) ?? throw new LoadException(LoadError.UnknownScheme, $"There is no way to load {url.Scheme}: URLs.");
        if ((url.Port ?? handler.DefaultPort) is { } port && BannedPorts.Contains(port) && !_allowedPorts.Contains(port) &&
            !handler.AllowsPort(port))
        {
            throw new RefusedException(new Refusal(
                BannedPorts.Rule, $"Port {port} belongs to another protocol. To reach it, add it to the setting net.allow-ports."));
        }

        return handler;
    }
}
