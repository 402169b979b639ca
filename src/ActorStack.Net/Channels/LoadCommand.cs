using Akka.Actor;

namespace ActorStack.Net.Channels;

/// <summary>A message that the actor of a channel, of a group or of a download obeys.</summary>
public abstract class LoadCommand : INoSerializationVerificationNeeded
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
/// <param name="reason">A sentence that says why.</param>
public sealed class CancelLoad(string reason) : LoadCommand
{
    private protected override void ApplyTo(Load load) => load.Cancel(reason);
}

/// <summary>Does what <see cref="Load.Suspend"/> does.</summary>
public sealed class SuspendLoad : LoadCommand
{
    private protected override void ApplyTo(Load load) => load.Suspend();
}

/// <summary>Does what <see cref="Load.Resume"/> does. One too many is answered with a <see cref="Status.Failure"/>.</summary>
public sealed class ResumeLoad : LoadCommand
{
    private protected override void ApplyTo(Load load) => load.Resume();
}
