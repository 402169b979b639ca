using Akka.Actor;
using Microsoft.Extensions.Logging;

namespace ActorStack.Cluster.Nodes;

/// <summary>
/// Does one piece of upkeep again and again, never twice at once. Any message makes the next round come early. A round that fails is
/// logged and simply comes again, since each works from what the store holds.
/// </summary>
internal sealed partial class Chore(string name, TimeSpan period, Func<Task> round, ILogger logger) : UntypedActor, IWithTimers
{
    private bool _isRunning;
    private bool _isWanted;

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(string name, TimeSpan period, Func<Task> round, ILogger logger) =>
        Akka.Actor.Props.Create<Chore>(name, period, round, logger);

    protected override void PreStart() => Timers.StartPeriodicTimer(name, name, TimeSpan.Zero, period);

    protected override void OnReceive(object message)
    {
        _isRunning &= message is not RoundOver;
        _isWanted |= message is not RoundOver;
        if (_isWanted && !_isRunning)
        {
            (_isRunning, _isWanted) = (true, false);
            Task.Run(RunAsync).PipeTo(Self);
        }
    }

    private async Task<RoundOver> RunAsync()
    {
        try
        {
            await round();
        }
        catch (Exception e) when (e is OperationCanceledException or ObjectDisposedException)
        {
            // The node is stopping.
        }
        catch (Exception e)
        {
            LogFailure(name, e.Message);
        }

        return new RoundOver();
    }

    [LoggerMessage(LogLevel.Warning, "The upkeep of {Name} failed and will be tried again: {Cause}")]
    private partial void LogFailure(string name, string cause);

    private sealed record RoundOver;
}
