using ActorStack.Core;
using ActorStack.Core.Ownership;
using ActorStack.Net.Channels;
using ActorStack.Web.Urls;
using Akka.Actor;

namespace ActorStack.Net.Downloads;

/// <summary>
/// Fetches a file by ranges, from wherever an earlier try stopped. This is the handle of a download actor. A cancel keeps the file. Until
/// the file is whole, a note beside it, <c>FILE.actorstack</c>, names its version, so that a file that has changed is fetched anew.
/// </summary>
public sealed class IncrementalDownload : Load
{
    private readonly TaskCompletionSource<LoadFailure?> _completion = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock _lock = new();
    private readonly NetworkStack _stack;
    private readonly Func<DownloadTarget> _openTarget;
    private volatile LoadFailure? _failure;
    private volatile bool _isPending;
    private bool _hasReportedStart;

    internal IncrementalDownload(NetworkStack stack, LoadRequest request, DownloadOptions options, Func<DownloadTarget> openTarget)
    {
        (_stack, Request, Options, _openTarget, Flags, Group) = (stack, request, options, openTarget, request.Flags, request.Group);
        Channels = new LoadGroup(stack.System, Name, parent: null);
    }

    /// <summary>The URL being fetched.</summary>
    public WebUrl Url => Request.Url;

    /// <summary>The file that is written.</summary>
    public string? Destination { get; internal init; }

    /// <summary>The URL after redirects; null until the observer's start.</summary>
    public WebUrl? FinalUrl { get; private set; }

    /// <summary>The length of the whole file, or null while it is not known.</summary>
    public long? TotalSize { get; private set; }

    /// <summary>How many bytes the file has; null until the observer's start.</summary>
    public long? CurrentSize { get; private set; }

    /// <summary>The download's actor, which obeys each <see cref="LoadCommand"/>; null until it is started.</summary>
    public IActorRef? Actor { get; private set; }

    /// <inheritdoc/>
    public override string Name => Url.WithoutCredentials().Href;

    /// <inheritdoc/>
    public override bool IsPending => _isPending;

    /// <inheritdoc/>
    public override LoadFailure? Failure => _failure;

    internal LoadRequest Request { get; }

    internal DownloadOptions Options { get; }

    /// <summary>Holds the channel of the moment, so that suspending the download suspends whichever that is.</summary>
    internal LoadGroup Channels { get; }

    internal SuspendGate Gate { get; } = new();

    /// <summary>Starts the download. The task ends after the observer's stop, with the failure or with null.</summary>
    /// <exception cref="InvalidOperationException">It has been started before.</exception>
    public async Task<LoadFailure?> RunAsync(CancellationToken cancellation = default)
    {
        // Syncing a large file takes long, and must not hold up a shared thread.
        var props = Props.Create<DownloadActor>(_stack, this, _openTarget);
        props = Destination is null ? props : props.WithDispatcher(Dispatchers.Disk);
        lock (_lock)
        {
            Actor = Actor is null
                ? _stack.System.ActorOf(props)
                : throw new InvalidOperationException("A download can be started only once.");
            _isPending = true;
        }

        Owners.Count(this, "download", this);
        Group?.Add(this);
        await using var onCancel = cancellation.Register(() => Cancel());
        await using var onShutDown = _stack.Supervisor.Closing.Register(() => Cancel(ChannelSupervisor.ShutDown));
        Actor.Tell(DownloadActor.Begin.Instance, ActorRefs.NoSender);
        return await _completion.Task;
    }

    /// <inheritdoc/>
    public override void Cancel(LoadFailure reason)
    {
        lock (_lock)
        {
            if (_failure is null && (_isPending || Actor is null))
            {
                _failure = reason;
                Channels.Cancel(reason);
                Actor?.Tell(DownloadActor.Wake.Instance, ActorRefs.NoSender);
            }
        }
    }

    /// <inheritdoc/>
    public override void Suspend()
    {
        Gate.Suspend();
        Channels.Suspend();
    }

    /// <inheritdoc/>
    public override void Resume()
    {
        Gate.Resume();
        Channels.Resume();
    }

    /// <summary>Opens a channel unless the download has been cancelled, in one step, so that no cancel can miss it.</summary>
    internal bool TryOpen(Channel channel, IStreamListener listener)
    {
        lock (_lock)
        {
            if (_failure is null)
            {
                channel.Open(listener);
                Owners.Own(this, channel, "request");
            }

            return _failure is null;
        }
    }

    internal void ReportStart(WebUrl? finalUrl, long? total, long? current)
    {
        (FinalUrl, TotalSize, CurrentSize) = (finalUrl, total, current);
        if (!_hasReportedStart)
        {
            _hasReportedStart = true;
            Options.Observer?.OnStart(this);
        }
    }

    internal void ReportProgress(long current)
    {
        CurrentSize = current;
        Options.OnProgress?.Invoke(this);
    }

    internal void ReportStop(LoadFailure? failure)
    {
        lock (_lock)
        {
            (_failure, _isPending) = (_failure ?? failure, false);
        }

        try
        {
            ReportStart(FinalUrl, _failure is null ? CurrentSize : TotalSize, CurrentSize);
            Options.Observer?.OnStop(this, _failure);
        }
        finally
        {
            Group?.Remove(this);
            Owners.Release(this);
            _completion.SetResult(_failure);
        }
    }
}
