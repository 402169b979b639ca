using System.Collections.Concurrent;
using ActorStack.Net.Channels;
using ActorStack.Pages.Loading;
using ActorStack.Pages.Scripts;
using ActorStack.Security.Csp;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Pages.Workers;

/// <summary>A page's loader in a worker: it passes each request to the parent, where a <see cref="PageServer"/> answers it.</summary>
internal sealed class RemotePageLoader(MessagePipe pipe) : IPageLoader
{
    private readonly ConcurrentDictionary<int, TaskCompletionSource<WorkerMessage?>> _waiting = [];
    private int _lastId;

    public async Task<PageResource> LoadAsync(
        WebUrl url, LoadInfo info, long maxBytes, CancellationToken cancellation, ScriptRequest? request = null)
    {
        var wanted =
            new LoadWanted(url, WireLoad.Of(info), maxBytes, request?.Method, [.. request?.Headers ?? []]) { Bytes = request?.Body ?? [] };
        return await AskAsync(wanted, cancellation) is LoadEnded ended
            ? ended.ToResource(info, ended.Bytes)
            : new PageResource(url, info, null, []) { Failure = new LoadFailure(LoadError.Cancelled, "The load was cancelled.") };
    }

    public DocumentContext OpenDocument(PageResource response, Action<CspViolation> onViolation) =>
        DocumentContext.ForResponse(response.Url, response.Headers.Get, response.Info) with { OnViolation = onViolation };

    public async Task<string> ReadCookiesAsync(DocumentContext document) =>
        (await AskAsync(new Question(Topic.ReadCookies, WireDocument.Of(document))) as Answer)?.Text ?? "";

    public Task WriteCookieAsync(DocumentContext document, string cookie) =>
        AskAsync(new Question(Topic.WriteCookie, WireDocument.Of(document), cookie));

    public async Task<bool> MayRunScriptsAsync(DocumentContext document) =>
        await AskAsync(new Question(Topic.MayRunScripts, WireDocument.Of(document))) is Answer { IsYes: true };

    public void Deliver(WorkerMessage answer) => Complete(answer.Id, answer);

    /// <summary>Ends the requests that a finished page has left. The parent cancels their loads with the page's group.</summary>
    public void Abandon()
    {
        foreach (var id in _waiting.Keys)
        {
            Complete(id, null);
        }
    }

    private void Complete(int id, WorkerMessage? answer)
    {
        if (_waiting.TryRemove(id, out var waiter))
        {
            waiter.SetResult(answer);
        }
    }

    private async Task<WorkerMessage?> AskAsync(WorkerMessage request, CancellationToken cancellation = default)
    {
        request.Id = Interlocked.Increment(ref _lastId);
        var answer = (_waiting[request.Id] = new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
        await pipe.SendAsync(request);
        await ((Task)answer).WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!answer.IsCompleted)
        {
            Complete(request.Id, null);
            await pipe.SendAsync(new LoadCancelled { Id = request.Id });
        }

        return await answer;
    }
}
