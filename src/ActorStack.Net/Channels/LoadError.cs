namespace ActorStack.Net.Channels;

/// <summary>The kind of a failed load. The names are stable: stores and exports spell them in lower case with hyphens.</summary>
public enum LoadError
{
    /// <summary>The caller, the group or the end of the stack cancelled it.</summary>
    Cancelled,

    /// <summary>A rule forbids it. <see cref="LoadFailure.Rule"/> names the rule; refused certificates are of this kind too.</summary>
    Refused,

    /// <summary>The method, a header or the URL cannot be sent.</summary>
    InvalidRequest,

    /// <summary>No protocol handler is registered for the scheme.</summary>
    UnknownScheme,

    /// <summary>The host name has no address, or the resolver did not answer.</summary>
    NameNotResolved,

    /// <summary>No address of the host accepted a connection.</summary>
    ConnectFailed,

    /// <summary>Connecting took too long.</summary>
    ConnectTimedOut,

    /// <summary>No proxy could be reached, or the proxy would not carry the request.</summary>
    ProxyFailed,

    /// <summary>The TLS handshake failed.</summary>
    TlsFailed,

    /// <summary>The response did not come, stalled, or took longer than its limit.</summary>
    TimedOut,

    /// <summary>The connection ended before the response did.</summary>
    ConnectionReset,

    /// <summary>The response is not HTTP, or where its body ends is ambiguous.</summary>
    MalformedResponse,

    /// <summary>The content coding of the body is damaged or ends early.</summary>
    DecodingFailed,

    /// <summary>The body is larger than its limit, as sent or once decoded.</summary>
    BodyTooLarge,

    /// <summary>The chain of redirects is longer than its limit.</summary>
    TooManyRedirects,

    /// <summary>The <c>Location</c> of a redirect is not one URL.</summary>
    InvalidRedirect,

    /// <summary>A sink vetoed an internal redirect, so there is no response to deliver in its place.</summary>
    RedirectVetoed,

    /// <summary>Only the cache, or only an archive, was to be used, and it has no usable response.</summary>
    NotCached,

    /// <summary>There is no such file or page.</summary>
    NotFound,

    /// <summary>The server's answer does not allow a download to go on.</summary>
    UnexpectedResponse,

    /// <summary>A local file could not be read or written, as when the disk is full.</summary>
    StorageFailed,

    /// <summary>A listener, callback or protocol handler threw. <see cref="LoadFailure.Cause"/> has the exception.</summary>
    Faulted,
}
