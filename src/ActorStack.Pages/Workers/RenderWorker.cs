using ActorStack.Core.Configuration;
using ActorStack.Core.Ownership;
using ActorStack.Pages.Pictures;
using Akka.Actor;

namespace ActorStack.Pages.Workers;

/// <summary>
/// The body of a worker process. It hosts one rendering actor, takes one page at a time from its parent, and has no network stack: every
/// load is a request to the parent.
/// </summary>
public static class RenderWorker
{
    /// <summary>
    /// Serves the parent over standard input and output until the parent is gone. The program should then exit, even if a page is still
    /// running.
    /// </summary>
    public static async Task RunAsync()
    {
        using var pipe = new MessagePipe(Console.OpenStandardInput(), Console.OpenStandardOutput());
        Console.SetOut(Console.Error);
        var (system, loader) = (ActorSystem.Create("worker", StackSettings.Default.AkkaConfig), new RemotePageLoader(pipe));
        PagePipeline? pipeline = null;
        try
        {
            await pipe.SendAsync(Ready.ThisBuild);
            while (true)
            {
                var message = await pipe.ReceiveAsync();
                if (message is StartPage page)
                {
                    if (page.Settings.TracksLeaks)
                    {
                        Owners.StartTracking();
                    }

                    pipeline ??= await PagePipeline.StartAsync(system, page.Settings with { Renderers = 1 }, TimeProvider.System);
                    _ = Task.Run(() => RunPageAsync(pipeline, loader, pipe, page));
                }
                else if (message is LeakQuery query)
                {
                    await pipe.SendAsync(Owners.Graph is { } graph ? LeakSurvey.Take(graph, query) : new Answer());
                }
                else
                {
                    loader.Deliver(message);
                }
            }
        }
        catch (IOException)
        {
            // The parent has closed the pipe, or has died.
        }
    }

    private static async Task RunPageAsync(PagePipeline pipeline, RemotePageLoader loader, MessagePipe pipe, StartPage page)
    {
        try
        {
            var response = page.Response.ToResource(page.Info.ToInfo(null), page.Bytes);
            var result = await pipeline.RunAsync(loader, response, page.Options, CancellationToken.None);
            loader.Abandon();
            await pipe.SendAsync(new PageDone(result with { Png = default }) { Bytes = result.Png.ToArray() });
        }
        catch (Exception error) when (error is not IOException)
        {
            // Nothing can be reported any more, so end at once rather than leave the parent waiting.
            await Console.Error.WriteLineAsync($"{error.GetType().Name}: {error.Message}");
            Environment.Exit(1);
        }
    }
}
