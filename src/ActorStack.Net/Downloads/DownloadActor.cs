using ActorStack.Net.Channels;
using Akka.Actor;
using Akka.Event;

namespace ActorStack.Net.Downloads;

/// <summary>Owns a download's target and decides after each request whether to stop, to pause, to try again or to begin anew.</summary>
internal sealed class DownloadActor(NetworkStack stack, IncrementalDownload download, Func<DownloadTarget> openTarget) : UntypedActor
{
    private const int MaxRestarts = 3;

    private static readonly TimeSpan MaxRetryAfter = TimeSpan.FromMinutes(10);

    private readonly DownloadSettings _settings = stack.DownloadSettings;
    private DownloadTarget? _target;
    private RangeTransfer? _transfer;
    private ITimer? _pause;
    private bool _isOver;
    private long _furthest = -1;
    private int _fruitlessTries;
    private int _restarts;

    private TimeSpan Interval => download.Options.Interval < TimeSpan.Zero ? _settings.Interval : download.Options.Interval;

    protected override void OnReceive(object message)
    {
        try
        {
            switch (message)
            {
                case LoadCommand command:
                    command.ApplyTo(download, Sender);
                    break;
                case Begin:
                case Wake when _pause is not null:
                    Request();
                    break;
                case Transferred transferred:
                    Continue(transferred.Failure);
                    break;
            }
        }
        catch (Exception e)
        {
            Finish(LoadFailure.From(e));
        }
    }

    protected override void PostStop()
    {
        if (!_isOver)
        {
            download.Cancel(ChannelSupervisor.ShutDown);
            Finish(null);
        }
    }

    private void Request()
    {
        _pause?.Dispose();
        _pause = null;
        _target ??= openTarget();
        var chunkSize = download.Options.ChunkSize > 0 ? download.Options.ChunkSize : _settings.ChunkSize;
        var transfer = new RangeTransfer(
            download, _target, download.Options.Interval == TimeSpan.Zero ? null : Math.Min(chunkSize, 1L << 50));
        var request = download.Request;
        var channel = stack.NewChannel(request with
        {
            Headers = transfer.AddHeaders(request.Headers),
            Flags = download.Flags & ~(LoadFlags.InitialDocument | LoadFlags.Replace),
            Group = download.Channels,
            Callbacks = request.Callbacks?.Or(request.Group?.EffectiveCallbacks) ?? request.Group?.EffectiveCallbacks,
            Limits = request.Limits ?? stack.Limits with { MaxBodyBytes = long.MaxValue, TotalTimeout = TimeSpan.MaxValue },
            Record = false,
            AvoidsCache = true,
            ShouldDecode = _ => false,
        });
        if (download.TryOpen(channel, transfer))
        {
            _transfer = transfer;
            _ = transfer.Stopped.PipeTo(Self, success: failure => new Transferred(failure));
        }
        else
        {
            Finish(download.Failure);
        }
    }

    private void Continue(LoadFailure? failure)
    {
        var (outcome, busyFor, target) = (_transfer!.Outcome, _transfer.BusyFor, _target!);
        _transfer = null;
        var hasAdvanced = target.Version is not null && target.Length > _furthest;
        (_furthest, _fruitlessTries) = hasAdvanced ? (target.Length, 0) : (_furthest, _fruitlessTries + 1);
        if (download.Failure is not null || (failure is not null && !IsWorthAnotherTry(failure, busyFor)))
        {
            Finish(failure);
        }
        else if (outcome == RangeOutcome.Changed)
        {
            Restart(target);
        }
        else if (failure is null &&
            (outcome == RangeOutcome.Complete || (!hasAdvanced && target.Version is { Total: null, IsCertain: false })))
        {
            // Of a file with neither a length nor a sure validator, the only sign of the end is that no more comes.
            target.Complete();
            Finish(null);
        }
        else if (_fruitlessTries > _settings.Retries)
        {
            Finish(failure ?? new LoadFailure(LoadError.UnexpectedResponse, "The server sends no more of the file."));
        }
        else
        {
            var pause = hasAdvanced ? Interval : _settings.RetryPause * _fruitlessTries;
            Pause(busyFor > pause ? busyFor.Value : pause);
        }
    }

    // A server that has never answered is the caller's to try again; one that has is worth waiting for.
    private bool IsWorthAnotherTry(LoadFailure failure, TimeSpan? busyFor) => download.FinalUrl is not null && failure.Error switch
    {
        LoadError.ConnectionReset or LoadError.TimedOut => true,
        LoadError.ConnectFailed or LoadError.ConnectTimedOut or LoadError.NameNotResolved => true,

        // A crawl has its own rules for a host that is busy, and must not hold a turn while it waits.
        _ => download.Destination is not null && busyFor <= MaxRetryAfter,
    };

    private void Restart(DownloadTarget target)
    {
        if (++_restarts > MaxRestarts)
        {
            throw new LoadException(LoadError.UnexpectedResponse, "The file changes faster than it can be fetched.");
        }

        target.Clear();
        (_furthest, _fruitlessTries) = (-1, 0);
        Request();
    }

    private void Pause(TimeSpan time)
    {
        var self = Self;
        _pause = stack.Time.CreateTimer(_ => self.Tell(Wake.Instance, ActorRefs.NoSender), null, time, Timeout.InfiniteTimeSpan);
    }

    private void Finish(LoadFailure? failure)
    {
        if (!_isOver)
        {
            _isOver = true;
            _pause?.Dispose();
            _pause = null;
            _ = StopAsync(failure, _transfer?.Stopped, _target)
                .PipeTo(Self, success: () => PoisonPill.Instance, failure: _ => PoisonPill.Instance);
        }
    }

    private async Task StopAsync(LoadFailure? failure, Task? writing, DownloadTarget? target)
    {
        try
        {
            await (writing ?? Task.CompletedTask);
            target?.Dispose();
            await download.Gate.PassAsync(stack.Supervisor.Closing);
        }
        finally
        {
            download.ReportStop(failure);
        }
    }

    /// <summary>Makes the first request.</summary>
    internal sealed class Begin
    {
        public static readonly Begin Instance = new();
    }

    /// <summary>Ends a pause, because its time is up or the download was cancelled.</summary>
    internal sealed class Wake : IDeadLetterSuppression
    {
        public static readonly Wake Instance = new();
    }

    private sealed record Transferred(LoadFailure? Failure);
}
