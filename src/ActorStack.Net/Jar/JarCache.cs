using ActorStack.Archives.Zip;

namespace ActorStack.Net.Jar;

/// <summary>An archive that is open, with the archives around it.</summary>
/// <param name="Readers">From the outermost inwards.</param>
/// <param name="MovedOrigin">Whether a redirect to another origin led to it.</param>
internal sealed record OpenJar(List<ZipReader> Readers, bool MovedOrigin) : IDisposable
{
    public void Dispose() => Readers.ForEach(reader => reader.Dispose());
}

/// <summary>Keeps the last few archives open, so that a page and its images, or a whole crawl, cost one download.</summary>
internal sealed class JarCache(TimeProvider time)
{
    private const int Capacity = 8;

    private static readonly TimeSpan IdleTime = TimeSpan.FromMinutes(1);

    private readonly Lock _lock = new();

    // The one used last comes last.
    private readonly List<Slot> _slots = [];

    /// <summary>
    /// Runs <paramref name="use"/> on the archive, which stays open meanwhile. If opening fails, the next caller tries again.
    /// </summary>
    public async Task<T> UseAsync<T>(
        string key, bool refresh, Func<Task<OpenJar>> open, Func<OpenJar, T> use, CancellationToken cancellation)
    {
        var slot = Enter(key, refresh);
        try
        {
            await slot.Opening.WaitAsync(cancellation);
            try
            {
                slot.Jar ??= await open();
            }
            finally
            {
                slot.Opening.Release();
            }

            return use(slot.Jar);
        }
        finally
        {
            Leave(slot);
        }
    }

    private Slot Enter(string key, bool refresh)
    {
        lock (_lock)
        {
            var slot = _slots.Find(slot => slot.Key == key);
            if (slot is null || refresh)
            {
                slot?.Key = null;
                slot = new Slot { Key = key };
            }

            slot.Users++;
            slot.IdleTimer?.Dispose();
            _slots.Remove(slot);
            _slots.Add(slot);
            _slots.Take(_slots.Count - Capacity).ToList().ForEach(CloseIfIdle);
            return slot;
        }
    }

    private void Leave(Slot slot)
    {
        lock (_lock)
        {
            slot.IdleTimer = --slot.Users > 0 ? null : time.CreateTimer(_ => CloseIfIdle(slot), null, IdleTime, Timeout.InfiniteTimeSpan);
        }
    }

    private void CloseIfIdle(Slot slot)
    {
        lock (_lock)
        {
            if (slot.Users == 0 && _slots.Remove(slot))
            {
                slot.Dispose();
            }
        }
    }

    private sealed class Slot : IDisposable
    {
        public string? Key { get; set; }

        public SemaphoreSlim Opening { get; } = new(1);

        public OpenJar? Jar { get; set; }

        public int Users { get; set; }

        public ITimer? IdleTimer { get; set; }

        public void Dispose()
        {
            IdleTimer?.Dispose();
            Jar?.Dispose();
            Opening.Dispose();
        }
    }
}
