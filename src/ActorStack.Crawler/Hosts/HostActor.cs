using ActorStack.Crawler.Jobs;
using ActorStack.Crawler.Store;
using Akka.Actor;

namespace ActorStack.Crawler.Hosts;

/// <summary>
/// The one place that lets requests through to a host, whichever job they are for. Each job with work here has a lane, which is a
/// child; every request of every lane asks for a turn. Once it has no lanes it asks its parent to passivate it, since the store
/// then holds all that the next incarnation needs.
/// </summary>
internal sealed class HostActor : UntypedActor
{
    private static readonly object Tick = new();

    private readonly CrawlNode _node;
    private readonly object _passivate;
    private readonly HostBreaker _breaker;
    private readonly Pacer _pacer;
    private readonly long _born;
    private readonly ITimer _timer;
    private readonly Queue<WantTurn> _waiting = [];
    private readonly Dictionary<long, IActorRef> _lanes = [];
    private readonly Dictionary<long, Pace> _paces = [];
    private bool _isLeaving;
    private bool _isClosing;

    /// <summary>Creates the actor, which sends <paramref name="passivate"/> to its parent when it has nothing left to do.</summary>
    public HostActor(CrawlNode node, object passivate)
    {
        (_node, _passivate, _born) = (node, passivate, node.Time.GetTimestamp());
        _breaker = new HostBreaker(node.Settings.Retry, node.Stack.Limits, node.Time);
        _pacer = new Pacer(Pace.Of(node.Settings));
        var self = Self;
        _timer = node.Time.CreateTimer(_ => self.Tell(Tick, ActorRefs.NoSender), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    private TimeSpan Now => _node.Time.GetElapsedTime(_born);

    public static Props Props(CrawlNode node, object passivate) => Akka.Actor.Props.Create<HostActor>(node, passivate);

    protected override SupervisorStrategy SupervisorStrategy() => Akka.Actor.SupervisorStrategy.StoppingStrategy;

    protected override void PostStop() => _timer.Dispose();

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case WantTurn want:
                _waiting.Enqueue(want);
                break;
            case RequestSent sent:
                _pacer.Sent(_node.Time.GetElapsedTime(_born, sent.Timestamp));
                break;
            case TurnEnded ended:
                EndTurn(ended);
                break;
            case WakeHost wake:
                Wake(wake);
                break;
            case SetPace set:
                ApplyPace(set);
                break;
            case GetTiming:
                Sender.Tell(new HostTiming(ToDate(_pacer.LastSent), ToDate(Pacer.Later(_pacer.ReadyAt, Now)).GetValueOrDefault()));
                break;
            case Terminated lane:
                Forget(_lanes.First(entry => entry.Value.Equals(lane.ActorRef)).Key);
                break;
            case CloseHost:
                _isClosing = _isLeaving = true;
                _lanes.Values.ToList().ForEach(lane => lane.Tell(message));
                break;
        }

        GrantTurns();
        LeaveIfIdle();
    }

    private void Wake(WakeHost wake)
    {
        if (_lanes.TryGetValue(wake.Job, out var lane))
        {
            lane.Tell(wake);
        }
        else if (!_isLeaving && _node.TryTakeLane())
        {
            _lanes[wake.Job] = Context.Watch(Context.ActorOf(LaneActor.Props(_node, wake, _breaker)));
        }
    }

    private void Forget(long job)
    {
        _node.ReturnLane();
        _lanes.Remove(job);
        _paces.Remove(job);
        _pacer.Pace = _paces.Count == 0 ? _pacer.Pace : _paces.Values.Aggregate((all, pace) => all.And(pace));
    }

    private void ApplyPace(SetPace set)
    {
        _paces[set.Job] = set.Pace;
        _pacer.Pace = _paces.Values.Aggregate((all, pace) => all.And(pace));
        if (set.Earlier is { } earlier)
        {
            var now = _node.Time.GetUtcNow();

            // Stored times are cut to milliseconds, and another machine's clock may be ahead.
            _pacer.Recall(Now - (earlier.LastRequestAt is { } last ? Pacer.Later(now - last.AddMilliseconds(1), TimeSpan.Zero) : null));
            _pacer.PauseUntil(Now + (earlier.ReadyAt - now));
        }
    }

    private void EndTurn(TurnEnded ended)
    {
        if (!ended.SentWasTold)
        {
            _pacer.Sent(ended.WasUsed ? Now : null);
        }

        _pacer.End(ended.AnswerTime);
        _pacer.PauseUntil(Now + ended.Pause ?? TimeSpan.MinValue);
    }

    private void GrantTurns()
    {
        while (_waiting.TryPeek(out var want) && !_pacer.IsBusy)
        {
            var now = Now;
            var wait = Pacer.Later(_pacer.ReadyAt, now) - now;
            if (wait > _node.Settings.MaxWait)
            {
                want.Answer.TrySetResult(null);
            }
            else if (wait > TimeSpan.Zero)
            {
                _timer.Change(TimeSpan.FromMilliseconds(Math.Ceiling(wait.TotalMilliseconds)), Timeout.InfiniteTimeSpan);
                return;
            }
            else if (want.Answer.TrySetResult(new Turn(Self, _node.Time)))
            {
                _pacer.Start();
            }

            _waiting.Dequeue();
        }
    }

    private void LeaveIfIdle()
    {
        if (_lanes.Count == 0 && _isClosing)
        {
            Context.Stop(Self);
        }
        else if (_lanes.Count == 0 && !_isLeaving)
        {
            _isLeaving = true;
            Context.Parent.Tell(_passivate);
        }
    }

    private DateTimeOffset? ToDate(TimeSpan? time) => _node.Time.GetUtcNow() + (time - Now);
}
