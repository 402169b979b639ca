using Akka.Actor;
using Akka.Event;

namespace ActorStack.Security.Storage;

/// <summary>Owns one store's state: it runs the store's jobs one at a time, and between them looks for changes from outside.</summary>
internal sealed class StoreActor(TimeSpan interval, Func<Task> watch) : UntypedActor, IWithTimers
{
    private const string Look = "look";

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(TimeSpan interval, Func<Task> watch) => Akka.Actor.Props.Create<StoreActor>(interval, watch);

    /// <summary>Ends when the job has. The wait is far longer than SQLite's for a lock, so it runs out only if the actor is gone.</summary>
    public static Task RunAsync(IActorRef actor, Func<Task> job) => actor.Ask<Status.Success>(job, TimeSpan.FromMinutes(5));

    protected override void PreStart() => LookLater();

    protected override void OnReceive(object message) => RunTask(() => message is Func<Task> job ? DoAsync(job, Sender) : LookAsync());

    private static async Task DoAsync(Func<Task> job, IActorRef sender)
    {
        // Whoever asked holds the job's task, and sees its failure there.
        await job().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        sender.Tell(Status.Success.Instance);
    }

    private async Task LookAsync()
    {
        try
        {
            await watch();
        }
        catch (Exception e)
        {
            Context.GetLogger().Warning(e, "Cannot read the store; its last snapshot stays in force.");
        }

        LookLater();
    }

    private void LookLater() => Timers.StartSingleTimer(Look, Look, interval);
}
