namespace ActorStack.Net.Channels;

/// <summary>A step of the transport. A load on a pooled connection starts at <see cref="RequestSent"/>.</summary>
public enum LoadStatus
{
    /// <summary>The host name is being looked up.</summary>
    Resolving,

    /// <summary>A connection is being opened.</summary>
    Connecting,

    /// <summary>The TLS handshake has begun.</summary>
    Securing,

    /// <summary>The request has been written. It comes again if a stale connection made a second try necessary.</summary>
    RequestSent,

    /// <summary>The head of the response has arrived.</summary>
    Receiving,
}
