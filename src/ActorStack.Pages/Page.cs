using System.Collections.Concurrent;
using ActorStack.Core.Ownership;
using ActorStack.Pages.Loading;
using ActorStack.Pages.Pictures;
using ActorStack.Pages.Scripts;
using ActorStack.Rendering.Actors;
using ActorStack.Rendering.Fonts;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Pages;

/// <summary>What all the pages of one <see cref="PageRenderer"/> share.</summary>
internal sealed record PageServices(RendererPool Renderers, ParsedResources Parsed, Task<FontCatalog> Fonts, TimeProvider Time);

/// <summary>
/// One page with its frames while it is being made: its way to the network, its renderer, and what is left of its budgets.
/// </summary>
internal sealed class Page(
    IPageLoader loader, PageResource first, RenderOptions options, PageServices services, CancellationToken cancellation) : IDisposable
{
    private readonly List<FontSet> _fonts = [];
    private readonly ConcurrentStack<CancellationTokenSource> _deadlines = new([new(options.LoadTimeout, services.Time)]);
    private readonly Renderer _renderer = services.Renderers.Choose();
    private TimeSpan _paintTime;
    private long _bytes = first.Body.Length;
    private int _resources;

    public RenderOptions Options => options;

    public IPageLoader Loader => loader;

    public CancellationToken Cancellation => cancellation;

    public TimeProvider Time => services.Time;

    /// <summary>What its scripts made of the page, if they were run.</summary>
    public ScriptResult? Scripted { get; set; }

    public ParsedResources Parsed => services.Parsed;

    public PageReport Report { get; } = new();

    /// <summary>The response of the top document, after any refreshes.</summary>
    public PageResource Response { get; set; } = first;

    /// <summary>Gives the loads that begin from now on the whole of the load timeout. Those under way keep their deadline.</summary>
    public void RestartLoadTimeout() => _deadlines.Push(new CancellationTokenSource(options.LoadTimeout, services.Time));

    public DocumentContext OpenDocument(PageResource response) => loader.OpenDocument(response, Report.Add);

    /// <summary>Loads something that a document uses. Null means that it failed or is past a limit, which the report then has.</summary>
    public async Task<PageResource?> LoadAsync(WebUrl url, LoadInfo info)
    {
        // A data: URL is part of something that has been counted.
        if (url.Scheme != "data" && Interlocked.Increment(ref _resources) > options.MaxResources)
        {
            Report.Note($"The page uses more than render.max-resources, {options.MaxResources} files. The rest are left out.");
            return null;
        }

        var deadline = _deadlines.TryPeek(out var latest) ? latest.Token : default;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, deadline);
        var response = await loader.LoadAsync(url, info, Math.Max(1, options.MaxPageBytes - Interlocked.Read(ref _bytes)), stop.Token);
        var isDocument = info.Type is ContentPolicyType.Document or ContentPolicyType.Subdocument;
        if (Interlocked.Add(ref _bytes, response.Body.Length) >= options.MaxPageBytes)
        {
            Report.Note("The page loads more than render.max-page-size. The rest is left out.");
        }
        else if (response.Failure is not null && deadline.IsCancellationRequested)
        {
            Report.Note($"Not everything was loaded within render.load-timeout, {options.LoadTimeout.TotalSeconds:0.##} s.");
        }
        else if (response.Failure is null && (isDocument || response.Status is >= 200 and < 300))
        {
            return response;
        }

        Report.FailedLoad(url, response.Failure?.ToString() ?? $"status {response.Status}");
        return null;
    }

    /// <summary>Runs one stage on the page's renderer. Its token is cancelled when the page has used up its time there.</summary>
    public Task<T> RunAsync<T>(Func<RenderTools, CancellationToken, T> work) => _renderer.RunAsync(tools =>
    {
        cancellation.ThrowIfCancellationRequested();
        var (left, start) = (options.PaintTimeout - _paintTime, services.Time.GetTimestamp());
        using var timeout = new CancellationTokenSource(
            left > TimeSpan.Zero ? left : throw new OperationCanceledException(), services.Time);
        using var link = cancellation.Register(timeout.Cancel);
        try
        {
            return work(tools, timeout.Token);
        }
        finally
        {
            _paintTime += services.Time.GetElapsedTime(start);
        }
    });

    /// <summary>The fonts of one document. They are released with the page.</summary>
    public async Task<FontSet> OpenFontsAsync(string? language)
    {
        var catalog = await services.Fonts;
        return await RunAsync((tools, _) =>
        {
            var fonts = new FontSet(tools.Fonts, catalog) { Language = language };
            Owners.Count(fonts, "font set", "");
            Owners.Own(this, fonts, "fonts");
            _fonts.Add(fonts);
            return fonts;
        });
    }

    public void Dispose()
    {
        Owners.Release(this);
        _renderer.Release(_fonts);
        foreach (var deadline in _deadlines)
        {
            deadline.Dispose();
        }
    }
}
