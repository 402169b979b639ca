using System.Net;

namespace ActorStack.Net.Names;

/// <summary>Remembers another resolver's answers for a while, and asks it once for all who want the same name.</summary>
internal sealed class CachingResolver(IHostResolver source, TimeSpan lifetime, TimeProvider time) : IHostResolver
{
    private const int GenerationSize = 8192;

    private readonly Lock _lock = new();
    private Dictionary<string, Entry> _recent = [];
    private Dictionary<string, Entry> _older = [];

    public async ValueTask<IReadOnlyList<IPAddress>> ResolveAsync(string host, CancellationToken cancellation)
    {
        Entry? entry;
        lock (_lock)
        {
            entry = _recent.GetValueOrDefault(host) ?? _older.GetValueOrDefault(host);
            if (entry is null || !IsUsable(entry))
            {
                if (_recent.Count >= GenerationSize)
                {
                    (_older, _recent) = (_recent, []);
                }

                // The look-up is shared, so no one caller may cancel it.
                _recent[host] = entry = new Entry(
                    Task.Run(() => source.ResolveAsync(host, default).AsTask(), default), time.GetTimestamp());
            }
        }

        return await entry.Answer.WaitAsync(cancellation);
    }

    // A failure is not remembered: whoever asks again has decided that it is time to.
    private bool IsUsable(Entry entry) =>
        !entry.Answer.IsCompleted ||
            (entry.Answer is { IsCompletedSuccessfully: true, Result.Count: > 0 } && time.GetElapsedTime(entry.AskedAt) < lifetime);

    private sealed record Entry(Task<IReadOnlyList<IPAddress>> Answer, long AskedAt);
}
