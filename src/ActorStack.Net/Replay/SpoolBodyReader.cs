using ActorStack.Core.Buffers;
using ActorStack.Net.Bodies;
using ActorStack.Net.Channels;

namespace ActorStack.Net.Replay;

/// <summary>A body that lies in a spool, which it disposes.</summary>
internal sealed class SpoolBodyReader(ByteSpool spool) : StreamBodyReader(spool.AsStream())
{
    public override ValueTask CloseAsync(LoadFailure? failure)
    {
        spool.Dispose();
        return base.CloseAsync(failure);
    }
}
