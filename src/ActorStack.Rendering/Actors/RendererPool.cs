using Akka.Actor;
using Akka.Configuration;

namespace ActorStack.Rendering.Actors;

/// <summary>
/// Rendering actors under one supervisor, which restarts one whose job has failed. A page keeps to one of them, as its fonts do.
/// </summary>
internal sealed class RendererPool : IAsyncDisposable
{
    private readonly IActorRef _supervisor;
    private readonly Renderer[] _renderers;
    private readonly Task _stopped;

    private RendererPool(IActorRef supervisor, IActorRef[] actors, Task stopped) =>
        (_supervisor, _renderers, _stopped) = (supervisor, Array.ConvertAll(actors, actor => new Renderer(actor, stopped)), stopped);

    public int Count => _renderers.Length;

    public static async Task<RendererPool> StartAsync(ActorSystem system, int count, TimeProvider clock)
    {
        var started = new TaskCompletionSource<IActorRef[]>(TaskCreationOptions.RunContinuationsAsynchronously);
        var stopped = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var supervisor = system.ActorOf(Props.Create<Supervisor>(RenderingActor.Props(clock), count, started, stopped));
        return new RendererPool(supervisor, await started.Task, stopped.Task);
    }

    /// <summary>The renderer with the fewest pages. The caller calls <see cref="Renderer.Release"/> when its page is finished.</summary>
    public Renderer Choose()
    {
        lock (_renderers)
        {
            return _renderers.MinBy(renderer => renderer.Pages)!.Claim();
        }
    }

    public async ValueTask DisposeAsync()
    {
        _supervisor.Tell(PoisonPill.Instance, ActorRefs.NoSender);
        await _stopped;
    }

    private sealed class Supervisor(Props renderer, int count, TaskCompletionSource<IActorRef[]> started, TaskCompletionSource stopped)
        : UntypedActor
    {
        protected override void PreStart()
        {
            try
            {
                var context = Context;
                started.SetResult([.. Enumerable.Range(1, count).Select(number => context.ActorOf(renderer, $"renderer-{number}"))]);
            }
            catch (ConfigurationException error)
            {
                // An actor system that was made without the stack's configuration has no such dispatcher.
                started.SetException(error);
                throw;
            }
        }

        protected override void OnReceive(object message) => Unhandled(message);

        protected override void PostStop() => stopped.TrySetResult();

        protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Restart);
    }
}
