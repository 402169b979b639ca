using System.Globalization;
using ActorStack.Net.Channels;
using Polly;
using Polly.Retry;

namespace ActorStack.Crawler.Visits;

/// <summary>Which answers are worth asking again for, and how long a server wants to be left alone.</summary>
internal static class RetryRules
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(5);

    /// <summary>Retries failures <paramref name="attempts"/> times, and error statuses as often as <paramref name="attemptsForStatus"/> says.</summary>
    public static ResiliencePipeline<Answer> Build(int attempts, Func<int, int> attemptsForStatus, TimeSpan delay, TimeProvider time) =>
        new ResiliencePipelineBuilder<Answer> { TimeProvider = time }
            .AddRetry(new RetryStrategyOptions<Answer>
            {
                MaxRetryAttempts = int.MaxValue,
                Delay = delay,
                MaxDelay = LongestWait,
                BackoffType = DelayBackoffType.Exponential,
                UseJitter = true,
                ShouldHandle = attempt => new(attempt.Outcome.Result?.Result is { } result && attempt.AttemptNumber < result.Failure?.Error switch
                {
                    null => attemptsForStatus(result.Status),
                    _ when RangeTurns.CanFinish(result) => 0,
                    LoadError.TimedOut or LoadError.ConnectTimedOut => result.Response is null ? Math.Min(attempts, 1) : 0,
                    LoadError.NameNotResolved or LoadError.ConnectFailed or LoadError.ConnectionReset or LoadError.ProxyFailed => attempts,
                    _ => 0,
                }),
            })
            .Build();

    public static bool IsPassing(int status) => status is 408 or 429 or 500 or 502 or 503 or 504;

    /// <summary>The pause that a response asks of the whole host. A date counts from the server's own clock when it gives one.</summary>
    public static TimeSpan? PauseAskedBy(FetchResult result, DateTimeOffset now, TimeSpan forTooManyRequests)
    {
        var value = result.Status >= 300 && result.Headers.GetAll("Retry-After") is [var first, ..] ? first.Trim() : null;
        var seconds = double.TryParse(value, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number) && !double.IsNaN(number)
            ? number
            : ParseDate(value) is { } date ? (date - (ParseDate(result.Headers["Date"]) ?? now)).TotalSeconds : (double?)null;
        return seconds is { } wait
            ? TimeSpan.FromSeconds(Math.Clamp(wait, 0, TimeSpan.FromDays(30).TotalSeconds))
            : result.Status == 429 ? forTooManyRequests : null;
    }

    private static DateTimeOffset? ParseDate(string? text) =>
        DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date) ? date : null;
}
