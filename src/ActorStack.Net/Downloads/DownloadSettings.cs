using ActorStack.Core.Configuration;

namespace ActorStack.Net.Downloads;

/// <summary>The settings of <c>net.download</c>.</summary>
internal sealed class DownloadSettings(SettingsSection download)
{
    public long ChunkSize { get; } = download.Size("chunk-size", 1, 1L << 50);

    public TimeSpan Interval { get; } = download.Duration("interval", TimeSpan.Zero, TimeSpan.FromDays(30));

    public int Retries { get; } = download.Integer("retries", 0, 1000);

    public TimeSpan RetryPause { get; } = download.Duration("retry-pause", TimeSpan.Zero, TimeSpan.FromHours(1));
}
