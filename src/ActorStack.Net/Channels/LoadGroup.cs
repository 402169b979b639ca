using ActorStack.Core.Ownership;
using Akka.Actor;

namespace ActorStack.Net.Channels;

/// <summary>
/// The loads that belong together, such as those of one page. They share callbacks and flags, and are cancelled, suspended and resumed
/// as one. A group is itself a load, which is a member of its parent while it has members.
/// </summary>
public sealed class LoadGroup : Load, IDisposable
{
    private const LoadFlags Inherited = (LoadFlags)0xffff;

    // One lock for a whole tree of groups, so that calls can go up and down it.
    private readonly Lock _lock;
    private readonly ActorSystem _system;
    private readonly Dictionary<Load, bool> _members = [];
    private volatile LoadFailure? _failure;
    private volatile int _activeCount;
    private IActorRef? _actor;
    private int _suspensions;

    internal LoadGroup(ActorSystem system, string name, LoadGroup? parent) =>
        (_system, Name, Group, _lock) = (system, name, parent, parent?._lock ?? new Lock());

    /// <inheritdoc/>
    public override string Name { get; }

    /// <summary>True while a member is active.</summary>
    public override bool IsPending => _activeCount > 0;

    /// <summary>The reason of the last cancel, until the group is used again.</summary>
    public override LoadFailure? Failure => _failure;

    /// <summary>How many members are not background loads.</summary>
    public int ActiveCount => _activeCount;

    /// <summary>The callbacks that stand in for those that a member lacks. Loads that are already open keep what they had.</summary>
    public LoadCallbacks? Callbacks { get; set; }

    /// <summary>Flags that are added to each new member but the default request.</summary>
    public LoadFlags DefaultFlags { get; set; }

    /// <summary>Whether the group has been disposed. A load that joins it then is cancelled.</summary>
    public bool IsDiscarded { get; private set; }

    /// <summary>The load that the others are for. The group takes its flags and passes them on to each new member.</summary>
    public Load? DefaultRequest
    {
        get;
        set
        {
            lock (_lock)
            {
                field = value;
                Flags = value is null ? Flags : value.Flags & Inherited;
            }
        }
    }

    /// <summary>The direct members, background loads included.</summary>
    public IReadOnlyList<Load> Requests
    {
        get
        {
            lock (_lock)
            {
                return [.. _members.Keys];
            }
        }
    }

    /// <summary>The group's actor, started on first use. It obeys each <see cref="LoadCommand"/> and <see cref="ObserveGroup"/>.</summary>
    public IActorRef Actor
    {
        get
        {
            lock (_lock)
            {
                return _actor ??= IsDiscarded ? ActorRefs.Nobody : _system.ActorOf(Props.Create<LoadGroupActor>(this));
            }
        }
    }

    internal LoadCallbacks? EffectiveCallbacks => Callbacks?.Or(Group?.EffectiveCallbacks) ?? Group?.EffectiveCallbacks;

    /// <summary>
    /// From now on, tells <paramref name="observer"/> when an active member joins or leaves. The group does not keep it alive.
    /// </summary>
    public void Observe(ILoadObserver observer) => Actor.Tell(new WeakReference<ILoadObserver>(observer), ActorRefs.NoSender);

    /// <summary>Completes when no member is active, and the observers have been told so.</summary>
    public Task WhenIdleAsync(CancellationToken cancellation = default)
    {
        var idle = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_lock)
        {
            if (_activeCount == 0 && (_actor is null || IsDiscarded))
            {
                return Task.CompletedTask;
            }

            _actor ??= _system.ActorOf(Props.Create<LoadGroupActor>(this));
            _actor.Tell(new LoadGroupActor.AwaitIdle(idle, IsIdle: _activeCount == 0), ActorRefs.NoSender);
        }

        return idle.Task.WaitAsync(cancellation);
    }

    /// <summary>Cancels every member. The group can be used again afterwards.</summary>
    public override void Cancel(LoadFailure reason)
    {
        lock (_lock)
        {
            _failure = reason;
            ForEachMember(member => member.Cancel(reason));
        }
    }

    /// <summary>Suspends every member, and each that joins before the group is resumed.</summary>
    public override void Suspend()
    {
        lock (_lock)
        {
            if (_suspensions++ == 0)
            {
                ForEachMember(member => member.Suspend());
            }
        }
    }

    /// <inheritdoc/>
    public override void Resume()
    {
        lock (_lock)
        {
            _suspensions = _suspensions > 0
                ? _suspensions - 1
                : throw new InvalidOperationException("Resume was called more often than Suspend.");
            if (_suspensions == 0)
            {
                ForEachMember(member => member.Resume());
            }
        }
    }

    /// <summary>Discards the group: its members are cancelled, and its actor stops once they have.</summary>
    public void Dispose()
    {
        lock (_lock)
        {
            if (!IsDiscarded)
            {
                Owners.Release(this);
            }

            IsDiscarded = true;
            Cancel("The load group was discarded.");
            while (_suspensions > 0)
            {
                Resume();
            }

            StopActorIfDone();
        }
    }

    internal void Add(Load load)
    {
        lock (_lock)
        {
            if (load.Flags.HasFlag(LoadFlags.InitialDocument))
            {
                Cancel("Another document replaced the page.");
                DefaultRequest = load;
            }
            else if (load.Flags.HasFlag(LoadFlags.Document))
            {
                DefaultRequest ??= load;
            }

            MergeFlags(load);
            Join(load, isActive: !load.Flags.HasFlag(LoadFlags.Background));
        }
    }

    internal void Remove(Load load)
    {
        lock (_lock)
        {
            SetActive(load, false);
            _members.Remove(load);
            Owners.Drop(this, load);
            if (_suspensions > 0)
            {
                load.Resume();
            }

            if (_members.Count == 0)
            {
                Group?.Remove(this);
                StopActorIfDone();
            }
        }
    }

    private void MergeFlags(Load load)
    {
        var added = load == DefaultRequest ? LoadFlags.None : DefaultFlags | (DefaultRequest is null ? LoadFlags.None : Flags);

        // The two TRR bits are one value, and the load's own wins.
        load.Flags |= (load.Flags & LoadFlags.TrrOnly) == 0 ? added : added & ~LoadFlags.TrrOnly;
        if (DefaultRequest is null || DefaultRequest == load)
        {
            Flags = load.Flags & Inherited;
        }
    }

    private void Join(Load load, bool isActive)
    {
        _members.Add(load, false);
        Owners.Hold(this, load, "member");
        if (_suspensions > 0)
        {
            load.Suspend();
        }

        if (IsDiscarded)
        {
            load.Cancel(_failure!);
        }
        else
        {
            _failure = null;
        }

        if (_members.Count == 1)
        {
            Group?.Join(this, isActive: false);
        }

        SetActive(load, isActive);
    }

    private void SetActive(Load load, bool isActive)
    {
        if (_members[load] == isActive)
        {
            return;
        }

        _members[load] = isActive;
        _activeCount += isActive ? 1 : -1;
        _actor?.Tell(isActive ? new LoadStarted(this, load) : new LoadStopped(this, load, load.Failure, _activeCount), ActorRefs.NoSender);
        Group?.SetActive(this, _activeCount > 0);
    }

    private void StopActorIfDone()
    {
        if (IsDiscarded && _members.Count == 0)
        {
            _actor?.Tell(PoisonPill.Instance, ActorRefs.NoSender);
        }
    }

    private void ForEachMember(Action<Load> action)
    {
        foreach (var member in _members.Keys)
        {
            action(member);
        }
    }
}
