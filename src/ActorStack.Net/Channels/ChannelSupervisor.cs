using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Event;

namespace ActorStack.Net.Channels;

/// <summary>
/// The parent of a stack's channel actors. It sees to it that every opened channel stops, even when the actor system goes.
/// </summary>
internal sealed class ChannelSupervisor : IAsyncDisposable
{
    public static readonly LoadFailure ShutDown = new(LoadError.Cancelled, "The network stack was shut down.");

    private readonly NetworkStack _stack;
    private readonly ConcurrentDictionary<Channel, bool> _open = new();
    private readonly CancellationTokenSource _closing = new();
    private readonly TaskCompletionSource _drained = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public ChannelSupervisor(NetworkStack stack)
    {
        _stack = stack;
        Actor = stack.System.ActorOf(Props.Create<ParentActor>(stack, this));
    }

    public IActorRef Actor { get; }

    /// <summary>Cancelled at shut-down, which ends even the channels that are suspended.</summary>
    public CancellationToken Closing => _closing.Token;

    public void Start(Channel channel)
    {
        _open[channel] = true;
        if (_closing.IsCancellationRequested)
        {
            End(channel);
        }
        else
        {
            Actor.Tell(new ChannelActor.Begin(_stack, channel), ActorRefs.NoSender);
        }
    }

    public void Stop(Channel channel, ILoggingAdapter log)
    {
        try
        {
            channel.Stop();
        }
        catch (Exception e)
        {
            log.Error(e, "The listener of {0} threw from its stop.", channel.Name);
        }

        _open.TryRemove(channel, out _);
        if (_closing.IsCancellationRequested && _open.IsEmpty)
        {
            _drained.TrySetResult();
        }
    }

    public async ValueTask DisposeAsync()
    {
        Close();

        // A listener that never returns must not keep the process from ending.
        await _drained.Task.WaitAsync(TimeSpan.FromSeconds(10)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stack.System.Stop(Actor);
    }

    private void Close()
    {
        foreach (var channel in _open.Keys)
        {
            channel.Cancel(ShutDown);
        }

        _closing.Cancel();
        foreach (var channel in _open.Keys)
        {
            End(channel);
        }

        if (_open.IsEmpty)
        {
            _drained.TrySetResult();
        }
    }

    // A channel that has no actor yet may never get one, so it is run here, just far enough to deliver its start and its stop.
    private void End(Channel channel)
    {
        channel.Cancel(ShutDown);
        if (channel.TryAttach(ActorRefs.Nobody))
        {
            _ = Task.Run(async () =>
            {
                await new ChannelRun(_stack, channel, Closing).ExecuteAsync();
                Stop(channel, _stack.System.Log);
            });
        }
    }

    private sealed class ParentActor(NetworkStack stack, ChannelSupervisor supervisor) : UntypedActor
    {
        protected override void OnReceive(object message)
        {
            switch (message)
            {
                case ChannelActor.Begin:
                    Context.ActorOf(ChannelActor.Props).Tell(message, ActorRefs.NoSender);
                    break;
                case OpenChannel open:
                    var channel = stack.NewChannel(open.Request);
                    channel.Open(new ActorListener(Sender));
                    break;
                default:
                    Unhandled(message);
                    break;
            }
        }

        protected override SupervisorStrategy SupervisorStrategy() => Akka.Actor.SupervisorStrategy.StoppingStrategy;

        protected override void PostStop() => supervisor.Close();
    }
}
