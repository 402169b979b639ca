using ActorStack.Rendering.Fonts;
using ActorStack.Rendering.Painting;
using Akka.Actor;

namespace ActorStack.Rendering.Actors;

/// <summary>What a rendering actor owns and lends to each job that it runs.</summary>
internal sealed record RenderTools(FontCache Fonts, Rasterizer Rasterizer);

/// <summary>One stage of one page's work, as a message. It never leaves the process.</summary>
internal abstract class RenderJob : INoSerializationVerificationNeeded
{
    /// <summary>Runs the work and reports its outcome to whoever waits. It throws only if the renderer's state is in doubt.</summary>
    public abstract void Run(RenderTools tools);
}

internal sealed class RenderJob<T>(Func<RenderTools, T> work) : RenderJob
{
    private readonly TaskCompletionSource<T> _outcome = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task<T> Outcome => _outcome.Task;

    public override void Run(RenderTools tools)
    {
        try
        {
            _outcome.SetResult(work(tools));
        }
        catch (Exception error)
        {
            _outcome.SetException(error);
            if (error is not (OperationCanceledException or InsufficientExecutionStackException or InvalidDataException))
            {
                throw;
            }
        }
    }
}
