using System.Collections.Immutable;

namespace ActorStack.Net.Cookies;

/// <summary>
/// The cookies of one site in one jar, oldest first. A change makes a new instance, so that loads read it without a lock.
/// </summary>
internal sealed class SiteCookies(ImmutableArray<SiteCookies.Slot> slots, long version)
{
    public static SiteCookies Empty { get; } = new([], 0);

    public ImmutableArray<Slot> Slots => slots;

    /// <summary>The jar's version when these last changed.</summary>
    public long Version => version;

    public long LastUsed => slots.IsEmpty ? 0 : slots.Max(slot => slot.LastUsed);

    /// <summary>
    /// The slots after storing a cookie. It keeps the place of one that it replaces, and if it has expired it only removes that.
    /// </summary>
    public static ImmutableArray<Slot> Store(ImmutableArray<Slot> slots, StoredCookie cookie, DateTimeOffset now, int limit)
    {
        var old = slots.FirstOrDefault(slot => cookie.Replaces(slot.Cookie));
        cookie = cookie with { SuppliedHash = cookie.SuppliedHash ?? old?.Cookie.SuppliedHash };
        var slot = new Slot(cookie) { LastUsed = now.UtcTicks };
        slots = (old is null ? slots.Add(slot) : slots.Replace(old, slot)).RemoveAll(each => each.Cookie.HasExpired(now));

        // https://httpwg.org/http-extensions/draft-ietf-httpbis-rfc6265bis.html#name-storage-model
        return slots.Length <= limit
            ? slots
            : slots.Remove(slots.MinBy(each => (each.Cookie.SuppliedHash is not null, each.Cookie.IsSecure, each.LastUsed))!);
    }

    internal sealed class Slot(StoredCookie cookie)
    {
        public StoredCookie Cookie => cookie;

        /// <summary>Written by any load that sends the cookie. It only orders evictions, so a lost write does no harm.</summary>
        public long LastUsed { get; set; }
    }
}
