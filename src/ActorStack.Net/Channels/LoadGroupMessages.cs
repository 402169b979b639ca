using Akka.Actor;

namespace ActorStack.Net.Channels;

/// <summary>Sent to a group's actor, subscribes an actor to <see cref="LoadStarted"/> and <see cref="LoadStopped"/>.</summary>
/// <param name="Observer">The actor to tell.</param>
public sealed record ObserveGroup(IActorRef Observer);

/// <summary>An active load has joined a group.</summary>
/// <param name="Group">The group.</param>
/// <param name="Load">The channel, download or nested group.</param>
public sealed record LoadStarted(LoadGroup Group, Load Load) : INoSerializationVerificationNeeded;

/// <summary>An active load has left a group.</summary>
/// <param name="Group">The group.</param>
/// <param name="Load">The channel, download or nested group.</param>
/// <param name="Failure">Why it failed, or null.</param>
/// <param name="ActiveCount">How many active loads it left behind.</param>
public sealed record LoadStopped(LoadGroup Group, Load Load, LoadFailure? Failure, int ActiveCount) : INoSerializationVerificationNeeded;
