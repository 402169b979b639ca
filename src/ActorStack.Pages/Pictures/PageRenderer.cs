using ActorStack.Net;
using ActorStack.Pages.Documents;
using ActorStack.Pages.Loading;
using ActorStack.Pages.Scripts;
using ActorStack.Rendering.Actors;
using ActorStack.Rendering.Fonts;
using ActorStack.Security.Loads;

namespace ActorStack.Pages.Pictures;

/// <summary>Paints pages that a network stack loads. Any thread may use it; its rendering actors share the work.</summary>
/// <example>
/// <code>
/// await using var stack = await NetworkStack.StartAsync();
/// await using var renderer = await PageRenderer.StartAsync(stack);
/// var result = await renderer.RenderAsync(new RenderRequest(WebUrl.Parse("https://example.org/")));
/// await File.WriteAllBytesAsync("page.png", result.Png);
/// </code>
/// </example>
public sealed class PageRenderer : IAsyncDisposable
{
    private const int MaxRefreshes = 5;

    private readonly NetworkStack _stack;
    private readonly PageServices _services;

    private PageRenderer(NetworkStack stack, RenderOptions options, PageServices services) => (_stack, Options, _services) = (stack, options, services);

    /// <summary>The options of a request that brings none: the <c>render</c> section of the stack's settings.</summary>
    public RenderOptions Options { get; }

    /// <summary>How many pages to have under way so that no renderer waits for the network. More only take memory.</summary>
    public int Parallelism => 2 * _services.Renderers.Count;

    internal RendererPool Renderers => _services.Renderers;

    /// <summary>Starts the rendering actors in the stack's actor system.</summary>
    /// <exception cref="Core.ActorStackException">A setting cannot be used.</exception>
    public static async Task<PageRenderer> StartAsync(NetworkStack stack)
    {
        var render = stack.Settings.Section("render");
        var (options, useSystemFonts) = (new RenderOptions(render), render.Switch("system-fonts"));
        var (count, parsed) = (render.Integer("renderers", 0, 256), new ParsedResources(render.Size("cache-size", 0, 4L << 30)));

        // Finding the fonts takes about as long as loading the first document, so the two overlap.
        var fonts = Task.Run(() => useSystemFonts ? FontCatalog.Installed : FontCatalog.Bundled);
        var renderers = await RendererPool.StartAsync(stack.System, count == 0 ? Environment.ProcessorCount : count, stack.Time);
        return new PageRenderer(stack, options, new PageServices(renderers, parsed, fonts, stack.Time));
    }

    /// <summary>Loads and paints a page. Whatever the page does is in the result and not thrown.</summary>
    /// <exception cref="OperationCanceledException">The caller cancelled it.</exception>
    public async Task<RenderResult> RenderAsync(RenderRequest request, CancellationToken cancellation = default)
    {
        using var loader = new ChannelPageLoader(_stack, request.Group, request.Limits ?? _stack.Limits);
        using var page = new Page(loader, request.Options ?? Options, _services, cancellation);
        var response = await page.LoadDocumentAsync(request.Url, request.Info ?? LoadInfo.ForOperator());
        var result = await PaintAsync(page, response);
        cancellation.ThrowIfCancellationRequested();
        return result with
        {
            Url = page.Response is { Status: > 0 } last ? last.Url : null,
            Status = page.Response!.Status,
            Scripted = page.Scripted,
            Notes = page.Report.Notes,
            FailedLoads = page.Report.FailedLoads,
            Violations = page.Report.Violations,
        };
    }

    /// <summary>Stops the rendering actors and frees their fonts.</summary>
    public ValueTask DisposeAsync() => _services.Renderers.DisposeAsync();

    private static async Task<RenderResult> PaintAsync(Page page, PageResource response)
    {
        if (response is { Failure: { } failure, Body.Length: 0 })
        {
            return Failed(failure.Code, failure.Reason);
        }

        try
        {
            if (response.Failure is not null)
            {
                page.Report.Note($"Only part of the document was loaded: {response.Failure.Reason}");
            }

            var isScripted = page.Options.Scripts is not null && response.Type is { IsHtml: true } or { IsXhtml: true };
            return await (isScripted ? ScriptedPage.RunAsync(page, response) : ReadAsync(page, response)) switch
            {
                null => Failed("not-a-page", $"It is {page.Response!.Type?.Essence ?? "of no known type"}, which cannot be painted."),
                _ when page.Options.SkipPicture => new RenderResult(),
                var document => await PagePicture.TakeAsync(page, document),
            };
        }
        catch (OperationCanceledException)
        {
            return Failed("paint-timed-out", $"The page takes more than render.paint-timeout, {page.Options.PaintTimeout.TotalSeconds:0.##} s.");
        }
        catch (InsufficientExecutionStackException)
        {
            return Failed("too-deep", "The page's boxes are nested too deeply to paint.");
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
