using Akka.Actor;
using Akka.Event;

namespace ActorStack.Net.Channels;

/// <summary>Owns a group's observers and those who wait for it to be idle, and tells them what happens in the order that it did.</summary>
internal sealed class LoadGroupActor(LoadGroup group) : UntypedActor
{
    private readonly List<WeakReference<ILoadObserver>> _observers = [];
    private readonly HashSet<IActorRef> _observingActors = [];
    private readonly List<TaskCompletionSource> _awaitingIdle = [];

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case LoadStarted started:
                Publish(started, observer => observer.OnStart(started.Load));
                break;
            case LoadStopped stopped:
                Publish(stopped, observer => observer.OnStop(stopped.Load, stopped.Failure));
                if (stopped.ActiveCount == 0)
                {
                    ReportIdle();
                }

                break;
            case AwaitIdle { IsIdle: true } wait:
                wait.Idle.SetResult();
                break;
            case AwaitIdle wait:
                _awaitingIdle.Add(wait.Idle);
                break;
            case WeakReference<ILoadObserver> observer:
                _observers.Add(observer);
                break;
            case ObserveGroup observe:
                _observingActors.Add(Context.Watch(observe.Observer));
                break;
            case Terminated gone:
                _observingActors.Remove(gone.ActorRef);
                break;
            case LoadCommand command:
                command.ApplyTo(group, Sender);
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    protected override void PostStop() => ReportIdle();

    private void Publish(object message, Action<ILoadObserver> notify)
    {
        foreach (var actor in _observingActors)
        {
            actor.Tell(message);
        }

        foreach (var reference in _observers)
        {
            try
            {
                if (reference.TryGetTarget(out var observer))
                {
                    notify(observer);
                }
            }
            catch (Exception e)
            {
                Context.GetLogger().Error(e, "An observer of the load group {0} threw.", group.Name);
            }
        }
    }

    private void ReportIdle()
    {
        _awaitingIdle.ForEach(idle => idle.SetResult());
        _awaitingIdle.Clear();
    }

    internal sealed record AwaitIdle(TaskCompletionSource Idle, bool IsIdle);
}
