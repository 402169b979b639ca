using System.Diagnostics.CodeAnalysis;
using ActorStack.Crawler.Jobs;
using ActorStack.Crawler.Store;
using ActorStack.Crawler.Visits;
using Akka.Actor;

namespace ActorStack.Crawler.Hosts;

/// <summary>
/// One job's work on one host. It takes the host's lease, keeps a few visits going from a short buffer of the store's queue, and gives
/// the lease back when the queue is empty, the job stops, or other hosts are waiting for its place.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "An actor lets go of what it owns in PostStop.")]
internal sealed class LaneActor(CrawlNode node, WakeHost work, HostBreaker breaker) : UntypedActor
{
    // Visits that wait for their commit, in memory.
    private const int MostUncommitted = 256;

    private readonly Queue<QueuedUrl> _buffer = [];
    private readonly HashSet<long> _held = [];
    private readonly CancellationTokenSource _closing = new();
    private readonly long _born = node.Time.GetTimestamp();
    private CancellationTokenRegistration _jobStopping;
    private Task<object>? _opening;
    private Lane? _lane;
    private int _fetching;
    private bool _mayHaveMore = true;
    private bool _isAsking;
    private bool _isReleasing;

    public static Props Props(CrawlNode node, WakeHost work, HostBreaker breaker) => Akka.Actor.Props.Create<LaneActor>(node, work, breaker);

    protected override void PreStart() => (_opening = OpenAsync(Context.Parent)).PipeTo(Self);

    protected override void PostStop()
    {
        _jobStopping.Dispose();
        _closing.Cancel();
        _ = LeaveAsync();
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Lane lane:
                var self = Self;
                _lane = lane;
                _jobStopping = lane.Job.Stopping.Register(() => self.Tell(CloseHost.Instance, ActorRefs.NoSender));
                break;
            case WakeHost:
                _mayHaveMore = true;
                break;
            case Batch batch:
                _isAsking = false;
                _mayHaveMore |= batch.IsFull;
                batch.Urls.ForEach(_buffer.Enqueue);
                _held.UnionWith(batch.Urls.Select(url => url.Id));
                break;
            case Fetched:
                _fetching--;
                break;
            case Finished finished:
                // The last one may have found links here, and the hint that says so can come later than this.
                _held.Remove(finished.Id);
                _mayHaveMore |= _held.Count == 0;
                break;
            case CloseHost:
                _closing.Cancel();
                break;
            case Over or Status.Failure:
                Context.Stop(Self);
                return;
        }

        if (_lane is not null && !_isReleasing)
        {
            Advance(_lane);
        }
    }

    private void Advance(Lane lane)
    {
        var perHost = lane.Job.Settings.PerHost;
        if (_closing.IsCancellationRequested || (node.IsFull && node.Time.GetElapsedTime(_born) > node.Settings.HostTimeSlice))
        {
            _held.ExceptWith(_buffer.Select(url => url.Id));
            _buffer.Clear();
            _mayHaveMore = false;
        }

        // Twice the connections, so that one visit is scanned or waits for a retry while the next is on the wire.
        while (_fetching < perHost * 2 && _held.Count - _buffer.Count < MostUncommitted && _buffer.TryDequeue(out var url))
        {
            _fetching++;
            var self = Self;
            _ = Task.Run(() => VisitAsync(lane, url, self));
        }

        var batchSize = lane.Job.Settings.Delay == TimeSpan.Zero ? Math.Clamp(perHost * 16, 64, 512) : 16;
        if (_mayHaveMore && !_isAsking && _buffer.Count <= batchSize / 2)
        {
            (_mayHaveMore, _isAsking) = (false, true);
            AskAsync(lane, [.. _held], batchSize, Self).PipeTo(Self);
        }
        else if (_held.Count == 0 && !_isAsking)
        {
            _isReleasing = true;
            ReleaseAsync(lane).PipeTo(Self);
        }
    }

    private async Task<object> OpenAsync(IActorRef host)
    {
        if (await node.Coordinator.JoinAsync(work.Job) is not { } job || !job.TryEnter())
        {
            return new Over();
        }

        if (await job.TryAsync(() => node.Database.WriteAsync(sql => HostTable.Acquire(sql, job.Id, work.Host, job.NodeId))) is not var (lease, timing))
        {
            job.Leave();
            return new Over();
        }

        host.Tell(new SetPace(job.Id, Pace.Of(job.Settings), timing), ActorRefs.NoSender);
        return new Lane(job, lease, host, breaker, _closing.Token);
    }

    private async Task<Batch> AskAsync(Lane lane, HashSet<long> held, int count, IActorRef self)
    {
        var urls = await lane.Job.TryAsync(async () =>
        {
            var (job, next) = await node.Database.ReadAsync(sql =>
                (JobTable.Get(sql, work.Job), HostTable.Current(sql, work.Job, [lane.Lease]).Contains(lane.Lease)
                    ? HostTable.Next(sql, lane.Lease, held, count) : null));
            await lane.Job.CatchUpAsync(job.Revision);
            return job.State == JobState.Running ? next : null;
        });
        if (urls is null)
        {
            self.Tell(CloseHost.Instance, ActorRefs.NoSender);
        }

        return new Batch(urls ?? [], urls?.Count == count);
    }

    private static async Task VisitAsync(Lane lane, QueuedUrl url, IActorRef self)
    {
        var committed = await lane.Job.TryAsync(
            async () => await lane.Job.Commits.SubmitAsync(await Visitor.VisitAsync(lane, url) with { RowId = url.Id }));
        self.Tell(Fetched.Instance, ActorRefs.NoSender);
        await (committed ?? Task.CompletedTask);
        self.Tell(new Finished(url.Id), ActorRefs.NoSender);
    }

    private async Task<Over> ReleaseAsync(Lane lane)
    {
        await lane.Job.TryAsync(async () =>
        {
            var timing = await lane.Host.Ask<HostTiming>(GetTiming.Instance, TimeSpan.FromMinutes(1));
            return await node.Database.WriteAsync(sql => HostTable.Release(sql, lane.Lease, timing));
        });
        return new Over();
    }

    // A lane that is stopped from outside, as after a hand-over that took too long, must still give its lease back.
    private async Task LeaveAsync()
    {
        if (await _opening! is Lane lane)
        {
            if (!_isReleasing)
            {
                var now = node.Time.GetUtcNow();
                await lane.Job.TryAsync(() => node.Database.WriteAsync(sql => HostTable.Release(sql, lane.Lease, new HostTiming(now, now))));
            }

            lane.Job.Leave();
            node.Coordinator.Nudge(work.Job);
        }
    }

    private sealed record Batch(List<QueuedUrl> Urls, bool IsFull);

    private sealed record Finished(long Id);

    private sealed record Over;

    private sealed record Fetched
    {
        public static readonly Fetched Instance = new();
    }
}
