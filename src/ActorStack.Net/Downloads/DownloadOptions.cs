using ActorStack.Net.Channels;

namespace ActorStack.Net.Downloads;

/// <summary>How a download is paced, and who hears of it.</summary>
public sealed record DownloadOptions
{
    /// <summary>How many bytes each request asks for. Zero or less means the setting <c>net.download.chunk-size</c>.</summary>
    public long ChunkSize { get; init; }

    /// <summary>
    /// The pause between two chunks. Zero, the default, fetches all that is missing in one request; a negative time means the setting
    /// <c>net.download.interval</c>.
    /// </summary>
    public TimeSpan Interval { get; init; }

    /// <summary>Gets a start once the final URL and the sizes are known or the download has failed, and then one stop.</summary>
    public ILoadObserver? Observer { get; init; }

    /// <summary>Called each time that bytes have been written.</summary>
    public Action<IncrementalDownload>? OnProgress { get; init; }
}
