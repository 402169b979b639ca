namespace ActorStack.Core.Ownership;

/// <summary>
/// Finds the garbage in a captured graph. An object is alive if references from outside the graph, or the garbage collector, vouch for it,
/// or if something alive holds it. What is left either only keeps itself alive, or was collected before it was released.
/// </summary>
internal sealed class CycleAnalysis
{
    private readonly Dictionary<long, GraphNode> _byId;
    private readonly ILookup<long, (GraphNode From, string Name)> _holders;
    private readonly HashSet<long> _alive = [];

    public CycleAnalysis(IReadOnlyList<GraphNode> nodes)
    {
        (Nodes, _byId) = (nodes, nodes.ToDictionary(node => node.Id));
        _holders = nodes.SelectMany(node => node.Edges, (node, edge) => (node, edge))
            .ToLookup(pair => pair.edge.To, pair => (pair.node, pair.edge.Name));
        var reached = new Stack<GraphNode>(nodes.Where(node => node.Count is null || IsRoot(node)));
        while (reached.TryPop(out var node))
        {
            if (node.Exists && _alive.Add(node.Id))
            {
                foreach (var edge in node.Edges)
                {
                    reached.Push(_byId[edge.To]);
                }
            }
        }
    }

    public IReadOnlyList<GraphNode> Nodes { get; }

    public IEnumerable<GraphNode> Garbage => Nodes.Where(node => !_alive.Contains(node.Id));

    /// <summary>What is alive and has not changed for a time. Its holders are left out: the path to it names them.</summary>
    public IEnumerable<GraphNode> Overdue(TimeSpan after)
    {
        bool IsOverdue(GraphNode node) => _alive.Contains(node.Id) && node.Unchanged >= after;
        return Nodes.Where(node => IsOverdue(node) && !node.Edges.Any(edge => edge.To > node.Id && IsOverdue(_byId[edge.To])));
    }

    public void Replay(ICycleHandler handler)
    {
        foreach (var node in Nodes)
        {
            if (node.Count is { } count)
            {
                handler.NoteCountedObject(node.Id, count, node.Description);
            }
            else
            {
                handler.NoteCollectedObject(node.Id, node.Exists, node.Description);
            }

            foreach (var edge in node.Edges)
            {
                handler.NoteEdge(node.Id, edge.To, edge.Name);
            }
        }

        foreach (var root in Nodes.Where(IsRoot))
        {
            handler.DescribeRoot(root.Id, _holders[root.Id].Count());
        }

        foreach (var garbage in Garbage)
        {
            handler.DescribeGarbage(garbage.Id);
        }
    }

    /// <summary>The chain of holders that ends at an object, from the outermost, or from where the chain closes on itself.</summary>
    public string PathTo(GraphNode node)
    {
        const int MaxSteps = 20;
        var (steps, seen) = (new Stack<string>([node.Description]), new HashSet<long> { node.Id });
        while (steps.Count < MaxSteps &&
            _holders[node.Id].OrderBy(holder => !_alive.Contains(holder.From.Id)).FirstOrDefault() is ({ } from, var edge))
        {
            steps.Push($"{from.Description} --{edge}-->");
            if (!seen.Add((node = from).Id))
            {
                return string.Join(' ', steps);
            }
        }

        return string.Join(' ', steps) + (node.LeftBy is null ? "" : $" (left by {node.LeftBy})");
    }

    private bool IsRoot(GraphNode node) => node.Exists && node.Count > _holders[node.Id].Count();
}
