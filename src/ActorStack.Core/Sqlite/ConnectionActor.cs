using Akka.Actor;

namespace ActorStack.Core.Sqlite;

/// <summary>Runs a connection's work in the order it was sent, on a thread of its own.</summary>
internal sealed class ConnectionActor(Action stopped) : UntypedActor
{
    public static Props Props(Action stopped) =>
        Akka.Actor.Props.Create(() => new ConnectionActor(stopped)).WithDispatcher(Dispatchers.Disk);

    protected override void OnReceive(object message) => ((Action)message)();

    protected override void PostStop() => stopped();
}
