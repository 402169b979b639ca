using ActorStack.Crawler.Store;
using Akka.Event;

namespace ActorStack.Crawler.Hosts;

/// <summary>A hint that the store holds work for a host. It may be lost or repeated: the job's sweep finds whatever waits.</summary>
internal sealed record WakeHost(long Job, string Host);

/// <summary>Asks a host actor to finish what is under way, give its leases back and stop.</summary>
internal sealed record CloseHost : IDeadLetterSuppression
{
    public static readonly CloseHost Instance = new();
}

/// <summary>A lane tells its host how to pace, and what earlier leases did.</summary>
internal sealed record SetPace(long Job, Pace Pace, HostTiming? Earlier = null);

/// <summary>Answered with the turn, or with null when the host has asked for a longer wait than the crawl accepts.</summary>
internal sealed record WantTurn(TaskCompletionSource<Turn?> Answer);

internal sealed record RequestSent(long Timestamp);

/// <summary>A turn is over.</summary>
/// <param name="SentWasTold">Whether a <see cref="RequestSent"/> came before.</param>
/// <param name="WasUsed">Whether the host may have seen something of it.</param>
/// <param name="AnswerTime">How long the host took to answer, if it did.</param>
/// <param name="Pause">How long to leave the host alone.</param>
internal sealed record TurnEnded(bool SentWasTold, bool WasUsed, TimeSpan? AnswerTime, TimeSpan? Pause);

/// <summary>Answered with a <see cref="HostTiming"/>.</summary>
internal sealed record GetTiming
{
    public static readonly GetTiming Instance = new();
}
