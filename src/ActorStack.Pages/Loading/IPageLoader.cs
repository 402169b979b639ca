using ActorStack.Net.Channels;
using ActorStack.Net.Http;
using ActorStack.Pages.Scripts;
using ActorStack.Security.Csp;
using ActorStack.Security.Loads;
using ActorStack.Web.Mime;
using ActorStack.Web.Urls;

namespace ActorStack.Pages.Loading;

/// <summary>All that a page can ask of the world outside it.</summary>
internal interface IPageLoader
{
    /// <summary>Loads a URL to its end, or to <paramref name="maxBytes"/>. Every failure, a cancel included, is in the result.</summary>
    Task<PageResource> LoadAsync(WebUrl url, LoadInfo info, long maxBytes, CancellationToken cancellation, ScriptRequest? request = null);

    /// <summary>The principal and policies of the document that a response makes.</summary>
    DocumentContext OpenDocument(PageResource response, Action<CspViolation> onViolation);

    /// <summary>The value of <c>document.cookie</c>.</summary>
    Task<string> ReadCookiesAsync(DocumentContext document);

    Task WriteCookieAsync(DocumentContext document, string cookie);

    Task<bool> MayRunScriptsAsync(DocumentContext document);
}

/// <summary>A finished load.</summary>
/// <param name="Url">After redirects.</param>
/// <param name="Info">That of the last hop.</param>
/// <param name="Type">As declared or sniffed.</param>
/// <param name="Body">As much as came.</param>
internal sealed record PageResource(WebUrl Url, LoadInfo Info, MimeType? Type, byte[] Body)
{
    public int Status { get; init; }

    public HeaderList Headers { get; init; } = [];

    public LoadFailure? Failure { get; init; }
}
