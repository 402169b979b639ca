using ActorStack.Net.Channels;
using Akka.Actor;

namespace ActorStack.Crawler.Hosts;

/// <summary>Permission to send one request to a host. Disposing it tells the host how that went.</summary>
internal sealed class Turn(IActorRef host, TimeProvider time) : IDisposable
{
    private int _sentWasTold;

    public bool WasUsed { get; set; }

    public TimeSpan? AnswerTime { get; set; }

    public TimeSpan? Pause { get; set; }

    public static async Task<Turn?> TakeAsync(IActorRef host, CancellationToken cancellation)
    {
        var answer = new TaskCompletionSource<Turn?>(TaskCreationOptions.RunContinuationsAsynchronously);
        await using var registration = cancellation.Register(() => answer.TrySetCanceled(cancellation));
        host.Tell(new WantTurn(answer), ActorRefs.NoSender);
        return await answer.Task;
    }

    /// <summary>Watches for the request to leave, which starts the wait for the next one.</summary>
    public void Observe(LoadStatus status)
    {
        if (status == LoadStatus.RequestSent && Interlocked.Exchange(ref _sentWasTold, 1) == 0)
        {
            host.Tell(new RequestSent(time.GetTimestamp()), ActorRefs.NoSender);
        }
    }

    public void Dispose() => host.Tell(new TurnEnded(Interlocked.Exchange(ref _sentWasTold, 1) == 1, WasUsed, AnswerTime, Pause), ActorRefs.NoSender);
}
