using ActorStack.Core;
using ActorStack.Core.Text;
using ActorStack.Crawler.Jobs;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Store;
using Akka.Actor;
using Akka.Event;

namespace ActorStack.Crawler.Commits;

/// <summary>
/// Finishes URLs in groups: it appends their records, waits for the disk, and then commits their outcomes, their links and the file's
/// new length in one transaction. A crash at any point leaves records past the committed length, which are cut off, and URLs that
/// are still queued, which are fetched again.
/// </summary>
internal sealed class CommitActor(JobRun job, CommitQueue queue, TaskCompletionSource closed) : UntypedActor, IWithTimers
{
    // A busy crawl gathers for a moment, since a group costs much the same whatever its size. A chain of single pages does not wait.
    private const int BusyGroup = 4;

    private static readonly TimeSpan GatheringTime = TimeSpan.FromMilliseconds(20);

    private readonly JobArchive _archive = new(job);
    private readonly ILoggingAdapter _log = Context.GetLogger();
    private bool _isBusy;

    public enum Signal
    {
        FirstWaits,
        Flush,
        Close,
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(JobRun job, CommitQueue queue, TaskCompletionSource closed) =>
        Akka.Actor.Props.Create<CommitActor>(job, queue, closed).WithDispatcher(Dispatchers.Disk);

    protected override void PostStop() => closed.TrySetResult();

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Signal.FirstWaits when _isBusy:
                Timers.StartSingleTimer(Signal.Flush, Signal.Flush, GatheringTime);
                break;
            case Signal signal:
                RunTask(() => FlushAsync(signal));
                break;
        }
    }

    private async Task FlushAsync(Signal signal)
    {
        Timers.Cancel(Signal.Flush);
        if (queue.TakeGroup() is [_, ..] group)
        {
            _isBusy = group.Count >= BusyGroup;
            if (!job.HasFailed)
            {
                await job.TryAsync(() => CommitAsync([.. group.Select(submission => submission.Visit)]));
            }

            queue.Settle(group);
        }

        if (signal == Signal.Close)
        {
            await job.TryAsync(_archive.CloseAsync);
            Context.Stop(Self);
        }
    }

    private async Task<bool> CommitAsync(List<Visit> visits)
    {
        var cookies = await job.Cookies.TakeChangesAsync();
        while (visits.Count > 0)
        {
            var started = job.Node.Time.GetTimestamp();
            var (placed, file) = await _archive.AppendAsync(visits);
            var batch = new CommitBatch(job.Id, job.NodeId, placed, file, cookies);
            var receipt = await job.Node.Database.WriteAsync(sql => Commit.Run(sql, batch));
            if (receipt.Rejected.Count == 0)
            {
                CrawlTelemetry.Committed(placed, job.Node.Time.GetElapsedTime(started));
                cookies = [];
                visits.RemoveRange(0, placed.Count);
                await AnnounceAsync(placed, receipt);
            }
            else
            {
                // What is written cannot be taken out of the middle of a file, so the rest goes into a new one.
                await _archive.CloseAsync();
                var rejected = receipt.Rejected.Select(visit => visit.Link).ToHashSet(ReferenceEqualityComparer.Instance);
                visits.RemoveAll(visit => rejected.Contains(visit.Link));
            }
        }

        return true;
    }

    private async Task AnnounceAsync(List<Visit> committed, CommitReceipt receipt)
    {
        foreach (var link in committed.SelectMany(visit => visit.NewLinks))
        {
            job.Seen.Add(link);
        }

        foreach (var host in receipt.HostsWithWork)
        {
            job.Node.Coordinator.Wake(job.Id, host);
        }

        foreach (var visit in _log.IsInfoEnabled ? committed : [])
        {
            var (outcome, reason, _, _) = visit.Decision;
            var level = outcome is Outcome.Failed or Outcome.Blocked ? LogLevel.InfoLevel : LogLevel.DebugLevel;
            _log.Log(level, null, $"{Codes.Of(outcome)} {visit.Link.Url} ({reason ?? $"{visit.Facts.Status}"})");
        }

        if (job.OnResult is { } onResult)
        {
            foreach (var visit in committed.Where(visit => visit.Link.Kind != UrlKind.Robots))
            {
                await onResult(visit.Result);
            }
        }
    }
}
