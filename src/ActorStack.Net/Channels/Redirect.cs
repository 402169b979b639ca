using ActorStack.Net.Http;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Channels;

/// <summary>A redirect that a channel is about to follow.</summary>
/// <param name="Channel">The channel, which is still at the old URL.</param>
/// <param name="From">The old URL.</param>
/// <param name="To">The new URL, resolved. The security checks judge it after the sinks have agreed.</param>
/// <param name="Flags">The kind of redirect.</param>
/// <param name="Response">The 3xx response, or null for an internal redirect.</param>
public sealed record Redirect(Channel Channel, WebUrl From, WebUrl To, RedirectFlags Flags, ResponseHead? Response);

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
