using ActorStack.Net.Channels;
using ActorStack.Pages.Loading;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Pages.Scripts;

/// <summary>The loads that a page's scripts cause, within the page's limits. Each is a channel with its document's principal.</summary>
internal sealed class ScriptLoads(Page page, ScriptOptions options) : IDisposable
{
    private readonly CancellationTokenSource _end = CancellationTokenSource.CreateLinkedTokenSource(page.Cancellation);
    private long _start = page.Time.GetTimestamp(), _bytes;
    private int _count;

    /// <summary>The content behind the <c>blob:</c> URLs that scripts have made.</summary>
    public Dictionary<string, PageResource> Blobs { get; } = [];

    /// <summary>Gives a new document or login step the whole of the load timeout.</summary>
    public void RestartTimeout() => _start = page.Time.GetTimestamp();

    public async Task<PageResource> StartAsync(WebUrl url, LoadInfo info, ScriptRequest? request = null)
    {
        var (time, bytes) =
            (page.Options.LoadTimeout - page.Time.GetElapsedTime(_start), page.Options.MaxPageBytes - Interlocked.Read(ref _bytes));
        if (url.Scheme == "blob")
        {
            return LoadBlob(url, info);
        }

        var limit = url.Scheme != "data" && Interlocked.Increment(ref _count) > options.MaxRequests ? "scripts.max-requests"
            : time <= TimeSpan.Zero ? "render.load-timeout"
            : bytes <= 0 ? "render.max-page-size"
            : null;
        if (limit is not null)
        {
            page.Report.Note($"Scripts asked for more than {limit} lets them load.");
            return Refuse(url, info, $"The page has reached {limit}.");
        }

        using var timeout = new CancellationTokenSource(time, page.Time);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(_end.Token, timeout.Token);
        var response = await page.Loader.LoadAsync(url, info, bytes, stop.Token, request);
        Interlocked.Add(ref _bytes, response.Body.Length);
        if (response.Failure is not null)
        {
            page.Report.Note(timeout.IsCancellationRequested ? "A script's request was not answered within render.load-timeout." : null);
            page.Report.FailedLoad(url, response.Failure.ToString());
        }

        return response;
    }

    public void Dispose()
    {
        _end.Cancel();
        _end.Dispose();
    }

    private static PageResource Refuse(WebUrl url, LoadInfo info, string reason) =>
        new(url, info, null, []) { Failure = new LoadFailure(LoadError.Refused, reason) };

    private PageResource LoadBlob(WebUrl url, LoadInfo info) =>
        Blobs.GetValueOrDefault(url.WithoutFragment().Href) is { } blob && info.Document is { } document
        && document.Principal.Equals(blob.Info.TriggeringPrincipal)
        && document.Enforce(document.Csp.CheckLoad(document.Url, url, info, reportOnly: false)) is null
            ? blob with { Info = info }
            : Refuse(url, info, "The document has no such blob, or its policy forbids it.");
}
