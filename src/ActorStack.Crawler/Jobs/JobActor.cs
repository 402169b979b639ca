using ActorStack.Core.Sqlite;
using ActorStack.Crawler.Store;
using Akka.Actor;

namespace ActorStack.Crawler.Jobs;

/// <summary>
/// Keeps a job moving and notices its end, from the store alone. A URL stays queued until the transaction that also queues its links,
/// so a job with nothing queued is finished, whatever messages are in flight or lost.
/// </summary>
internal sealed class JobActor : ReceiveActor, IWithTimers
{
    /// <summary>Asks for a sweep now, rather than at the next tick.</summary>
    public static readonly object Nudge = new Sweep(MostHosts: 32);

    private static readonly Sweep Tick = new(MostHosts: 4096);
    // Also wakes the hosts that have an owner, in case one could not give its lease back when its store failed.
    private static readonly Sweep Thorough = new(MostHosts: Tick.MostHosts + 1);
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(500);

    private readonly CrawlNode _node;
    private readonly long _job;
    private readonly TaskCompletionSource<JobState> _ended;
    private Sweep? _next;
    private bool _isSweeping;

    public JobActor(CrawlNode node, long job, TaskCompletionSource<JobState> ended)
    {
        (_node, _job, _ended) = (node, job, ended);
        Receive<Sweep>(sweep =>
        {
            _next = _next?.MostHosts > sweep.MostHosts ? _next : sweep;
            Continue();
        });
        Receive<JobState>(state => state == JobState.Running, _ =>
        {
            _isSweeping = false;
            Continue();
        });
        Receive<JobState>(state => End(_ended.TrySetResult(state)));
        Receive<Status.Failure>(failure => End(_ended.TrySetException(failure.Cause.GetBaseException())));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(CrawlNode node, long job, TaskCompletionSource<JobState> ended) => Akka.Actor.Props.Create<JobActor>(node, job, ended);

    protected override void PreStart()
    {
        Timers.StartPeriodicTimer(Thorough, Thorough, Period * 60);
        Self.Tell(Thorough);
        Timers.StartPeriodicTimer(Tick, Tick, Period);
    }

    private static bool HasWork(ISql sql, long job) =>
        Tallies.Read(sql, job).Queued > 0 || ScreenshotTable.HasWaiting(sql, job);

    private void End(bool _) => Context.Stop(Self);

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
        var now = _node.Time.GetUtcNow();
        var (state, hasWork, hosts) = await _node.Database.ReadAsync(sql => (
            JobTable.Get(sql, _job).State, HasWork(sql, _job), HostTable.Waiting(sql, _job, now, now + _node.Settings.MaxWait, sweep.MostHosts)));
        if (state != JobState.Running)
        {
            return state;
        }

        hosts.AddRange(sweep == Thorough ? await _node.Database.ReadAsync(sql => HostTable.Owned(sql, _job)) : []);
        hosts.ForEach(host => _node.Coordinator.Wake(_job, host));
        return hasWork ? state : await _node.Database.WriteAsync(sql =>
        {
            if (JobTable.Lock(sql, _job).State == JobState.Running && !HasWork(sql, _job))
            {
                JobTable.SetState(sql, _job, JobState.Finished, now);
            }

            return JobTable.Get(sql, _job).State;
        });
    }

    private sealed record Sweep(int MostHosts);
}
