using System.Collections.Concurrent;
using ActorStack.Net.Channels;

namespace ActorStack.TestKit.Probes;

/// <summary>A redirect sink that keeps what it is asked.</summary>
/// <param name="verify">Gives its answer: true to follow. It may throw, or never complete, to play a faulty sink.</param>
public sealed class RedirectProbe(Func<Redirect, Task<bool>> verify) : IRedirectSink
{
    private readonly ConcurrentQueue<Redirect> _asked = new();

    /// <summary>Makes a probe that always gives the same answer.</summary>
    public RedirectProbe(bool follows)
        : this(_ => Task.FromResult(follows))
    {
    }

    /// <summary>The redirects so far, in order.</summary>
    public IReadOnlyList<Redirect> Asked => [.. _asked];

    ValueTask<bool> IRedirectSink.VerifyAsync(Redirect redirect, CancellationToken cancellation)
    {
        _asked.Enqueue(redirect);
        return new(verify(redirect));
    }
}
