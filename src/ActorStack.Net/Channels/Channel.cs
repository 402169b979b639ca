using ActorStack.Core.Ownership;
using ActorStack.Net.Connections;
using ActorStack.Net.Http;
using ActorStack.Security.Loads;
using ActorStack.Web.Mime;
using ActorStack.Web.Urls;
using Akka.Actor;

namespace ActorStack.Net.Channels;

/// <summary>
/// One load, from its first URL through its redirects to the end of its body. This is the handle of a channel actor. What it says of
/// the response is set before the listener's start, and stays readable after the stop.
/// </summary>
public sealed class Channel : Load
{
    private readonly NetworkStack _stack;
    private readonly Lock _lock = new();
    private volatile State _state;
    private volatile LoadFailure? _failure;
    private volatile bool _cancelled;
    private IActorRef? _actor;

    internal Channel(NetworkStack stack, LoadRequest request)
    {
        (_stack, Request, Flags, Group) = (stack, request, request.Flags, request.Group);
        Limits = request.Limits ?? stack.Limits;
        Watchdog = new Watchdog(Limits);
        Hop = new LoadHop(this, request.Url, request.Method, request.Headers, request.Body, request.Info ?? LoadInfo.ForStranger());
    }

    private enum State
    {
        New,
        Open,
        Stopped,
    }

    /// <summary>The URL that was first asked for.</summary>
    public WebUrl OriginalUrl => Request.Url;

    /// <summary>The URL after the redirects so far.</summary>
    public WebUrl Url => Hop.Url;

    /// <summary>Who asked for the load, with its redirects and its tainting so far.</summary>
    public LoadInfo Info => Hop.Info;

    /// <summary>The head of the response, or null if there is none.</summary>
    public ResponseHead? Response { get; internal set; }

    /// <summary>
    /// The type of the body, as declared or sniffed. Set before <see cref="Open(IStreamListener)"/>, it is a hint that stands in for a
    /// type or charset that the response does not declare. Set after the start, it overrides what was found.
    /// </summary>
    public MimeType? ContentType { get; set; }

    /// <summary>How many bytes the listener will get, if that is known.</summary>
    public long? ContentLength { get; internal set; }

    /// <summary>
    /// The connection that the response came on, with its address and TLS details. Null if it did not come from the network.
    /// </summary>
    public ConnectionInfo? Connection { get; internal set; }

    /// <summary>Whether the response was taken from the cache, with or without validation.</summary>
    public bool IsFromCache { get; internal set; }

    /// <summary>Whether a response of this load added, changed or removed a cookie.</summary>
    internal bool ChangedCookies { get; set; }

    /// <summary>
    /// The last exchange, if <see cref="LoadRequest.Record"/> asked for it. It is whole at the stop; the caller disposes it.
    /// </summary>
    public HttpExchange? Exchange { get; internal set; }

    /// <summary>Where the time went.</summary>
    public LoadTimings Timings { get; } = new();

    /// <inheritdoc/>
    public override string Name => Url.WithoutCredentials().Href;

    /// <inheritdoc/>
    public override bool IsPending => _state == State.Open;

    /// <inheritdoc/>
    public override LoadFailure? Failure => _failure;

    internal LoadRequest Request { get; private set; }

    internal LoadLimits Limits { get; }

    internal Watchdog Watchdog { get; }

    internal SuspendGate Gate { get; } = new();

    internal LoadHop Hop { get; set; }

    internal LoadCallbacks Callbacks { get; private set; } = LoadCallbacks.None;

    internal IStreamListener? Listener { get; private set; }

    /// <summary>True while the listener's start is running, which is when the body can still go to another.</summary>
    internal bool IsStarting { get; set; }

    internal bool IsCancelled => _cancelled;

    /// <summary>Cancelled when the load is cancelled or out of time, for listeners that wait.</summary>
    internal CancellationToken Aborted { get; set; }

    internal IActorRef? Actor => _actor;

    internal Truncation Truncation { get; set; }

    /// <summary>Whether the listener gets other bytes than the response's own, because a content coding was removed.</summary>
    internal bool IsDecoded { get; set; }

    /// <summary>Starts the load. The listener is first called on another thread, and gets a start and a stop whatever happens.</summary>
    /// <exception cref="InvalidOperationException">The channel has been opened before.</exception>
    public void Open(IStreamListener listener)
    {
        lock (_lock)
        {
            _state = _state == State.New ? State.Open : throw new InvalidOperationException("A channel can be opened only once.");
            Listener = listener;
        }

        Callbacks = Request.Callbacks?.Or(Group?.EffectiveCallbacks) ?? Group?.EffectiveCallbacks ?? LoadCallbacks.None;
        Owners.Count(this, "channel", this);
        Group?.Add(this);
        _stack.Supervisor.Start(this);
    }

    /// <summary>Starts the load, and gives its body as a stream once the head of the response is known.</summary>
    /// <returns>A stream that throws a <see cref="LoadException"/> where the load fails. Disposing it cancels the load.</returns>
    public Task<Stream> OpenStreamAsync(CancellationToken cancellation = default) => ChannelStream.OpenAsync(this, cancellation);

    /// <summary>From inside the listener's start, hands the load to another listener, which gets a start, the data and the stop.</summary>
    /// <exception cref="InvalidOperationException">This is not the start, or the load has <see cref="LoadFlags.Targeted"/>.</exception>
    public void Retarget(IStreamListener listener)
    {
        if (!IsStarting || Flags.HasFlag(LoadFlags.Targeted))
        {
            throw new InvalidOperationException("A channel can be retargeted once, during its start, unless its listener is final.");
        }

        Flags |= LoadFlags.RetargetedDocument | LoadFlags.Targeted;
        Listener = listener;
    }

    /// <inheritdoc/>
    public override void Cancel(LoadFailure reason)
    {
        lock (_lock)
        {
            if (_state != State.Stopped && !_cancelled)
            {
                _failure ??= reason;
                _cancelled = true;
                _actor?.Tell(ChannelActor.Abort.Instance, ActorRefs.NoSender);
            }
        }
    }

    /// <inheritdoc/>
    public override void Suspend() => Gate.Suspend();

    /// <inheritdoc/>
    public override void Resume() => Gate.Resume();

    /// <summary>Notes why the load is ending. Unlike a cancel, this lets what has already arrived reach the listener.</summary>
    internal void Fail(LoadFailure failure)
    {
        lock (_lock)
        {
            _failure ??= failure;
        }
    }

    /// <summary>Gives the channel to the one who will run it, and returns false if somebody has it already.</summary>
    internal bool TryAttach(IActorRef actor)
    {
        lock (_lock)
        {
            var isFirst = _actor is null;
            _actor ??= actor;
            return isFirst;
        }
    }

    /// <summary>Tells the listener and then the group that the load is over, and lets go of the caller's objects.</summary>
    internal void Stop()
    {
        var listener = Listener!;
        lock (_lock)
        {
            (_state, Listener, Callbacks) = (State.Stopped, null, LoadCallbacks.None);
            Request = Request with { Callbacks = null };
        }

        try
        {
            listener.OnStop(this);
        }
        finally
        {
            Group?.Remove(this);
            Owners.Release(this);
        }
    }
}
