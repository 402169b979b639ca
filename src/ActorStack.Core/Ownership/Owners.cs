namespace ActorStack.Core.Ownership;

/// <summary>
/// Where objects report their counts and their edges. While tracking is off, which it is unless <c>leaks.track</c> is set, each call is one
/// test of a static field. Calls about an object that the graph does not know do nothing, so tracking can begin at any time.
/// </summary>
internal static class Owners
{
    private static OwnershipGraph? _graph;

    /// <summary>The graph of this process, or null while tracking is off.</summary>
    public static OwnershipGraph? Graph => _graph;

    public static void StartTracking() => Interlocked.CompareExchange(ref _graph, new OwnershipGraph(TimeProvider.System), null);

    /// <summary>Puts another graph in place, or none, and returns the one before.</summary>
    public static OwnershipGraph? Exchange(OwnershipGraph? graph) => Interlocked.Exchange(ref _graph, graph);

    /// <summary>Counts one reference to an object that has to be released.</summary>
    /// <param name="item">The object.</param>
    /// <param name="kind">What such objects are called.</param>
    /// <param name="name">Turned into text only while tracking. Null names the object after the type that made it.</param>
    public static void Count(object item, string kind, object? name = null) => _graph?.Add(item, kind, name, isCounted: true);

    /// <summary>Notes an object that nobody releases, and that lives for as long as the garbage collector finds it reachable.</summary>
    public static void Note(object item, string kind, object? name = null) => _graph?.Add(item, kind, name, isCounted: false);

    /// <summary>Takes one reference away. With the last, the object leaves the graph.</summary>
    public static void Release(object item) => _graph?.Release(item);

    /// <summary>An edge that accounts for a reference that is counted already: <paramref name="holder"/> has to release the item.</summary>
    public static void Own(object holder, object? item, string edge) => _graph?.Link(holder, item, edge, addsReference: false);

    /// <summary>An edge that is a reference of its own, until <see cref="Drop"/> or the end of the holder.</summary>
    public static void Hold(object holder, object item, string edge) => _graph?.Link(holder, item, edge, addsReference: true);

    /// <summary>Removes an edge, and the reference that it added if it did.</summary>
    public static void Drop(object holder, object item) => _graph?.Unlink(holder, item);
}
