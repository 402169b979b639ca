namespace ActorStack.Core.Ownership;

/// <summary>
/// Receives an analysis. First each object is noted, followed by the edges that start at it. Then come the roots, and then the garbage. An
/// object that is neither is alive, and its edges account for all its references.
/// </summary>
internal interface ICycleHandler
{
    void NoteCountedObject(long address, int count, string description);

    /// <param name="address">The object.</param>
    /// <param name="isMarked">Whether the garbage collector found it reachable.</param>
    /// <param name="description">What it is.</param>
    void NoteCollectedObject(long address, bool isMarked, string description);

    void NoteEdge(long from, long to, string name);

    /// <summary>
    /// A counted object that is alive because it has more references than the <paramref name="knownEdges"/> that lead to it.
    /// </summary>
    void DescribeRoot(long address, int knownEdges);

    void DescribeGarbage(long address);
}
