namespace ActorStack.Rendering;

/// <summary>
/// Keeps what was used lately, up to a total cost. It has two halves: when the newer is full the older is dropped, and a hit in the older
/// moves to the newer. Safe to share between threads.
/// </summary>
internal sealed class BoundedCache<TKey, TValue>(long capacity)
    where TKey : notnull
    where TValue : class
{
    private readonly Lock _lock = new();
    private Dictionary<TKey, (TValue Value, long Cost)> _newer = [], _older = [];
    private long _newerCost;

    public TValue? Find(TKey key)
    {
        lock (_lock)
        {
            if (!_newer.TryGetValue(key, out var entry) && _older.Remove(key, out entry))
            {
                Add(key, entry.Value, entry.Cost);
            }

            return entry.Value;
        }
    }

    public TValue Add(TKey key, TValue value, long cost)
    {
        lock (_lock)
        {
            if (cost <= capacity / 2)
            {
                if (_newerCost + cost > capacity / 2)
                {
                    (_older, _newer, _newerCost) = (_newer, [], 0);
                }

                _newer[key] = (value, cost);
                _newerCost += cost;
            }

            return value;
        }
    }
}
