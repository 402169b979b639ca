using ActorStack.Net.Bodies;
using ActorStack.Net.Http;

namespace ActorStack.Net.Connections;

/// <summary>A response as a connection gives it. Closing the body gives the connection back to its pool.</summary>
internal readonly record struct WireResponse(ResponseHead Head, BodyReader Body, ConnectionInfo Connection);

/// <summary>An open connection. Its pool owns the properties that can be set, and changes them only under its lock.</summary>
internal abstract class Connection : IDisposable
{
    protected Connection(Route route, ConnectionInfo info, ConnectionPool pool) =>
        (Route, Info, Pool, IdleNode) = (route, info, pool, new(this));

    public Route Route { get; }

    public ConnectionInfo Info { get; }

    public ConnectionPool Pool { get; }

    /// <summary>Whether it carries many requests at once.</summary>
    public virtual bool IsMultiplexed => false;

    public LinkedListNode<Connection> IdleNode { get; }

    public long IdleSince { get; set; }

    public int Users { get; set; }

    /// <summary>The pool's generation when the connection was begun. One of an older generation is not used again.</summary>
    public int Generation { get; set; }

    /// <summary>Sends a request and waits for the head of its response. If this throws, the caller gives the connection back.</summary>
    public abstract ValueTask<WireResponse> SendAsync(OutgoingRequest request, CancellationToken cancellation);

    public abstract void Dispose();
}
