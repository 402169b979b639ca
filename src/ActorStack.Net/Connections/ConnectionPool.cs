namespace ActorStack.Net.Connections;

/// <summary>
/// Keeps connections for reuse and bounds how many are busy on each route. A load takes a turn on its route, with a connection if one is
/// free, and ends the turn exactly once. Idle connections hold no buffer, are bounded in number, and expire.
/// </summary>
internal sealed class ConnectionPool : IDisposable
{
    private const int StreamsPerConnection = 100;

    private readonly Lock _lock = new();
    private readonly Dictionary<Route, RouteState> _routes = [];
    private readonly LinkedList<Connection> _idle = [];
    private readonly int _maxIdle;
    private readonly TimeSpan _idleTimeout;
    private readonly TimeProvider _time;
    private ITimer? _sweeper;
    private bool _disposed;

    public ConnectionPool(int maxIdle, TimeSpan idleTimeout, TimeProvider time) =>
        (_maxIdle, _idleTimeout, _time) = (maxIdle, idleTimeout, time);

    public int Generation { get; private set; }

    /// <summary>Waits until fewer than <paramref name="limit"/> loads have a turn on the route.</summary>
    public async ValueTask TakeTurnAsync(Route route, int limit, CancellationToken cancellation)
    {
        var waiter = default(LinkedListNode<Waiter>);
        lock (_lock)
        {
            var state = _routes.TryGetValue(route, out var known) ? known : _routes[route] = new RouteState();
            if (state.HasRoom(limit))
            {
                state.Turns++;
                return;
            }

            waiter = state.Waiters.AddLast(new Waiter(limit));
        }

        await using var onCancel = cancellation.UnsafeRegister(_ => GiveUp(waiter, cancellation), null);
        await waiter.Value.Task;
    }

    /// <summary>During a turn: a connection that can be used, or null.</summary>
    public Connection? TakeConnection(Route route)
    {
        lock (_lock)
        {
            var state = _routes[route];
            var connection = state.Shared ?? state.Free.LastOrDefault();
            if (connection is not null && connection.Users++ == 0)
            {
                _idle.Remove(connection.IdleNode);
                state.Free.Remove(connection);
            }

            return connection;
        }
    }

    /// <summary>During a turn: adds a connection that the load has opened and is about to use.</summary>
    public void Add(Connection connection, int generation)
    {
        lock (_lock)
        {
            var state = _routes[connection.Route];
            (connection.Users, connection.Generation) = (1, generation);
            if (connection.IsMultiplexed && state.Shared is null && generation == Generation)
            {
                state.Shared = connection;
                state.Wake();
            }
        }
    }

    /// <summary>Ends a turn that has no connection.</summary>
    public void EndTurn(Route route)
    {
        lock (_lock)
        {
            var state = _routes[route];
            state.Turns--;
            state.Wake();
            ForgetIfUnused(route, state);
        }
    }

    /// <summary>Ends a turn, and keeps its connection if that is fit for another request.</summary>
    public void EndTurn(Connection connection, bool isReusable)
    {
        Connection? surplus = null;
        lock (_lock)
        {
            var state = _routes[connection.Route];
            isReusable &= !_disposed && connection.Generation == Generation && (!connection.IsMultiplexed || state.Shared == connection);
            state.Shared = !isReusable && state.Shared == connection ? null : state.Shared;
            if (--connection.Users == 0)
            {
                surplus = isReusable ? Park(connection, state) : connection;
            }

            EndTurn(connection.Route);
        }

        surplus?.Dispose();
    }

    /// <summary>Closes the idle connections now, and the busy ones when their responses end.</summary>
    public void CloseAll()
    {
        lock (_lock)
        {
            Generation++;
            CloseIdle(TimeSpan.Zero);
            foreach (var state in _routes.Values)
            {
                state.Shared = null;
            }
        }
    }

    public void Dispose()
    {
        lock (_lock)
        {
            _disposed = true;
            _sweeper?.Dispose();
            CloseAll();
        }
    }

    private void GiveUp(LinkedListNode<Waiter> waiter, CancellationToken cancellation)
    {
        lock (_lock)
        {
            waiter.List?.Remove(waiter);
            waiter.Value.TrySetCanceled(cancellation);
        }
    }

    /// <summary>Makes a connection idle, and returns the one that it pushes out, if any.</summary>
    private Connection? Park(Connection connection, RouteState state)
    {
        connection.IdleSince = _time.GetTimestamp();
        _idle.AddLast(connection.IdleNode);
        state.Free.Add(connection);
        _sweeper ??= _time.CreateTimer(_ => CloseIdle(_idleTimeout), null, _idleTimeout / 4, _idleTimeout / 4);
        return _idle.Count > _maxIdle ? RemoveOldest() : null;
    }

    private void CloseIdle(TimeSpan idleFor)
    {
        lock (_lock)
        {
            while (_idle.First is { } oldest && _time.GetElapsedTime(oldest.Value.IdleSince) >= idleFor)
            {
                RemoveOldest().Dispose();
            }
        }
    }

    private Connection RemoveOldest()
    {
        var connection = _idle.First!.Value;
        var state = _routes[connection.Route];
        _idle.RemoveFirst();
        state.Free.Remove(connection);
        state.Shared = state.Shared == connection ? null : state.Shared;
        ForgetIfUnused(connection.Route, state);
        return connection;
    }

    private void ForgetIfUnused(Route route, RouteState state)
    {
        if (state is { Turns: 0, Free.Count: 0 })
        {
            _routes.Remove(route);
        }
    }

    private sealed class Waiter(int limit) : TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public int Limit => limit;
    }

    private sealed class RouteState
    {
        public int Turns { get; set; }

        public List<Connection> Free { get; } = [];

        public LinkedList<Waiter> Waiters { get; } = [];

        /// <summary>The HTTP/2 connection that all loads of the route use.</summary>
        public Connection? Shared { get; set; }

        public bool HasRoom(int limit) => Turns < (Shared is null ? limit : Math.Max(limit, StreamsPerConnection));

        public void Wake()
        {
            while (Waiters.First?.Value is { } next && HasRoom(next.Limit))
            {
                Waiters.RemoveFirst();
                Turns++;
                next.SetResult();
            }
        }
    }
}
