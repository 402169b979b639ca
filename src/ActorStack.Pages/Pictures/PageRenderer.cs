using ActorStack.Net;
using ActorStack.Pages.Loading;
using ActorStack.Pages.Workers;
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
    private readonly NetworkStack _stack;

    private PageRenderer(NetworkStack stack, RenderOptions options, IPagePipeline pipeline) =>
        (_stack, Options, Pipeline) = (stack, options, pipeline);

    /// <summary>The options of a request that brings none: the <c>render</c> section of the stack's settings.</summary>
    public RenderOptions Options { get; }

    /// <summary>How many pages to have under way so that no renderer waits for the network. More only take memory.</summary>
    public int Parallelism => Pipeline.Parallelism;

    internal IPagePipeline Pipeline { get; }

    /// <summary>
    /// Starts rendering actors in the stack's actor system or, where <c>render.workers.command</c> is set, prepares to run pages in worker
    /// processes.
    /// </summary>
    /// <exception cref="Core.ActorStackException">A setting cannot be used.</exception>
    public static async Task<PageRenderer> StartAsync(NetworkStack stack)
    {
        var render = stack.Settings.Section("render");
        var (options, workers, count) =
            (new RenderOptions(render), new WorkerSettings(render.Section("workers")), render.Integer("renderers", 0, 256));
        var settings = new PipelineSettings(
            count == 0 ? Environment.ProcessorCount : count, render.Switch("system-fonts"), render.Size("cache-size", 0, 4L << 30));
        IPagePipeline pipeline = workers.Command.Count > 0
            ? new WorkerPool(workers, settings, stack.Time)
            : await PagePipeline.StartAsync(stack.System, settings, stack.Time);
        return new PageRenderer(stack, options, pipeline);
    }

    /// <summary>Loads and paints a page. Whatever the page does is in the result and not thrown.</summary>
    /// <exception cref="OperationCanceledException">The caller cancelled it.</exception>
    /// <exception cref="Core.ActorStackException">Worker processes are to be used, and none can be started.</exception>
    public async Task<RenderResult> RenderAsync(RenderRequest request, CancellationToken cancellation = default)
    {
        var options = request.Options ?? Options;
        using var loader = new ChannelPageLoader(_stack, request.Group, request.Limits ?? _stack.Limits);
        var response = await loader.LoadAsync(request.Url, request.Info ?? LoadInfo.ForOperator(), options.MaxPageBytes, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return response is { Failure: { } failure, Body.Length: 0 }
            ? new RenderResult { Failure = new RenderFailure(failure.Code, failure.Reason) }
            : await Pipeline.RunAsync(loader, response, options, cancellation);
    }

    /// <summary>Stops the rendering actors or the workers.</summary>
    public ValueTask DisposeAsync() => Pipeline.DisposeAsync();
}
