using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace ActorStack.Core.Ownership;

/// <summary>Who holds what. It refers to the objects weakly, so that tracking changes nobody's lifetime. Any thread may call it.</summary>
internal sealed class OwnershipGraph(TimeProvider time)
{
    /// <summary>Objects beyond this many are not tracked.</summary>
    public const int MaxNodes = 1_000_000;

    private const int MaxNameLength = 200;

    private readonly Lock _lock = new();
    private readonly ConditionalWeakTable<object, Node> _byItem = [];
    private readonly HashSet<Node> _nodes = [];
    private long _lastId;
    private int _sweepAt = 1024;

    public void Add(object item, string kind, object? name, bool isCounted)
    {
        var text = _byItem.TryGetValue(item, out _) ? "" : name?.ToString() ?? MakerOf(item);
        lock (_lock)
        {
            if (Find(item) is { } known)
            {
                (known.Count, known.ChangedAt) = (known.Count + 1, time.GetTimestamp());
            }
            else if (_nodes.Count < MaxNodes)
            {
                var node = new Node(++_lastId, item, kind, text[..Math.Min(text.Length, MaxNameLength)]) { Count = isCounted ? 1 : null };
                node.ChangedAt = time.GetTimestamp();
                _byItem.Add(item, node);
                _nodes.Add(node);
            }

            if (_nodes.Count >= _sweepAt)
            {
                Sweep();
            }
        }
    }

    public void Release(object item)
    {
        lock (_lock)
        {
            Release(Find(item));
        }
    }

    public void Link(object holder, object? item, string name, bool addsReference)
    {
        lock (_lock)
        {
            if (item is not null && Find(holder) is { } from && Find(item) is { } to && from.Edges.TryAdd(to, (name, addsReference)))
            {
                to.Holders.Add(from);
                to.Count += addsReference ? 1 : 0;
                from.ChangedAt = time.GetTimestamp();
            }
        }
    }

    public void Unlink(object holder, object item)
    {
        lock (_lock)
        {
            if (Find(holder) is { } from && Find(item) is { } to && from.Edges.Remove(to, out var edge))
            {
                to.Holders.Remove(from);
                from.ChangedAt = time.GetTimestamp();
                Release(edge.AddsReference ? to : null);
            }
        }
    }

    /// <summary>Runs a full garbage collection, to learn which objects still exist, and copies the graph as it is at one moment.</summary>
    public IReadOnlyList<GraphNode> Capture()
    {
        GC.Collect();
        GC.WaitForPendingFinalizers();
        lock (_lock)
        {
            Sweep();
            return
            [
                .. _nodes.OrderBy(node => node.Id)
                    .Select(node => new GraphNode(node.Id, node.Kind, node.Name, node.Count, node.Item.IsAlive)
                {
                    Edges = [.. node.Edges.Select(edge => new GraphEdge(edge.Key.Id, edge.Value.Name)).OrderBy(edge => edge.To)],
                    Unchanged = time.GetElapsedTime(node.ChangedAt),
                    LeftBy = node.LeftBy,
                }),
            ];
        }
    }

    private static string MakerOf(object item)
    {
        var maker = new StackTrace().GetFrames().Select(frame => frame.GetMethod()?.DeclaringType)
            .FirstOrDefault(type => type is not null && type != item.GetType() && type.Namespace != typeof(OwnershipGraph).Namespace);

        // The compiler's state machines and closures are nested in the type that was written.
        while (maker?.DeclaringType is { } outer)
        {
            maker = outer;
        }

        return $"made by {maker?.Name}";
    }

    private Node? Find(object item) => _byItem.TryGetValue(item, out var node) ? node : null;

    private void Release(Node? first)
    {
        var released = new Stack<Node?>([first]);
        while (released.TryPop(out var node))
        {
            if (node is not { Count: > 0 })
            {
                continue;
            }

            node.ChangedAt = time.GetTimestamp();
            if (--node.Count == 0)
            {
                Remove(node);
                foreach (var (held, _) in node.Edges.Where(edge => edge.Value.AddsReference))
                {
                    released.Push(held);
                }
            }
        }
    }

    private void Remove(Node node)
    {
        _nodes.Remove(node);
        if (node.Item.Target is { } item)
        {
            _byItem.Remove(item);
        }

        foreach (var holder in node.Holders)
        {
            holder.Edges.Remove(node);
        }

        foreach (var held in node.Edges.Keys)
        {
            held.Holders.Remove(node);
            held.LeftBy = $"{node.Kind} {node.Name}";
        }
    }

    // An uncounted object that has been collected has ended as it should, unless it still holds something that is counted.
    private void Sweep()
    {
        foreach (var node in _nodes.Where(
            node => node.Count is null && !node.Item.IsAlive && node.Edges.Keys.All(held => held.Count is null)).ToList())
        {
            Remove(node);
        }

        _sweepAt = Math.Max(1024, _nodes.Count * 2);
    }

    private sealed class Node(long id, object item, string kind, string name)
    {
        public long Id => id;

        public WeakReference Item { get; } = new(item);

        public string Kind => kind;

        public string Name => name;

        public int? Count { get; set; }

        public long ChangedAt { get; set; }

        public string? LeftBy { get; set; }

        public Dictionary<Node, (string Name, bool AddsReference)> Edges { get; } = [];

        public HashSet<Node> Holders { get; } = [];
    }
}
