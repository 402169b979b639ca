using ActorStack.Net.Http;
using ActorStack.Web.Urls;
using Akka.Actor;

namespace ActorStack.Net.Channels;

/// <summary>A redirect that a channel is about to follow.</summary>
public sealed class Redirect : INoSerializationVerificationNeeded
{
    internal Redirect(Channel channel, WebUrl from, WebUrl to, RedirectFlags flags, ResponseHead? response) =>
        (Channel, From, To, Flags, Response) = (channel, from, to, flags, response);

    /// <summary>The channel, which is still at the old URL.</summary>
    public Channel Channel { get; }

    /// <summary>The old URL.</summary>
    public WebUrl From { get; }

    /// <summary>The new URL, resolved. The security checks judge it after the sinks have agreed.</summary>
    public WebUrl To { get; }

    /// <summary>The kind of redirect.</summary>
    public RedirectFlags Flags { get; }

    /// <summary>The 3xx response, or null for an internal redirect.</summary>
    public ResponseHead? Response { get; }
}

/// <summary>The kind of a redirect. Exactly one of <see cref="Temporary"/> and <see cref="Permanent"/> is set.</summary>
[Flags]
public enum RedirectFlags
{
    /// <summary>Later loads should use the old URL.</summary>
    Temporary = 1,

    /// <summary>Later loads should use the new URL.</summary>
    Permanent = 2,

    /// <summary>The stack itself changed the URL, as HSTS does, and no request was sent.</summary>
    Internal = 4,
}
