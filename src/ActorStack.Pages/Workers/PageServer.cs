using System.Collections.Concurrent;
using ActorStack.Net.Channels;
using ActorStack.Pages.Loading;
using ActorStack.Pages.Pictures;
using ActorStack.Pages.Scripts;
using ActorStack.Security.Loads;

namespace ActorStack.Pages.Workers;

/// <summary>The parent's side of one page in one worker: it starts the page, and does for it all that needs the network stack.</summary>
internal sealed class PageServer(MessagePipe pipe, IPageLoader loader, PageResource response, RenderOptions options)
{
    private readonly ConcurrentDictionary<int, CancellationTokenSource> _requests = [];
    private readonly PageReport _report = new();

    /// <summary>Whether the worker may be waiting for the parent, so that the time does not count against it.</summary>
    public bool IsServing => !_requests.IsEmpty;

    /// <exception cref="IOException">The worker is gone.</exception>
    public async Task<RenderResult> RunAsync(PipelineSettings settings)
    {
        var page = loader.OpenDocument(response, _report.Add);
        try
        {
            await pipe.SendAsync(
                new StartPage(settings, options, WireLoad.Of(response.Info), LoadEnded.Of(response)) { Bytes = response.Body });
            while (true)
            {
                switch (await pipe.ReceiveAsync())
                {
                    case PageDone done:
                        // Those of inline content were found in the worker. They are recorded, and reported to the site, from here.
                        done.Result.Violations.ToList().ForEach(page.OnViolation!);
                        return done.Result with { Png = done.Bytes, Violations = _report.Violations };
                    case LoadCancelled cancelled:
                        Cancel(cancelled.Id);
                        break;
                    case var request:
                        _ = ServeAsync(request, page, (_requests[request.Id] = new CancellationTokenSource()).Token);
                        break;
                }
            }
        }
        finally
        {
            _requests.Keys.ToList().ForEach(Cancel);
        }
    }

    private void Cancel(int id)
    {
        if (_requests.TryRemove(id, out var source))
        {
            source.Cancel();
            source.Dispose();
        }
    }

    private async Task ServeAsync(WorkerMessage request, DocumentContext page, CancellationToken cancellation)
    {
        WorkerMessage answer;
        try
        {
            answer = request is LoadWanted load ? await LoadAsync(load, page, cancellation) : await AnswerAsync((Question)request, page);
        }
        catch (Exception error)
        {
            // The worker takes this as no answer to a question, and as a failure of a load.
            answer = new LoadEnded(response.Url, 0, [], null, Tainting.Opaque, [], LoadFailure.From(error));
        }

        // A worker that does not read its answer is not waiting for it, so its time counts again from here.
        if (_requests.TryRemove(request.Id, out var source))
        {
            source.Dispose();
            await pipe.SendAsync(answer with { Id = request.Id }).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<WorkerMessage> LoadAsync(LoadWanted load, DocumentContext page, CancellationToken cancellation)
    {
        var script = load.Method is null ? null : new ScriptRequest(load.Method, [.. load.Headers], load.Bytes);
        return LoadEnded.Of(
            await loader.LoadAsync(load.Url, load.Info.ToInfo(page), Math.Min(load.MaxBytes, options.MaxPageBytes), cancellation, script));
    }

    private async Task<WorkerMessage> AnswerAsync(Question question, DocumentContext page)
    {
        var document = question.Document.ToContext(page);
        switch (question.Topic)
        {
            case Topic.ReadCookies:
                return new Answer(await loader.ReadCookiesAsync(document));
            case Topic.WriteCookie:
                await loader.WriteCookieAsync(document, question.Text);
                return new Answer();
            default:
                return new Answer(IsYes: await loader.MayRunScriptsAsync(document));
        }
    }
}
