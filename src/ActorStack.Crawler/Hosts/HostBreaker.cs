using ActorStack.Core.Text;
using ActorStack.Crawler.Frontier;
using ActorStack.Net.Channels;
using Polly;
using Polly.CircuitBreaker;

namespace ActorStack.Crawler.Hosts;

/// <summary>One host's circuit breaker, and the judgement of when to give the host up for this run.</summary>
internal sealed class HostBreaker(CrawlSettings.RetrySettings settings, LoadLimits limits, TimeProvider time)
{
    // Single URLs can hang on a host that is fine, so it takes many time-outs in a row to blame the host.
    private const int TimeOutsInARowToGiveUp = 30;

    private readonly Lock _gate = new();
    private long _silentSince;
    private int _unanswered;

    /// <summary>Runs one request. Its time-out is a backstop, for the waits that a load's own limits do not count.</summary>
    public ResiliencePipeline<FetchResult> Pipeline { get; } = new ResiliencePipelineBuilder<FetchResult> { TimeProvider = time }
        .AddCircuitBreaker(new CircuitBreakerStrategyOptions<FetchResult>
        {
            FailureRatio = 0.5,
            MinimumThroughput = settings.BreakerThreshold,
            SamplingDuration = TimeSpan.FromSeconds(10),
            BreakDuration = settings.BreakerPause,
            ShouldHandle = attempt => new(IsUnreachable(attempt.Outcome.Result?.Failure)),
        })
        .AddTimeout(TimeSpan.FromSeconds(Math.Min((limits.TotalTimeout.TotalSeconds * 2) + 60, TimeSpan.FromDays(1).TotalSeconds)))
        .Build();

    /// <summary>Whether the host has answered before, so that silence is an outage and worth waiting out.</summary>
    public bool HasAnswered { get; private set; }

    /// <summary>Set once the host is given up; every URL then gets it without a request.</summary>
    public Decision? GivenUp { get; private set; }

    public static bool IsUnreachable(LoadFailure? failure) =>
        failure?.Error is LoadError.NameNotResolved or LoadError.ConnectFailed or LoadError.ConnectTimedOut;

    public void Observe(FetchResult result)
    {
        lock (_gate)
        {
            if (result.Response is not null)
            {
                (HasAnswered, _unanswered) = (true, 0);
            }
            else if (IsUnreachable(result.Failure) || result.Failure?.Error == LoadError.TimedOut)
            {
                _silentSince = _unanswered++ == 0 ? time.GetTimestamp() : _silentSince;
                var silence = time.GetElapsedTime(_silentSince);
                if (silence >= settings.GiveUpAfter && (IsUnreachable(result.Failure) || _unanswered >= TimeOutsInARowToGiveUp))
                {
                    var detail = $"The host did not answer for {Quantity.FormatTime(silence)}. {result.Failure!.Reason}";
                    GivenUp = new Decision(Results.Outcome.Failed, Reasons.HostDown, detail, Frontier.Retry.InNextRun);
                }
            }
        }
    }
}
