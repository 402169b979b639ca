using ActorStack.Net.Channels;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Pages.Pictures;

/// <summary>A page to paint.</summary>
public sealed record RenderRequest
{
    /// <summary>Asks for the page at an address, as the operator and with the renderer's own options.</summary>
    public RenderRequest(WebUrl url) => Url = url;

    /// <summary>The page's address.</summary>
    public WebUrl Url { get; init; }

    /// <summary>Options in place of <see cref="PageRenderer.Options"/>.</summary>
    public RenderOptions? Options { get; init; }

    /// <summary>Who asks for the document. Null means the operator.</summary>
    public LoadInfo? Info { get; init; }

    /// <summary>
    /// The group in which the page's own load group is made. Its callbacks see every load, and cancelling it cancels them.
    /// </summary>
    public LoadGroup? Group { get; init; }

    /// <summary>Limits for each load in place of the stack's.</summary>
    public LoadLimits? Limits { get; init; }
}
