namespace ActorStack.Core.Expiration;

/// <summary>
/// Tells its owner about objects that have not been used for a while, at constant cost per use. With K generations and a period P,
/// an object is reported between (K - 1) × P and about K × P after its last use. It is not thread-safe: it belongs to one actor or lock.
/// </summary>
internal sealed class ExpirationTracker<T> : IDisposable
    where T : class, IExpirable
{
    public const int MaxGenerations = 15;

    private readonly List<T>[] _generations;
    private readonly Action<T> _expired;
    private readonly TimeSpan _period;
    private readonly ITimer? _timer;
    private int _newest;
    private bool _isAging;
    private bool _isTimerSet;

    /// <summary>Creates a tracker that ages only when <see cref="AgeOneGeneration"/> is called.</summary>
    /// <param name="generations">From 2 to 15. More of them narrow the window in which an object is reported.</param>
    /// <param name="expired">Should remove the object or mark it used. One that it leaves alone counts as used.</param>
    public ExpirationTracker(int generations, Action<T> expired)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(generations, 2);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(generations, MaxGenerations);
        _generations = [.. Enumerable.Range(0, generations).Select(_ => new List<T>())];
        _expired = expired;
    }

    /// <summary>Creates a tracker with a timer, which runs only while something is tracked.</summary>
    /// <param name="generations">From 2 to 15.</param>
    /// <param name="expired">Should remove the object or mark it used.</param>
    /// <param name="period">The least time between two agings. Zero means no timer.</param>
    /// <param name="clock">The source of the timer.</param>
    /// <param name="runAsOwner">Runs the timer's work where the tracker may be touched: in the owner's mailbox or under its lock.</param>
    public ExpirationTracker(int generations, Action<T> expired, TimeSpan period, TimeProvider clock, Action<Action> runAsOwner)
        : this(generations, expired)
    {
        _period = period;
        if (period > TimeSpan.Zero)
        {
            _timer = clock.CreateTimer(_ => runAsOwner(OnTimer), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        }
    }

    public int Count { get; private set; }

    /// <summary>The tracked objects, in no particular order.</summary>
    public IEnumerable<T> Items => _generations.SelectMany(generation => generation);

    /// <summary>Starts to track an object, as if it had just been used.</summary>
    public void Add(T item)
    {
        if (item.Expiration.IsTracked)
        {
            throw new InvalidOperationException("The object is tracked already.");
        }

        item.Expiration.Generation = _newest;
        item.Expiration.Index = _generations[_newest].Count;
        _generations[_newest].Add(item);
        Count++;
        SetTimer();
    }

    public void Remove(T item)
    {
        var state = item.Expiration;
        if (!state.IsTracked)
        {
            throw new InvalidOperationException("The object is not tracked.");
        }

        var generation = _generations[state.Generation];
        var last = generation[^1];
        generation[state.Index] = last;
        last.Expiration.Index = state.Index;
        generation.RemoveAt(generation.Count - 1);
        state.Generation = ExpirationState.NotTracked;
        Count--;
    }

    public void MarkUsed(T item)
    {
        if (item.Expiration.Generation != _newest)
        {
            Remove(item);
            Add(item);
        }
    }

    /// <summary>Reports the oldest generation and makes it the newest. A call from inside the callback does nothing.</summary>
    public void AgeOneGeneration()
    {
        if (_isAging)
        {
            return;
        }

        _isAging = true;
        try
        {
            var oldest = (_newest + 1) % _generations.Length;
            var items = _generations[oldest];

            // The callback may remove any object, and a removal moves the last one down, so walk from the end.
            for (var i = items.Count - 1; i >= 0; i = Math.Min(i, items.Count) - 1)
            {
                _expired(items[i]);
            }

            _newest = oldest;
        }
        finally
        {
            _isAging = false;
        }
    }

    /// <summary>Reports every object; the answer to memory pressure.</summary>
    public void AgeAllGenerations()
    {
        for (var i = 0; i < _generations.Length; i++)
        {
            AgeOneGeneration();
        }
    }

    public void Dispose() => _timer?.Dispose();

    private void OnTimer()
    {
        AgeOneGeneration();
        _isTimerSet = false;
        SetTimer();
    }

    // One shot at a time, so that a late tick never brings the next one closer than a period.
    private void SetTimer()
    {
        if (!_isTimerSet && Count > 0 && _timer is not null)
        {
            _isTimerSet = _timer.Change(_period, Timeout.InfiniteTimeSpan);
        }
    }
}
