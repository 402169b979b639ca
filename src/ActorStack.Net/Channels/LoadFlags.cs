namespace ActorStack.Net.Channels;

/// <summary>How a load uses the cache, credentials, connections and its group. Where cache flags conflict, the earlier one wins.</summary>
[Flags]
public enum LoadFlags
{
    /// <summary>An ordinary load.</summary>
    None = 0,

    /// <summary>Reports progress but no status, and does not keep its group active.</summary>
    Background = 1 << 0,

    /// <summary>Does not share an HTTP/2 connection, where a long body could hold up others: it goes over HTTP/1.1.</summary>
    InhibitPipeline = 1 << 1,

    /// <summary>Stores nothing in the cache. What the cache already holds may still be used.</summary>
    InhibitCaching = 1 << 2,

    /// <summary>Stores the response in memory only.</summary>
    InhibitPersistentCaching = 1 << 3,

    /// <summary>Goes to the origin server, past our cache and those on the way, and replaces the stored response.</summary>
    BypassCache = 1 << 4,

    /// <summary>Uses a stored response without any validation, and the network if there is none.</summary>
    FromCache = 1 << 5,

    /// <summary>Fails with <see cref="LoadError.NotCached"/> rather than use the network.</summary>
    OnlyFromCache = 1 << 6,

    /// <summary>Validates a stored response even while it is fresh.</summary>
    ValidateAlways = 1 << 7,

    /// <summary>Uses a stale response as it is, unless it was marked <c>no-cache</c>.</summary>
    ValidateNever = 1 << 8,

    /// <summary>Uses a stale response as it is if this stack has fetched or validated it, unless it was marked <c>no-cache</c>.</summary>
    ValidateOncePerSession = 1 << 9,

    /// <summary>Sends and stores no cookies, and adds no credentials or origin-bound headers.</summary>
    Anonymous = 1 << 10,

    /// <summary>Opens a new connection instead of taking one from the pool.</summary>
    FreshConnection = 1 << 11,

    /// <summary>Resolves names with the system's resolver, whatever the setting <c>net.dns.mode</c> says.</summary>
    TrrDisabled = 1 << 12,

    /// <summary>Resolves names by DNS over HTTPS, and with the system's resolver if that fails.</summary>
    TrrFirst = 1 << 13,

    /// <summary>Resolves names by DNS over HTTPS alone.</summary>
    TrrOnly = TrrDisabled | TrrFirst,

    /// <summary>Loads a document: it becomes the default request of a group that has none.</summary>
    Document = 1 << 16,

    /// <summary>Set by <see cref="Channel.Retarget"/>: the body goes to another listener than the one that opened the channel.</summary>
    RetargetedDocument = 1 << 17,

    /// <summary>Delivers each part of a <c>multipart/x-mixed-replace</c> body with a start and a stop of its own.</summary>
    /// <remarks>The channel is still pending at every stop but the last.</remarks>
    Replace = 1 << 18,

    /// <summary>Begins a new page: it cancels what its group was loading and becomes the default request.</summary>
    InitialDocument = 1 << 19,

    /// <summary>The listener is final, so <see cref="Channel.Retarget"/> is refused.</summary>
    Targeted = 1 << 20,
}
