namespace ActorStack.Net.Channels;

/// <summary>Where the time of a load went, summed over its redirects. A step that did not happen took zero.</summary>
public sealed class LoadTimings
{
    internal LoadTimings()
    {
    }

    /// <summary>Looking names up.</summary>
    public TimeSpan Resolve { get; internal set; }

    /// <summary>Opening connections, and tunnels through proxies.</summary>
    public TimeSpan Connect { get; internal set; }

    /// <summary>TLS handshakes.</summary>
    public TimeSpan Tls { get; internal set; }

    /// <summary>From sending a request to the head of its response.</summary>
    public TimeSpan Wait { get; internal set; }

    /// <summary>From opening the channel to the end of the body.</summary>
    public TimeSpan Total { get; internal set; }
}
