using ActorStack.Core.Configuration;
using ActorStack.Net;
using ActorStack.Pages.Pictures;
using ActorStack.Web.Urls;

namespace ActorStack.Benchmarks.Rendering;

/// <summary>A stack and a renderer that reach only the hosts being measured.</summary>
internal sealed class RenderHost(NetworkStack stack, PageRenderer renderer) : IAsyncDisposable
{
    public PageRenderer Renderer => renderer;

    public static async Task<RenderHost> StartAsync(StackSettings settings, IEnumerable<string> hosts)
    {
        var stack = await NetworkStack.StartAsync(settings.With("net.only-hosts", hosts.Distinct()));
        return new RenderHost(stack, await PageRenderer.StartAsync(stack));
    }

    public Task<RenderResult> RenderAsync(WebUrl url, RenderOptions options = null)
    {
        stack.Security.Guard.Open(url);
        return renderer.RenderAsync(new RenderRequest(url) { Options = options });
    }

    /// <summary>Works on the items side by side, and gives the results in their order.</summary>
    public async Task<TResult[]> MapAsync<TItem, TResult>(IReadOnlyList<TItem> items, Func<TItem, Task<TResult>> work)
    {
        var results = new TResult[items.Count];
        var options = new ParallelOptions { MaxDegreeOfParallelism = renderer.Parallelism };
        await Parallel.ForAsync(0, items.Count, options, async (i, _) => results[i] = await work(items[i]));
        return results;
    }

    public async ValueTask DisposeAsync()
    {
        await renderer.DisposeAsync();
        await stack.DisposeAsync();
    }
}
