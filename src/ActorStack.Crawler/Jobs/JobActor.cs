using ActorStack.Core.Sqlite;
using ActorStack.Crawler.Store;
using Akka.Actor;

namespace ActorStack.Crawler.Jobs;

/// <summary>
/// Keeps a job moving and notices its end, from the store alone. A URL stays queued until the transaction that also queues its links,
/// so a job with nothing queued is finished, whatever messages are in flight or lost.
/// </summary>
internal sealed class JobActor(CrawlNode node, long job, TaskCompletionSource<JobState> ended) : UntypedActor, IWithTimers
{
    /// <summary>Asks for a sweep now, rather than at the next tick.</summary>
    public static readonly object Nudge = new Sweep(MostHosts: 32);

    private static readonly Sweep Tick = new(MostHosts: 4096);
    // Also wakes the hosts that have an owner, in case one could not give its lease back when its store failed.
    private static readonly Sweep Thorough = new(MostHosts: Tick.MostHosts + 1);
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(500);

    private Sweep? _next;
    private bool _isSweeping;

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(CrawlNode node, long job, TaskCompletionSource<JobState> ended) => Akka.Actor.Props.Create<JobActor>(node, job, ended);

    protected override void PreStart()
    {
        Timers.StartPeriodicTimer(Thorough, Thorough, Period * 60);
        Self.Tell(Thorough);
        Timers.StartPeriodicTimer(Tick, Tick, Period);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Sweep sweep:
                _next = _next?.MostHosts > sweep.MostHosts ? _next : sweep;
                Continue();
                break;
            case JobState.Running:
                _isSweeping = false;
                Continue();
                break;
            case JobState state:
                ended.TrySetResult(state);
                Context.Stop(Self);
                break;
            case Status.Failure failure:
                ended.TrySetException(failure.Cause.GetBaseException());
                Context.Stop(Self);
                break;
        }
    }

    private static bool HasWork(ISql sql, long job) =>
        Tallies.Read(sql, job).Queued > 0 || ScreenshotTable.HasWaiting(sql, job);

    private void Continue()
    {
        if (!_isSweeping && _next is { } sweep)
        {
            (_isSweeping, _next) = (true, null);
            SweepAsync(sweep).PipeTo(Self);
        }
    }

    private async Task<JobState> SweepAsync(Sweep sweep)
    {
        var now = node.Time.GetUtcNow();
        var (state, hasWork, hosts) = await node.Database.ReadAsync(sql => (
            JobTable.Get(sql, job).State, HasWork(sql, job), HostTable.Waiting(sql, job, now, now + node.Settings.MaxWait, sweep.MostHosts)));
        if (state != JobState.Running)
        {
            return state;
        }

        hosts.AddRange(sweep == Thorough ? await node.Database.ReadAsync(sql => HostTable.Owned(sql, job)) : []);
        hosts.ForEach(host => node.Coordinator.Wake(job, host));
        return hasWork ? state : await node.Database.WriteAsync(sql =>
        {
            if (JobTable.Lock(sql, job).State == JobState.Running && !HasWork(sql, job))
            {
                JobTable.SetState(sql, job, JobState.Finished, now);
            }

            return JobTable.Get(sql, job).State;
        });
    }

    private sealed record Sweep(int MostHosts);
}
