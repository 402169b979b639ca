using ActorStack.Rendering.Fonts;
using ActorStack.Rendering.Painting;
using Akka.Actor;

namespace ActorStack.Rendering.Actors;

/// <summary>Owns a font cache with its timer and a band of pixels, and runs jobs with them on a thread of its own.</summary>
internal sealed class RenderingActor : UntypedActor
{
    public const string Dispatcher = "actorstack.dispatchers.rendering";

    private readonly RenderTools _tools;
    private long _lastCollection;

    public RenderingActor(TimeProvider clock)
    {
        var self = Self;
        _tools = new RenderTools(new FontCache(clock, work => self.Tell(new AgeFonts(work), ActorRefs.NoSender)), new Rasterizer());
    }

    public static Props Props(TimeProvider clock) => Akka.Actor.Props.Create<RenderingActor>(clock).WithDispatcher(Dispatcher);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case RenderJob job:
                job.Run(_tools);
                FreeFontsUnderPressure();
                break;
            case AgeFonts tick:
                tick.Work();
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    /// <summary>Also runs before a restart. Pages that are under way keep their fonts until they release them.</summary>
    protected override void PostStop()
    {
        _tools.Fonts.Dispose();
        _tools.Rasterizer.Dispose();
    }

    /// <summary>The collector measures the machine's or the container's memory load at each collection.</summary>
    private void FreeFontsUnderPressure()
    {
        var memory = GC.GetGCMemoryInfo();
        if (memory.Index != _lastCollection && memory.MemoryLoadBytes >= memory.HighMemoryLoadThresholdBytes)
        {
            _tools.Fonts.FreeUnused();
        }

        _lastCollection = memory.Index;
    }

    private sealed record AgeFonts(Action Work) : INoSerializationVerificationNeeded;
}
