namespace ActorStack.Core.Ownership;

/// <summary>An object as a capture of the graph found it.</summary>
/// <param name="Id">Its address in the graph.</param>
/// <param name="Kind">What such objects are called.</param>
/// <param name="Name">Which one it is.</param>
/// <param name="Count">How many references it has, or null if it is left to the garbage collector.</param>
/// <param name="Exists">False if the garbage collector has taken it.</param>
internal sealed record GraphNode(long Id, string Kind, string Name, int? Count, bool Exists)
{
    public IReadOnlyList<GraphEdge> Edges { get; init; } = [];

    /// <summary>How long it is since its count or its edges changed.</summary>
    public TimeSpan Unchanged { get; init; }

    /// <summary>A holder that ended without releasing it.</summary>
    public string? LeftBy { get; init; }

    public string Description => $"{Kind} {Name}".TrimEnd();
}

internal readonly record struct GraphEdge(long To, string Name);
