using ActorStack.Core.Text;

namespace ActorStack.Net.Channels;

/// <summary>
/// Keeps the time limits of one load. The load notes what it is doing, which costs a field write, and the channel's actor counts
/// ticks against that. Time in which the load is not waiting for the network is never counted.
/// </summary>
internal sealed class Watchdog(LoadLimits limits)
{
    private volatile Phase _phase;
    private volatile int _progress;
    private volatile bool _paused;
    private int _bytes;
    private int _progressAtLastTick;
    private TimeSpan _total;
    private TimeSpan _withoutProgress;

    private enum Phase
    {
        Preparing,
        AwaitingHead,
        ReadingBody,
    }

    public TimeSpan Period { get; } = PeriodFor(limits);

    public void Prepare() => Enter(Phase.Preparing);

    public void AwaitHead() => Enter(Phase.AwaitingHead);

    public void ReadBody() => Enter(Phase.ReadingBody);

    public void Received(int bytes)
    {
        _bytes += bytes;
        if (_bytes >= limits.StallBytes)
        {
            Enter(Phase.ReadingBody);
        }
    }

    /// <summary>Waits for the caller's own code, with the clock stopped.</summary>
    public async ValueTask ExcuseAsync(ValueTask work)
    {
        _paused = !work.IsCompleted;
        try
        {
            await work;
        }
        finally
        {
            _paused = false;
        }
    }

    /// <inheritdoc cref="ExcuseAsync(ValueTask)"/>
    public async ValueTask<T> ExcuseAsync<T>(ValueTask<T> work)
    {
        _paused = !work.IsCompleted;
        try
        {
            return await work;
        }
        finally
        {
            _paused = false;
        }
    }

    /// <summary>Counts one <see cref="Period"/>, and returns the failure if a limit has now passed.</summary>
    public LoadFailure? Tick()
    {
        if (_paused)
        {
            return null;
        }

        var progress = _progress;
        _total += Period;
        _withoutProgress = progress == _progressAtLastTick ? _withoutProgress + Period : TimeSpan.Zero;
        _progressAtLastTick = progress;
        var reason = _phase switch
        {
            _ when _total >= limits.TotalTimeout => $"The load took longer than {Time(limits.TotalTimeout)}.",
            Phase.AwaitingHead when _withoutProgress >= limits.ResponseTimeout =>
                $"The server did not answer within {Time(limits.ResponseTimeout)}.",
            Phase.ReadingBody when _withoutProgress >= limits.StallTimeout =>
                $"The body stalled: less than {Quantity.FormatBytes(limits.StallBytes)} came in {Time(limits.StallTimeout)}.",
            _ => null,
        };
        return reason is null ? null : new LoadFailure(LoadError.TimedOut, reason);
    }

    private static string Time(TimeSpan time) => Quantity.FormatTime(time);

    private static TimeSpan PeriodFor(LoadLimits limits)
    {
        var shortest = Math.Min(limits.TotalTimeout.Ticks, Math.Min(limits.ResponseTimeout.Ticks, limits.StallTimeout.Ticks));
        return TimeSpan.FromTicks(Math.Clamp(shortest / 8, 5 * TimeSpan.TicksPerMillisecond, TimeSpan.TicksPerSecond));
    }

    private void Enter(Phase phase)
    {
        _bytes = 0;
        _progress++;
        _phase = phase;
    }
}
