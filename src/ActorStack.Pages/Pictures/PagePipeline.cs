using ActorStack.Core.Ownership;
using ActorStack.Pages.Documents;
using ActorStack.Pages.Loading;
using ActorStack.Pages.Scripts;
using ActorStack.Rendering.Actors;
using ActorStack.Rendering.Fonts;
using ActorStack.Security.Loads;
using Akka.Actor;

namespace ActorStack.Pages.Pictures;

/// <summary>Takes a page from its document's response to its result: in this process, or in a worker that does so.</summary>
internal interface IPagePipeline : IAsyncDisposable
{
    /// <summary>How many pages are worth having under way.</summary>
    int Parallelism { get; }

    Task<RenderResult> RunAsync(IPageLoader loader, PageResource response, RenderOptions options, CancellationToken cancellation);
}

/// <summary>The settings of a pipeline that no single page can change.</summary>
internal sealed record PipelineSettings(int Renderers, bool UsesSystemFonts, long CacheSize)
{
    /// <summary>A worker keeps an ownership graph if its parent does.</summary>
    public bool TracksLeaks { get; init; } = Owners.Graph is not null;
}

/// <summary>Runs pages in this process, and turns whatever they throw into a reason.</summary>
internal sealed class PagePipeline(PageServices services) : IPagePipeline
{
    public const string OutOfMemory = "out-of-memory";

    private const int MaxRefreshes = 5;

    public RendererPool Renderers => services.Renderers;

    /// <summary>A second page for each renderer keeps it busy while the first waits for its loads.</summary>
    public int Parallelism => 2 * Renderers.Count;

    public static async Task<PagePipeline> StartAsync(ActorSystem system, PipelineSettings settings, TimeProvider time)
    {
        // Finding the fonts takes about as long as loading the first document, so the two overlap.
        var fonts = Task.Run(() => settings.UsesSystemFonts ? FontCatalog.Installed : FontCatalog.Bundled);
        var renderers = await RendererPool.StartAsync(system, settings.Renderers, time);
        return new PagePipeline(new PageServices(renderers, new ParsedResources(settings.CacheSize), fonts, time));
    }

    public async Task<RenderResult> RunAsync(
        IPageLoader loader, PageResource response, RenderOptions options, CancellationToken cancellation)
    {
        using var page = new Page(loader, response, options, services, cancellation);
        Owners.Count(page, "page", response.Url.WithoutCredentials());
        var result = await PaintAsync(page, response);
        cancellation.ThrowIfCancellationRequested();
        return result with
        {
            Url = page.Response.Url,
            Status = page.Response.Status,
            Scripted = page.Scripted,
            Notes = page.Report.Notes,
            FailedLoads = page.Report.FailedLoads,
            Violations = page.Report.Violations,
        };
    }

    public ValueTask DisposeAsync() => Renderers.DisposeAsync();

    private static async Task<RenderResult> PaintAsync(Page page, PageResource response)
    {
        try
        {
            if (response.Failure is not null)
            {
                page.Report.Note($"Only part of the document was loaded: {response.Failure.Reason}");
            }

            var isScripted = page.Options.Scripts is not null && response.Type is { IsHtml: true } or { IsXhtml: true };
            return await (isScripted ? ScriptedPage.RunAsync(page, response) : ReadAsync(page, response)) switch
            {
                null => Failed("not-a-page", $"It is {page.Response.Type?.Essence ?? "of no known type"}, which cannot be painted."),
                _ when page.Options.SkipPicture => new RenderResult(),
                var document => await PagePicture.TakeAsync(page, document),
            };
        }
        catch (OperationCanceledException)
        {
            return Failed(
                "paint-timed-out", $"The page takes more than render.paint-timeout, {page.Options.PaintTimeout.TotalSeconds:0.##} s.");
        }
        catch (InsufficientExecutionStackException)
        {
            return Failed("too-deep", "The page's boxes are nested too deeply to paint.");
        }
        catch (OutOfMemoryException)
        {
            return Failed(OutOfMemory, "There is not enough memory for the page.");
        }
        catch (Exception error)
        {
            return Failed("paint-failed", $"The renderer failed on this page ({error.GetType().Name}: {error.Message})", error);
        }
    }

    private static async Task<PageDocument?> ReadAsync(Page page, PageResource response, int refreshes = 0)
    {
        page.Response = response;
        var document = await page.RunAsync((_, timeout) => DocumentReader.Read(page, response, timeout));
        return page.Options.FollowRefresh && refreshes < MaxRefreshes && document?.RefreshTarget is { } target
            && await page.LoadAsync(target, LoadInfo.ForSubresource(document.Context, ContentPolicyType.Refresh)) is { } next
            ? await ReadAsync(page, next, refreshes + 1)
            : document;
    }

    private static RenderResult Failed(string code, string reason, Exception? cause = null) =>
        new() { Failure = new RenderFailure(code, reason) { Cause = cause } };
}
