namespace ActorStack.Net.Channels;

/// <summary>A counted suspension that work can wait behind.</summary>
internal sealed class SuspendGate
{
    private readonly Lock _lock = new();
    private int _count;
    private volatile TaskCompletionSource? _resumed;

    public bool IsSuspended => _resumed is not null;

    public void Suspend()
    {
        lock (_lock)
        {
            if (_count++ == 0)
            {
                _resumed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            }
        }
    }

    public void Resume()
    {
        lock (_lock)
        {
            if (_count == 0)
            {
                throw new InvalidOperationException("Resume was called more often than Suspend.");
            }

            if (--_count == 0)
            {
                var resumed = _resumed!;
                _resumed = null;
                resumed.SetResult();
            }
        }
    }

    public async ValueTask PassAsync(CancellationToken cancellation)
    {
        while (_resumed is { } resumed)
        {
            await resumed.Task.WaitAsync(cancellation);
        }
    }
}
