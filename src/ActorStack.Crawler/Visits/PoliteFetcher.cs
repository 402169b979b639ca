using ActorStack.Core.Text;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Hosts;
using ActorStack.Net.Channels;
using Polly;
using Polly.CircuitBreaker;
using Polly.Timeout;
using Outcome = ActorStack.Crawler.Results.Outcome;
using Retry = ActorStack.Crawler.Frontier.Retry;

namespace ActorStack.Crawler.Visits;

/// <summary>
/// Makes a crawl's requests. From the outside in: retries, the host's turn, a connection of this process, the host's breaker, a channel.
/// So every retry is paced, and a visit that waits for its retry holds nothing that another needs.
/// </summary>
internal static class PoliteFetcher
{
    private static readonly TimeSpan LeastPause = TimeSpan.FromMilliseconds(100);

    public static async ValueTask<Answer> FetchAsync(Lane lane, LoadRequest request, IRedirectSink sink, ResiliencePipeline<Answer> retries)
    {
        var answer = await retries.ExecuteAsync(cancellation => AttemptAsync(lane, request, sink, cancellation), lane.Closing);
        return answer.Result is { } result && RangeTurns.CanFinish(result) ? new Answer(await new RangeTurns(lane).FinishAsync(request, result)) : answer;
    }

    private static async ValueTask<Answer> AttemptAsync(Lane lane, LoadRequest request, IRedirectSink sink, CancellationToken cancellation)
    {
        var settings = lane.Job.Settings;
        while (lane.Breaker.GivenUp is null)
        {
            using var turn = await Turn.TakeAsync(lane.Host, cancellation);
            if (turn is null)
            {
                var detail = $"The host asks for a wait of more than {Quantity.FormatTime(settings.MaxWait)} (crawl.max-wait).";
                return new Answer(null, new Decision(Outcome.Failed, Reasons.RetryAfter, detail, Retry.InNextRun));
            }

            try
            {
                var result = await SendAsync(lane, request, sink, turn, cancellation);
                if (!HostBreaker.IsUnreachable(result.Failure) || !lane.Breaker.HasAnswered)
                {
                    return new Answer(result);
                }

                // An outage is not this URL's fault, so it costs none of its tries.
                result.Dispose();
                turn.Pause = Pacer.Later(settings.Retry.Delay, LeastPause);
            }
            catch (BrokenCircuitException open)
            {
                turn.Pause = Pacer.Later(open.RetryAfter.GetValueOrDefault(), LeastPause);
            }
            catch (TimeoutRejectedException late)
            {
                return new Answer(null, Decision.Of(new LoadFailure(LoadError.TimedOut, $"No answer in {Quantity.FormatTime(late.Timeout)}.")));
            }
        }

        return new Answer(null, lane.Breaker.GivenUp);
    }

    private static async Task<FetchResult> SendAsync(Lane lane, LoadRequest request, IRedirectSink sink, Turn turn, CancellationToken cancellation)
    {
        var (job, node) = (lane.Job, lane.Job.Node);
        using var connection = await node.TakeConnectionAsync(cancellation);
        await node.Coordinator.WhenLeaseHoldsAsync(job.NodeId, cancellation);
        var callbacks = new LoadCallbacks { RedirectSinks = [sink], OnStatus = (_, status) => turn.Observe(status) };
        var result = await lane.Breaker.Pipeline.ExecuteAsync(
            async limit =>
            {
                turn.WasUsed = true;
                return Checked(await node.Stack.FetchAsync(request with { Callbacks = callbacks }, limit), limit);
            },
            cancellation);
        lane.Breaker.Observe(result);
        turn.WasUsed = request.Url.IsHttp && result.Failure?.Error is not (LoadError.Refused or LoadError.RedirectVetoed);
        turn.AnswerTime = result.Response is null ? null : result.Timings.Wait;
        turn.Pause = RetryRules.PauseAskedBy(result, node.Time.GetUtcNow(), job.Settings.Retry.Delay * 2);
        return result;
    }

    // A cancel and a full disk say nothing about the URL, so they must not become its outcome.
    private static FetchResult Checked(FetchResult result, CancellationToken cancellation)
    {
        if (result.Failure is not { Error: LoadError.Cancelled or LoadError.StorageFailed } failure)
        {
            return result;
        }

        result.Dispose();
        throw failure.Error == LoadError.Cancelled ? new OperationCanceledException(cancellation) : failure.Cause ?? new IOException(failure.Reason);
    }
}
