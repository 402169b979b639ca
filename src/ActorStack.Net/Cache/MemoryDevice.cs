using ActorStack.Core.Buffers;
using ActorStack.Core.Expiration;

namespace ActorStack.Net.Cache;

/// <summary>
/// Entries in memory. One goes when it has not been used for its lifetime, or when it is the least recently used and room is needed.
/// </summary>
internal sealed class MemoryDevice : IDisposable
{
    private const int Generations = 4;
    private const int EntryOverhead = 256;

    private readonly Dictionary<string, LinkedListNode<Entry>> _entries = [];
    private readonly LinkedList<Entry> _byUse = [];
    private readonly ExpirationTracker<Entry> _tracker;
    private readonly long _capacity;
    private long _size;

    public MemoryDevice(long capacity, TimeSpan lifetime, TimeProvider time, Action<Action> runAsOwner)
    {
        _capacity = capacity;
        _tracker = new ExpirationTracker<Entry>(Generations, entry => Remove(entry.Key), lifetime / (Generations - 1), time, runAsOwner);
    }

    public CacheContent? Find(string key)
    {
        if (!_entries.TryGetValue(key, out var node))
        {
            return null;
        }

        _tracker.MarkUsed(node.Value);
        _byUse.Remove(node);
        _byUse.AddLast(node);
        return new CacheContent(node.Value.Metadata, new MemoryStream(node.Value.Body, writable: false));
    }

    public void Put(string key, byte[] metadata, ByteSpool body)
    {
        // One large body must not push everything else out.
        if (body.Length <= _capacity / 4)
        {
            Add(new Entry(key, metadata, body.ToArray()));
        }
    }

    public bool Update(string key, byte[] metadata)
    {
        var old = Remove(key);
        if (old is not null)
        {
            Add(new Entry(key, metadata, old));
        }

        return old is not null;
    }

    /// <summary>Returns the body of the entry, if there was one.</summary>
    public byte[]? Remove(string key)
    {
        if (!_entries.Remove(key, out var node))
        {
            return null;
        }

        _byUse.Remove(node);
        _tracker.Remove(node.Value);
        _size -= node.Value.Size;
        return node.Value.Body;
    }

    public void Dispose() => _tracker.Dispose();

    private void Add(Entry entry)
    {
        _entries.Add(entry.Key, _byUse.AddLast(entry));
        _tracker.Add(entry);
        for (_size += entry.Size; _size > _capacity;)
        {
            Remove(_byUse.First!.Value.Key);
        }
    }

    private sealed record Entry(string Key, byte[] Metadata, byte[] Body) : IExpirable
    {
        public ExpirationState Expiration { get; } = new();

        public long Size => EntryOverhead + (2L * Key.Length) + Metadata.Length + Body.Length;
    }
}
