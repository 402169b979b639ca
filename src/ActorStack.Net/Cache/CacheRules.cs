using ActorStack.Net.Channels;

namespace ActorStack.Net.Cache;

/// <summary>What a load does with a stored response.</summary>
internal enum CacheUse
{
    Fresh,

    /// <summary>It is stale, and the flags or the request say that it will do.</summary>
    Stale,

    /// <summary>It is stale, and its server allows its use while a new one is fetched (RFC 5861).</summary>
    StaleWhileRevalidating,

    Validate,
}

/// <summary>Whether a stored response may be used: the load flags in their order of precedence, and then RFC 9111, section 4.</summary>
internal static class CacheRules
{
    public static CacheUse Decide(StoredResponse stored, LoadFlags flags, CacheControl request, Guid session, DateTimeOffset now)
    {
        var (control, age) = (stored.Control, stored.AgeAt(now));
        var staleness = age - stored.Lifetime;
        var isFresh = staleness + (request.Seconds("min-fresh") ?? TimeSpan.Zero) < TimeSpan.Zero;
        if (flags.HasFlag(LoadFlags.FromCache))
        {
            return isFresh ? CacheUse.Fresh : CacheUse.Stale;
        }

        if (flags.HasFlag(LoadFlags.ValidateAlways) || control.Has("no-cache") || request.Has("no-cache") ||
            age >= request.Seconds("max-age"))
        {
            return CacheUse.Validate;
        }

        if (isFresh)
        {
            return CacheUse.Fresh;
        }

        if (flags.HasFlag(LoadFlags.ValidateNever))
        {
            return CacheUse.Stale;
        }

        if (control.Has("must-revalidate") || request.Has("min-fresh"))
        {
            return CacheUse.Validate;
        }

        if ((flags.HasFlag(LoadFlags.ValidateOncePerSession) && stored.Session == session) || staleness <= request.MaxStale)
        {
            return CacheUse.Stale;
        }

        return staleness < control.Seconds("stale-while-revalidate") ? CacheUse.StaleWhileRevalidating : CacheUse.Validate;
    }

    /// <summary>Whether a stale response may stand in when its server fails (RFC 5861, section 4).</summary>
    public static bool MayCoverError(StoredResponse stored, DateTimeOffset now) =>
        stored.Control is var control && !control.Has("must-revalidate") && !control.Has("no-cache") &&
        stored.AgeAt(now) - stored.Lifetime < control.Seconds("stale-if-error");
}
