using ActorStack.Core.Configuration;

namespace ActorStack.Net.Channels;

/// <summary>
/// The limits of one load. Start from <see cref="NetworkStack.Limits"/> and change it with <c>with</c>. The time that a channel spends
/// suspended, or waiting for its listener or its callbacks, does not count. A time may be <see cref="Timeout.InfiniteTimeSpan"/>.
/// </summary>
public sealed record LoadLimits
{
    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(30);

    internal LoadLimits(SettingsSection net)
    {
        var (least, most) = (TimeSpan.FromMilliseconds(10), LongestTimer);
        ConnectTimeout = net.Duration("connect-timeout", least, most);
        ResponseTimeout = net.Duration("response-timeout", least, most);
        StallTimeout = net.Duration("stall-timeout", least, most);
        StallBytes = (int)net.Size("stall-bytes", 1, 1 << 30);
        TotalTimeout = net.Duration("total-timeout", least, most);
        MaxBodyBytes = net.Size("max-body-size", 1, 1L << 50);
        MaxDecodedBytes = net.Size("max-decoded-size", 1, 1L << 50);
        MaxRedirects = net.Integer("max-redirects", 0, 100);
        ConnectionsPerHost = net.Integer("connections-per-host", 1, 10_000);
    }

    /// <summary>How long each of the name look-up, the connection and the TLS handshake may take.</summary>
    public TimeSpan ConnectTimeout { get; init => field = Time(value) < LongestTimer ? value : LongestTimer; }

    /// <summary>How long the server may take to send the head of its response.</summary>
    public TimeSpan ResponseTimeout { get; init => field = Time(value); }

    /// <summary>How long a body may take to bring its next <see cref="StallBytes"/>.</summary>
    public TimeSpan StallTimeout { get; init => field = Time(value); }

    /// <summary>How much of a body must come in each <see cref="StallTimeout"/>. 1 allows any drip.</summary>
    public int StallBytes { get; init; }

    /// <summary>How long the load may take, with its redirects and its body.</summary>
    public TimeSpan TotalTimeout { get; init => field = Time(value); }

    /// <summary>The most of a body that is read, before its content codings are removed.</summary>
    public long MaxBodyBytes { get; init; }

    /// <summary>The most that a compressed body may expand to.</summary>
    public long MaxDecodedBytes { get; init; }

    /// <summary>How many redirects are followed.</summary>
    public int MaxRedirects { get; init; }

    /// <summary>The load waits while this many HTTP/1.1 connections to its host and port are busy.</summary>
    public int ConnectionsPerHost
    {
        get;
        init => field = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(value), "A load needs a connection.");
    }

    internal LoadLimits UpTo(long bytes) => this with { MaxBodyBytes = bytes, MaxDecodedBytes = bytes };

    private static TimeSpan Time(TimeSpan value) =>
        value == Timeout.InfiniteTimeSpan ? TimeSpan.MaxValue
        : value > TimeSpan.Zero ? value
        : throw new ArgumentOutOfRangeException(nameof(value), "A time-out must be positive or infinite.");
}
