using ActorStack.Net;
using ActorStack.Net.Channels;
using ActorStack.Pages.Scripts;
using ActorStack.Security.Csp;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Pages.Loading;

/// <summary>Loads through channels in a load group of the page's own, so that every check of the stack applies.</summary>
internal sealed class ChannelPageLoader(NetworkStack stack, LoadGroup? parent, LoadLimits limits) : IPageLoader, IDisposable
{
    private readonly LoadGroup _group = stack.NewGroup("page", parent);

    public async Task<PageResource> LoadAsync(
        WebUrl url, LoadInfo info, long maxBytes, CancellationToken cancellation, ScriptRequest? request = null)
    {
        var load = new LoadRequest(url)
        {
            Method = request?.Method ?? "GET",
            Headers = request?.Headers ?? [],
            Body = request?.Body,
            Info = info,
            Group = _group,
            Flags = info.IsTopLevel ? LoadFlags.Document : LoadFlags.None,
            Limits = limits with
            {
                MaxBodyBytes = Math.Min(limits.MaxBodyBytes, maxBytes),
                MaxDecodedBytes = Math.Min(limits.MaxDecodedBytes, maxBytes),
            },
        };
        using var result = await stack.FetchAsync(load, cancellation);
        return new PageResource(result.Url, result.Info, result.ContentType, result.Body.ToArray())
        {
            Status = result.Status,
            Headers = result.Headers,
            Failure = result.Failure,
        };
    }

    public DocumentContext OpenDocument(PageResource response, Action<CspViolation> onViolation) =>
        stack.Security.OpenDocument(response.Url, response.Headers.Get, response.Info, onViolation);

    public Task<string> ReadCookiesAsync(DocumentContext document) => Task.FromResult(ScriptAccess.ReadCookies(stack, document));

    public Task WriteCookieAsync(DocumentContext document, string cookie) => ScriptAccess.WriteCookieAsync(stack, document, cookie);

    public Task<bool> MayRunScriptsAsync(DocumentContext document) => Task.FromResult(ScriptAccess.MayRunScripts(stack, document));

    public void Dispose() => _group.Dispose();
}
