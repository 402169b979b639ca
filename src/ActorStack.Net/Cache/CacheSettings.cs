using ActorStack.Core.Configuration;

namespace ActorStack.Net.Cache;

/// <summary>The settings of <c>net.cache</c>.</summary>
internal sealed class CacheSettings(SettingsSection cache, string? profile)
{
    public bool IsEnabled { get; } = cache.Switch("enabled");

    public string? Folder { get; } = profile is null ? null : Path.Combine(profile, "cache");

    public long MemoryBytes { get; } = cache.Size("memory-size", 0, 1L << 40);

    public TimeSpan MemoryLifetime { get; } = cache.Duration("memory-lifetime", TimeSpan.FromSeconds(1), TimeSpan.FromDays(30));

    public long DiskBytes { get; } = cache.Size("disk-size", 0, 1L << 50);

    public long MaxEntryBytes { get; } = cache.Size("max-entry-size", 0, 1 << 30);

    public TimeSpan WaitTimeout { get; } = cache.Duration("wait-timeout", TimeSpan.FromMilliseconds(1), TimeSpan.FromHours(1));
}
