using Akka.Actor;

namespace ActorStack.Net.Channels;

/// <summary>Sent to a group's actor, subscribes an actor to <see cref="LoadStarted"/> and <see cref="LoadStopped"/>.</summary>
/// <param name="observer">The actor to tell.</param>
public sealed class ObserveGroup(IActorRef observer) : INoSerializationVerificationNeeded
{
    internal IActorRef Observer => observer;
}

/// <summary>An active load has joined a group.</summary>
public sealed class LoadStarted : INoSerializationVerificationNeeded
{
    internal LoadStarted(LoadGroup group, Load load) => (Group, Load) = (group, load);

    /// <summary>The group.</summary>
    public LoadGroup Group { get; }

    /// <summary>The channel, download or nested group.</summary>
    public Load Load { get; }
}

/// <summary>An active load has left a group.</summary>
public sealed class LoadStopped : INoSerializationVerificationNeeded
{
    internal LoadStopped(LoadGroup group, Load load, LoadFailure? failure, int activeCount) =>
        (Group, Load, Failure, ActiveCount) = (group, load, failure, activeCount);

    /// <summary>The group.</summary>
    public LoadGroup Group { get; }

    /// <summary>The channel, download or nested group.</summary>
    public Load Load { get; }

    /// <summary>Why it failed, or null.</summary>
    public LoadFailure? Failure { get; }

    /// <summary>How many active loads it left behind.</summary>
    public int ActiveCount { get; }
}
