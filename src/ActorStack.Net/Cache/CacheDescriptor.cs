using ActorStack.Core.Buffers;
using ActorStack.Core.Ownership;
using Akka.Actor;

namespace ActorStack.Net.Cache;

[Flags]
internal enum CacheAccess
{
    None = 0,
    Read = 1,
    Write = 2,
    ReadWrite = Read | Write,
}

/// <summary>
/// How an open ended: with a descriptor, or without one because there is no entry or its writer has not validated it yet.
/// </summary>
internal readonly record struct CacheOpening(CacheDescriptor? Descriptor, bool MustWait = false);

/// <summary>An entry as it was when it was opened. It stays readable even if the entry is replaced, doomed or evicted.</summary>
internal sealed record CacheContent(byte[] Metadata, Stream Body);

/// <summary>
/// Access to one cache entry. A descriptor that may write has the entry to itself until it marks it valid, dooms it or is disposed. What
/// it writes appears all at once, so nobody ever sees half an entry.
/// </summary>
internal sealed class CacheDescriptor(IActorRef cache, string key, CacheAccess access, StoragePolicy policy, CacheContent? content)
    : IDisposable
{
    private CacheContent? _content = content;

    public string Key => key;

    public CacheAccess Access => access;

    public StoragePolicy Policy => policy;

    public bool MayWrite => access.HasFlag(CacheAccess.Write);

    /// <summary>Null for a new entry.</summary>
    public byte[]? Metadata { get; } = content?.Metadata;

    /// <summary>The stored body, which the caller must dispose.</summary>
    public Stream TakeBody() =>
        Interlocked.Exchange(ref _content, null)?.Body ?? throw new InvalidOperationException("There is no body to take.");

    /// <summary>Lets waiting readers in, after replacing the metadata, or that and the body. The cache disposes the spool.</summary>
    public void MarkValid(byte[]? metadata = null, ByteSpool? body = null)
    {
        if (!MayWrite)
        {
            throw new InvalidOperationException("The descriptor may only read.");
        }

        cache.Tell(new CacheActor.Validate(this, metadata, body), ActorRefs.NoSender);
    }

    /// <summary>Removes the entry. Whoever waits for it gets a new one.</summary>
    public void Doom() => cache.Tell(new CacheActor.Doom(key, this), ActorRefs.NoSender);

    public void Dispose()
    {
        Owners.Release(this);
        Interlocked.Exchange(ref _content, null)?.Body.Dispose();
        if (MayWrite)
        {
            cache.Tell(new CacheActor.Close(this), ActorRefs.NoSender);
        }
    }
}
