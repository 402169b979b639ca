using Akka.Actor;

namespace ActorStack.Net.Channels;

/// <summary>
/// Sent to <see cref="NetworkStack.Channels"/>, opens a channel whose listener is the sender. The sender gets
/// <see cref="ChannelStarted"/>, any number of <see cref="DataAvailable"/> and <see cref="ChannelStopped"/> from the channel's actor.
/// If the sender stops, the load is cancelled.
/// </summary>
/// <param name="Request">What to load.</param>
public sealed record OpenChannel(LoadRequest Request) : INoSerializationVerificationNeeded;

/// <summary>The head of the response is known, or the load has failed without one.</summary>
/// <param name="Channel">The handle, which describes the response.</param>
public sealed record ChannelStarted(Channel Channel) : INoSerializationVerificationNeeded;

/// <summary>A piece of the body. The next is not read until the listener replies with <see cref="DataConsumed"/>.</summary>
/// <param name="Channel">The handle.</param>
/// <param name="Data">The bytes, which the listener may keep.</param>
public sealed record DataAvailable(Channel Channel, ReadOnlyMemory<byte> Data) : INoSerializationVerificationNeeded;

/// <summary>The reply to <see cref="DataAvailable"/>, which asks for more.</summary>
public sealed record DataConsumed;

/// <summary>The load is over.</summary>
/// <param name="Channel">The handle.</param>
/// <param name="Failure">Why it failed, or null.</param>
public sealed record ChannelStopped(Channel Channel, LoadFailure? Failure) : INoSerializationVerificationNeeded;

/// <summary>A message that the actor of a channel, of a group or of a download obeys.</summary>
public abstract record LoadCommand : INoSerializationVerificationNeeded
{
    private protected LoadCommand()
    {
    }

    internal void ApplyTo(Load load, IActorRef sender)
    {
        try
        {
            ApplyTo(load);
        }
        catch (InvalidOperationException e)
        {
            sender.Tell(new Status.Failure(e));
        }
    }

    private protected abstract void ApplyTo(Load load);
}

/// <summary>Does what <see cref="Load.Cancel(string)"/> does.</summary>
/// <param name="Reason">A sentence that says why.</param>
public sealed record CancelLoad(string Reason) : LoadCommand
{
    private protected override void ApplyTo(Load load) => load.Cancel(Reason);
}

/// <summary>Does what <see cref="Load.Suspend"/> does.</summary>
public sealed record SuspendLoad : LoadCommand
{
    private protected override void ApplyTo(Load load) => load.Suspend();
}

/// <summary>Does what <see cref="Load.Resume"/> does. One too many is answered with a <see cref="Status.Failure"/>.</summary>
public sealed record ResumeLoad : LoadCommand
{
    private protected override void ApplyTo(Load load) => load.Resume();
}
