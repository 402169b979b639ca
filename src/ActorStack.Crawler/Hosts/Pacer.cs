namespace ActorStack.Crawler.Hosts;

/// <summary>How gently one job treats a host.</summary>
internal sealed record Pace(int Connections, TimeSpan Delay, double SlowdownFactor, TimeSpan MaxDelay, TimeSpan CrawlDelay)
{
    public static Pace Of(CrawlSettings settings) => new(settings.PerHost, settings.Delay, settings.SlowdownFactor, settings.MaxDelay, TimeSpan.Zero);

    /// <summary>The pace that satisfies both.</summary>
    public Pace And(Pace other) => new(
        Math.Min(Connections, other.Connections),
        Pacer.Later(Delay, other.Delay),
        Math.Max(SlowdownFactor, other.SlowdownFactor),
        Pacer.Later(MaxDelay, other.MaxDelay),
        Pacer.Later(CrawlDelay, other.CrawlDelay));
}

/// <summary>
/// Decides when a host may be sent its next request. Times are readings of one monotonic clock. The interval runs from the moment a
/// request has left, not from when it was allowed, since a slow handshake would otherwise bring two requests together.
/// </summary>
internal sealed class Pacer(Pace pace)
{
    private const double NewSampleWeight = 0.3;

    private TimeSpan? _answerTime;
    private int _running;
    private int _unsent;

    public Pace Pace { get; set; } = pace;

    public TimeSpan? LastSent { get; private set; }

    /// <summary>The end of a pause that the host asked for, or that its breaker imposed.</summary>
    public TimeSpan PausedUntil { get; private set; } = TimeSpan.MinValue;

    public TimeSpan Interval
    {
        get
        {
            var slowed = TimeSpan.FromTicks(Math.Min(Pace.MaxDelay.Ticks, (_answerTime.GetValueOrDefault() * Pace.SlowdownFactor).Ticks));
            return Later(Pace.CrawlDelay, Pace.Delay == TimeSpan.Zero ? TimeSpan.Zero : Later(Pace.Delay, slowed));
        }
    }

    /// <summary>The earliest time for the next request, as far as is known.</summary>
    public TimeSpan ReadyAt => Later(PausedUntil, LastSent + Interval ?? TimeSpan.MinValue);

    /// <summary>Whether the next request waits for an earlier one, and not just for the clock.</summary>
    public bool IsBusy => _running >= Pace.Connections || (_unsent > 0 && Interval > TimeSpan.Zero);

    public static TimeSpan Later(TimeSpan first, TimeSpan second) => first > second ? first : second;

    public void Start() => (_running, _unsent) = (_running + 1, _unsent + 1);

    /// <summary>Once for each start, also for a request that never left.</summary>
    public void Sent(TimeSpan? at)
    {
        _unsent--;
        Recall(at);
    }

    /// <summary>Takes account of a request that it did not start, such as one from an earlier run.</summary>
    public void Recall(TimeSpan? sentAt) => LastSent = sentAt is { } at ? Later(at, LastSent ?? at) : LastSent;

    public void End(TimeSpan? answerTime)
    {
        _running--;
        _answerTime = answerTime is { } sample ? (sample * NewSampleWeight) + ((_answerTime ?? sample) * (1 - NewSampleWeight)) : _answerTime;
    }

    public void PauseUntil(TimeSpan time) => PausedUntil = Later(PausedUntil, time);
}
