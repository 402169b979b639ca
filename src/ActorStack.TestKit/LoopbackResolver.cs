using System.Collections.Concurrent;
using System.Net;
using ActorStack.Net.Names;

namespace ActorStack.TestKit;

/// <summary>Gives <c>localhost</c> and every name under <c>.test</c> the address 127.0.0.1, and any other name none.</summary>
public sealed class LoopbackResolver : IHostResolver
{
    private readonly ConcurrentQueue<string> _asked = new();

    /// <summary>The names that it has been asked for, in order.</summary>
    public IReadOnlyList<string> Asked => [.. _asked];

    /// <inheritdoc/>
    public ValueTask<IReadOnlyList<IPAddress>> ResolveAsync(string host, CancellationToken cancellation)
    {
        _asked.Enqueue(host);
        return new(host == "localhost" || host.EndsWith(".test", StringComparison.Ordinal) ? [IPAddress.Loopback] : []);
    }
}
