using ActorStack.Crawler.Hosts;
using ActorStack.Net.Channels;
using ActorStack.Net.Downloads;
using ActorStack.Net.Http;
using ActorStack.Net.Protocols;

namespace ActorStack.Crawler.Visits;

/// <summary>Finishes a large body that broke off by asking for the rest, and makes each of those requests wait for its turn.</summary>
internal sealed class RangeTurns(Lane lane) : ILoadInterceptor, IRedirectSink
{
    // Below this, asking for the whole again costs no more.
    private const int LeastBytes = 256 << 10;

    private Turn? _turn;

    public static bool CanFinish(FetchResult result) => result.Exchange?.Body.Length >= LeastBytes && BrokenBody.CanFinish(result);

    /// <summary>Takes over <paramref name="broken"/>, and returns the result to use in its place.</summary>
    public async Task<FetchResult> FinishAsync(LoadRequest request, FetchResult broken)
    {
        var callbacks = new LoadCallbacks { Interceptor = this, RedirectSinks = [this], OnStatus = (_, status) => _turn?.Observe(status) };
        var result = await BrokenBody.FinishAsync(lane.Job.Node.Stack, request with { Callbacks = callbacks }, broken, TimeSpan.Zero, lane.Closing);
        if (result.Failure is not null && lane.Closing.IsCancellationRequested)
        {
            result.Dispose();
            throw new OperationCanceledException(lane.Closing);
        }

        return result;
    }

    public async ValueTask<ProtocolResponse?> InterceptAsync(LoadHop hop, CancellationToken cancellation)
    {
        _turn = await Turn.TakeAsync(lane.Host, cancellation) ?? throw new LoadException(new LoadFailure(LoadError.TimedOut, "The host asks for a long wait."));
        _turn.WasUsed = true;
        return null;
    }

    public ValueTask ObserveAsync(LoadHop hop, HttpExchange? exchange, LoadFailure? failure)
    {
        Interlocked.Exchange(ref _turn, null)?.Dispose();
        return default;
    }

    // The rest of this record cannot come from another URL.
    public ValueTask<bool> VerifyAsync(Redirect redirect, CancellationToken cancellation) => new(false);
}
