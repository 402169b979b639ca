using Akka.Actor;
using Akka.Event;

namespace ActorStack.Net.Channels;

/// <summary>
/// Lives for one load. It owns the load's cancellation and its clock, answers control messages, and delivers the one stop. The bytes
/// do not pass through its mailbox: the run hands them straight to the listener.
/// </summary>
internal sealed class ChannelActor : UntypedActor, IDisposable
{
    public static readonly Props Props = Props.CreateBy(new Producer());

    private readonly CancellationTokenSource _abort = new();
    private Channel? _channel;
    private ChannelSupervisor? _supervisor;
    private ITimer? _clock;
    private Task? _run;

    public void Dispose() => _clock?.Dispose();

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Begin begin:
                Run(begin);
                break;
            case Finished when _channel!.Gate.IsSuspended && !_supervisor!.Closing.IsCancellationRequested:
                FinishAfter(_channel.Gate.PassAsync(_supervisor.Closing).AsTask());
                break;
            case Finished:
                _run = null;
                _supervisor!.Stop(_channel!, Context.System.Log);
                Context.Stop(Self);
                break;
            case Abort:
                _abort.Cancel();
                break;
            case Tick:
                CountTime();
                break;
            case DataConsumed:
                (_channel!.Listener as ActorListener)?.Acknowledge();
                break;
            case Terminated:
                _channel!.Cancel("The listener has stopped.");
                break;
            case LoadCommand command:
                command.ApplyTo(_channel!, Sender);
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    protected override void PostStop()
    {
        Dispose();
        if (_run is not null)
        {
            _channel!.Cancel(ChannelSupervisor.ShutDown);
            _abort.Cancel();
            _ = StopAfterAsync(_run, _supervisor!, _channel, Context.System.Log);
        }
    }

    private static async Task StopAfterAsync(Task run, ChannelSupervisor supervisor, Channel channel, ILoggingAdapter log)
    {
        await run;
        supervisor.Stop(channel, log);
    }

    private void Run(Begin begin)
    {
        var self = Self;
        if (!begin.Channel.TryAttach(self))
        {
            Context.Stop(self);
            return;
        }

        (_channel, _supervisor) = (begin.Channel, begin.Stack.Supervisor);
        if (_channel.Listener is ActorListener listener)
        {
            Context.Watch(listener.Target);
        }

        if (_channel.IsCancelled)
        {
            _abort.Cancel();
        }

        _channel.Aborted = _abort.Token;
        var period = _channel.Watchdog.Period;
        _clock = begin.Stack.Time.CreateTimer(
            static actor => ((IActorRef)actor!).Tell(Tick.Instance, ActorRefs.NoSender), self, period, period);
        _run = new ChannelRun(begin.Stack, _channel, _abort.Token).ExecuteAsync();
        FinishAfter(_run);
    }

    private void FinishAfter(Task work)
    {
        var self = Self;
        work.GetAwaiter().UnsafeOnCompleted(() => self.Tell(Finished.Instance, ActorRefs.NoSender));
    }

    private void CountTime()
    {
        if (_run is { IsCompleted: false } && !_channel!.Gate.IsSuspended && _channel.Watchdog.Tick() is { } timeout)
        {
            _channel.Fail(timeout);
            _abort.Cancel();
        }
    }

    internal sealed record Begin(NetworkStack Stack, Channel Channel);

    // This and a tick can cross the end of the load, which a host that logs its dead letters need not hear of.
    internal sealed class Abort : IDeadLetterSuppression
    {
        public static readonly Abort Instance = new();
    }

    private sealed class Tick : IDeadLetterSuppression
    {
        public static readonly Tick Instance = new();
    }

    // The default producer finds the constructor by reflection, for every load.
    private sealed class Producer : IIndirectActorProducer
    {
        public Type ActorType => typeof(ChannelActor);

        public ActorBase Produce() => new ChannelActor();

        public void Release(ActorBase actor)
        {
        }
    }

    private sealed class Finished
    {
        public static readonly Finished Instance = new();
    }
}
