using ActorStack.Core;
using Akka.Actor;

namespace ActorStack.Net.Cache;

/// <summary>Entries of metadata and a body under a key, which know nothing of HTTP. Its actor starts with the first open.</summary>
internal sealed class CacheService(CacheSettings settings, Func<ActorSystem> system, TimeProvider time) : IAsyncDisposable
{
    private readonly Lazy<IActorRef> _actor = new(() =>
    {
        var props = Props.Create<CacheActor>(settings, time);
        return system().ActorOf(settings.Folder is null ? props : props.WithDispatcher(Dispatchers.Disk));
    });

    public CacheSettings Settings => settings;

    /// <summary>False while it is certain to be empty, so that a reader need not start it.</summary>
    public bool MayHaveEntries => _actor.IsValueCreated || (settings.Folder is not null && Directory.Exists(settings.Folder));

    public bool Supports(StoragePolicy policy) => settings.Folder is not null || policy is StoragePolicy.Anywhere or StoragePolicy.InMemory;

    /// <param name="key">The entry.</param>
    /// <param name="access">What is wanted. The descriptor says what was granted.</param>
    /// <param name="policy">Where what the descriptor writes is kept. An entry is found wherever it is.</param>
    /// <param name="blocking">Whether to wait for a writer to validate the entry, rather than be told that one has it.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public async Task<CacheOpening> OpenAsync(
        string key, CacheAccess access, StoragePolicy policy = default, bool blocking = true, CancellationToken cancellation = default)
    {
        var opened = new TaskCompletionSource<CacheOpening>(TaskCreationOptions.RunContinuationsAsynchronously);
        await using var onCancel = cancellation.Register(() => opened.TrySetCanceled(cancellation));
        _actor.Value.Tell(new CacheActor.Open(key, access, policy, blocking, opened), ActorRefs.NoSender);
        return await opened.Task;
    }

    public void Doom(string key)
    {
        if (MayHaveEntries)
        {
            _actor.Value.Tell(new CacheActor.Doom(key, null), ActorRefs.NoSender);
        }
    }

    /// <summary>Waits until what has been written is stored.</summary>
    public async ValueTask DisposeAsync()
    {
        if (_actor.IsValueCreated && !system().WhenTerminated.IsCompleted)
        {
            await ((Task)_actor.Value.GracefulStop(TimeSpan.FromMinutes(1))).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
