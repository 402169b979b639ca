namespace ActorStack.Net.Channels;

/// <summary>
/// Something that can be pending, cancelled and suspended: a channel, a group or a download. Any thread may call any member. A call
/// takes effect before it returns, and notifies nobody until after it has.
/// </summary>
public abstract class Load
{
    private protected Load()
    {
    }

    /// <summary>What logs call it: usually its URL, without credentials.</summary>
    public abstract string Name { get; }

    /// <summary>True from its start to its stop, also while it is suspended.</summary>
    public abstract bool IsPending { get; }

    /// <summary>Why it failed or was cancelled, or null.</summary>
    public abstract LoadFailure? Failure { get; }

    /// <summary>Its own flags, merged with its group's once it has joined.</summary>
    public LoadFlags Flags { get; internal set; }

    /// <summary>The group that it belongs to while it is pending.</summary>
    public LoadGroup? Group { get; private protected init; }

    /// <summary>Ends it with <see cref="LoadError.Cancelled"/>.</summary>
    public void Cancel() => Cancel("The load was cancelled.");

    /// <summary>Ends it with <see cref="LoadError.Cancelled"/> and a sentence that says why.</summary>
    public void Cancel(string reason) => Cancel(new LoadFailure(LoadError.Cancelled, reason));

    /// <summary>
    /// Ends it. No more data is delivered, and if it is suspended its stop waits until it is resumed. The first reason stays.
    /// </summary>
    public abstract void Cancel(LoadFailure reason);

    /// <summary>Stops reading and notifying until <see cref="Resume"/> has been called as often.</summary>
    public abstract void Suspend();

    /// <summary>Undoes one <see cref="Suspend"/>.</summary>
    /// <exception cref="InvalidOperationException">It is not suspended.</exception>
    public abstract void Resume();

    /// <inheritdoc/>
    public override string ToString() => Name;
}
