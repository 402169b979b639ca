using ActorStack.Core;
using ActorStack.Core.Buffers;
using ActorStack.Core.Ownership;
using ActorStack.Core.Sqlite;
using ActorStack.Net.Channels;
using Akka.Actor;
using Akka.Event;

namespace ActorStack.Net.Cache;

/// <summary>Grants access to entries, one writer at a time, and owns the devices that keep them.</summary>
internal sealed class CacheActor : UntypedActor, IDisposable
{
    private readonly Dictionary<string, Claim> _claims = [];
    private readonly CacheSettings _settings;
    private readonly MemoryDevice _memory;
    private DiskDevice? _disk;

    public CacheActor(CacheSettings settings, TimeProvider time)
    {
        var self = Self;
        _settings = settings;
        _memory = new MemoryDevice(settings.MemoryBytes, settings.MemoryLifetime, time, aging => self.Tell(aging, ActorRefs.NoSender));
    }

    private DiskDevice? Disk => _settings.Folder is null ? null : _disk ??= DiskDevice.Open(_settings.Folder, _settings.DiskBytes);

    public void Dispose()
    {
        _memory.Dispose();
        _disk?.Dispose();
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Open open:
                Grant(open);
                break;
            case Validate validate:
                Commit(validate);
                break;
            case Doom doom when doom.By is not { MayWrite: true } || ClaimOf(doom.By) is not null:
                Erase(doom.Key);
                Release(doom.Key);
                break;
            case Close close when ClaimOf(close.Descriptor) is not null:
                Release(close.Descriptor.Key);
                break;
            case Action aging:
                aging();
                break;
        }
    }

    protected override void PostStop() => Dispose();

    // A writer whose entry has been doomed has no claim, and what it does from then on touches nothing.
    private Claim? ClaimOf(CacheDescriptor descriptor) =>
        _claims.GetValueOrDefault(descriptor.Key) is { } claim && claim.Writer == descriptor ? claim : null;

    private void Grant(Open open)
    {
        var claim = _claims.GetValueOrDefault(open.Key);
        if (claim is { IsValid: false } && open.Access != CacheAccess.Write)
        {
            if (open.IsBlocking)
            {
                claim.Waiting.RemoveAll(waiting => waiting.Opened.Task.IsCompleted);
                claim.Waiting.Add(open);
            }
            else
            {
                open.Opened.TrySetResult(new CacheOpening(null, MustWait: true));
            }

            return;
        }

        try
        {
            var descriptor = Describe(open, claim);
            if (!open.Opened.TrySetResult(new CacheOpening(descriptor)))
            {
                descriptor?.Dispose();
            }
        }
        catch (ActorStackException e)
        {
            open.Opened.TrySetException(new LoadException(LoadError.StorageFailed, e.Message));
        }
    }

    private CacheDescriptor? Describe(Open open, Claim? claim)
    {
        if (open.Access == CacheAccess.Write)
        {
            Erase(open.Key);
        }

        var content = _memory.Find(open.Key) ?? OnDisk(disk => disk.Find(open.Key));
        var granted = (open.Access, content, claim) switch
        {
            (CacheAccess.Read, null, _) => CacheAccess.None,
            (CacheAccess.Write, _, _) or (_, null, _) => CacheAccess.Write,
            (CacheAccess.ReadWrite, _, null) => CacheAccess.ReadWrite,
            _ => CacheAccess.Read,
        };
        var descriptor = granted == CacheAccess.None ? null : new CacheDescriptor(Self, open.Key, granted, open.Policy, content);
        if (descriptor is not null)
        {
            Owners.Count(descriptor, "cache descriptor", open.Key);
        }

        if (descriptor is { MayWrite: true })
        {
            _claims[open.Key] = new Claim(descriptor, claim?.Waiting ?? []);
        }

        return descriptor;
    }

    private void Commit(Validate validate)
    {
        var (descriptor, metadata, body) = validate;
        using var written = body;
        if (ClaimOf(descriptor) is not { } claim)
        {
            return;
        }

        if (metadata is not null && body is not null)
        {
            Erase(descriptor.Key);
            if (descriptor.Policy == StoragePolicy.InMemory || (descriptor.Policy == StoragePolicy.Anywhere && _settings.Folder is null))
            {
                _memory.Put(descriptor.Key, metadata, body);
            }
            else
            {
                OnDisk(disk => disk.Put(descriptor.Key, metadata, body, descriptor.Policy));
            }
        }
        else if (metadata is not null && !_memory.Update(descriptor.Key, metadata))
        {
            OnDisk(disk => disk.Update(descriptor.Key, metadata));
        }

        claim.IsValid = true;
        Admit(claim);
    }

    private void Erase(string key)
    {
        _memory.Remove(key);
        try
        {
            OnDisk(disk => disk.Remove(key));
        }
        catch (ActorStackException)
        {
            // A cache that this version cannot open is reported to the next load that wants to read it.
        }
    }

    private void Release(string key)
    {
        if (_claims.Remove(key, out var claim))
        {
            Admit(claim);
        }
    }

    private void Admit(Claim claim)
    {
        var waiting = claim.Waiting.FindAll(open => !open.Opened.Task.IsCompleted);
        claim.Waiting.Clear();
        waiting.ForEach(Grant);
    }

    // A full or failing disk costs the entry, never the load.
    private T? OnDisk<T>(Func<DiskDevice, T> work)
    {
        try
        {
            return Disk is { } disk ? work(disk) : default;
        }
        catch (Exception e) when (e is DatabaseException or IOException or UnauthorizedAccessException)
        {
            Context.GetLogger().Warning("The disk cache failed: {0}", e.Message);
            return default;
        }
    }

    internal sealed record Open(
        string Key, CacheAccess Access, StoragePolicy Policy, bool IsBlocking, TaskCompletionSource<CacheOpening> Opened);

    internal sealed record Validate(CacheDescriptor Descriptor, byte[]? Metadata, ByteSpool? Body);

    internal sealed record Doom(string Key, CacheDescriptor? By);

    internal sealed record Close(CacheDescriptor Descriptor);

    /// <summary>The one open descriptor that may write an entry, and the opens that wait for it.</summary>
    private sealed record Claim(CacheDescriptor Writer, List<Open> Waiting)
    {
        public bool IsValid { get; set; }
    }
}
