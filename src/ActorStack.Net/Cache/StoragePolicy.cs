namespace ActorStack.Net.Cache;

/// <summary>Where the cache may keep a response. Without a profile folder there is no disk, and what needs one is not kept.</summary>
public enum StoragePolicy
{
    /// <summary>On disk if there is a profile, and otherwise in memory.</summary>
    Anywhere,

    /// <summary>In memory only.</summary>
    InMemory,

    /// <summary>On disk only.</summary>
    OnDisk,

    /// <summary>On disk, with the body in a file of its own however small it is.</summary>
    OnDiskAsFile,

    /// <summary>On disk, synced, outside the size limit and never evicted.</summary>
    Offline,
}
