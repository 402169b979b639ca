using System.Collections.Concurrent;
using ActorStack.Security.Principals;
using Akka.Actor;

namespace ActorStack.Net.Cookies;

/// <summary>The one writer of the cookie jar. A change is in the table that loads read before it is acknowledged.</summary>
internal sealed class CookieJarActor(
    ConcurrentDictionary<CookieJarActor.Key, SiteCookies> sites, int maxPerSite, int maxCookies, TimeProvider time)
    : UntypedActor
{
    private long _version;

    // A site that has lost its last cookie stays in the table, so that the loss is saved, and counts as one.
    private int _count;

    /// <summary>Where cookies come from, which decides what they may replace.</summary>
    internal enum Source
    {
        Trusted,
        InsecurePage,
        Saved,
    }

    protected override void OnReceive(object message)
    {
        if (message is not Store store)
        {
            Unhandled(message);
            return;
        }

        var changed = false;
        foreach (var (key, cookie) in store.Cookies)
        {
            changed |= Put(key, cookie, store.Source);
        }

        if (_count > maxCookies)
        {
            EvictSites();
        }

        store.Changed.SetResult(changed);
    }

    private static int Weigh(SiteCookies site) => site == SiteCookies.Empty ? 0 : Math.Max(site.Slots.Length, 1);

    private static bool MustYield(StoredCookie cookie, StoredCookie held, Source source) => source switch
    {
        Source.InsecurePage => CookieRules.Shadows(cookie, held),

        // The user has supplied another value since this one was saved.
        Source.Saved => cookie.Replaces(held) && held.SuppliedHash is not null && held.SuppliedHash != cookie.SuppliedHash,
        _ => false,
    };

    /// <summary>Returns whether what requests will send has changed. A cookie that is only given longer to live has not.</summary>
    private bool Put(Key key, StoredCookie cookie, Source source)
    {
        var now = time.GetUtcNow();
        var site = sites.GetValueOrDefault(key, SiteCookies.Empty);
        var old = site.Slots.FirstOrDefault(slot => cookie.Replaces(slot.Cookie) && !slot.Cookie.HasExpired(now))?.Cookie;
        if (old == cookie || (old is null && cookie.HasExpired(now)) ||
            site.Slots.Any(slot => !slot.Cookie.HasExpired(now) && MustYield(cookie, slot.Cookie, source)))
        {
            return false;
        }

        var next = sites[key] = new SiteCookies(SiteCookies.Store(site.Slots, cookie, now, maxPerSite), ++_version);
        _count += Weigh(next) - Weigh(site);
        return old?.Value != cookie.Value || cookie.HasExpired(now);
    }

    // A tenth at a time, so that the sorting is rare. What the user supplied goes last.
    private void EvictSites()
    {
        var order = sites.ToArray()
            .OrderBy(site => (site.Value.Slots.Any(slot => slot.Cookie.SuppliedHash is not null), site.Value.LastUsed));
        foreach (var (key, site) in order.TakeWhile(_ => _count > maxCookies * 0.9))
        {
            sites.TryRemove(key, out _);
            _count -= Weigh(site);
        }
    }

    internal readonly record struct Key(OriginAttributes Attributes, string Site);

    internal sealed record Store(IReadOnlyList<(Key Key, StoredCookie Cookie)> Cookies, Source Source, TaskCompletionSource<bool> Changed);
}
