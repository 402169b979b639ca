using System.Collections.Concurrent;
using ActorStack.Core.Configuration;
using ActorStack.Net.Http;
using ActorStack.Security.Principals;
using ActorStack.Web.Domains;
using Akka.Actor;

namespace ActorStack.Net.Cookies;

/// <summary>The cookies that changed since a version of the jar.</summary>
/// <param name="Version">The version to pass next time.</param>
/// <param name="Sites">For each site that changed, all its cookies as text for <see cref="CookieJar.RestoreAsync"/>.</param>
internal sealed record CookieChanges(long Version, IReadOnlyDictionary<string, string> Sites);

/// <summary>The cookies of a stack, by RFC 6265bis, in a separate jar for each set of origin attributes.</summary>
public sealed class CookieJar
{
    private readonly ConcurrentDictionary<CookieJarActor.Key, SiteCookies> _sites = new();
    private readonly Lazy<IActorRef> _actor;
    private readonly EffectiveTldService _domains;
    private readonly TimeProvider _time;
    private volatile bool _isStopped;

    internal CookieJar(SettingsSection settings, Func<ActorSystem> system, EffectiveTldService domains, TimeProvider time)
    {
        var (maxPerSite, maxCookies) = (settings.Integer("max-per-site", 1, 10_000), settings.Integer("max-total", 10, 100_000_000));
        (_domains, _time) = (domains, time);
        _actor = new Lazy<IActorRef>(() => system().ActorOf(Props.Create<CookieJarActor>(_sites, maxPerSite, maxCookies, time)));
    }

    /// <summary>Every cookie of a jar that has not expired.</summary>
    public IReadOnlyList<StoredCookie> GetAll(OriginAttributes? attributes = null) =>
        [.. SitesOf(attributes).SelectMany(site => Live(site.Value))];

    /// <summary>
    /// Adds cookies as the user's own. They, and the values that servers renew them with, are left out of recorded requests.
    /// </summary>
    public Task AddAsync(IEnumerable<StoredCookie> cookies, OriginAttributes? attributes = null) =>
        StoreAsync(cookies.Select(cookie => cookie.AsSupplied()), attributes, CookieJarActor.Source.Trusted);

    /// <summary>What to save so that a jar can be restored. It leaves out the values that the user supplied.</summary>
    /// <param name="since">The <see cref="CookieChanges.Version"/> of the last call, or 0 for everything.</param>
    /// <param name="attributes">The jar.</param>
    internal CookieChanges GetChanges(long since = 0, OriginAttributes? attributes = null)
    {
        var changed = SitesOf(attributes).Where(site => site.Value.Version > since).ToList();
        return new CookieChanges(
            changed.Count == 0 ? since : changed.Max(site => site.Value.Version),
            changed.ToDictionary(site => site.Key.Site, site => SavedCookies.Write(Live(site.Value).Where(IsFromAServer))));

        static bool IsFromAServer(StoredCookie cookie) => cookie.SuppliedHash is null || cookie.SuppliedHash != cookie.HashValue();
    }

    /// <summary>Puts back what <see cref="GetChanges"/> gave. A cookie that the user has since supplied anew is not overwritten.</summary>
    /// <exception cref="Core.ActorStackException">A text is damaged, or was saved by a newer version.</exception>
    internal Task RestoreAsync(IEnumerable<string> savedSites, OriginAttributes? attributes = null) =>
        StoreAsync(savedSites.SelectMany(SavedCookies.Read), attributes, CookieJarActor.Source.Saved);

    /// <summary>The cookies to send, longest path first and then oldest first.</summary>
    internal IReadOnlyList<StoredCookie> Select(CookieRequest request, OriginAttributes attributes)
    {
        if (!_actor.IsValueCreated || !_sites.TryGetValue(KeyOf(request.Url.Host, attributes), out var site))
        {
            return [];
        }

        var now = _time.GetUtcNow();
        var sent = site.Slots.Where(slot => !slot.Cookie.HasExpired(now) && CookieRules.IsSentWith(slot.Cookie, request)).ToList();
        sent.ForEach(slot => slot.LastUsed = now.UtcTicks);
        return [.. sent.Select(slot => slot.Cookie).OrderByDescending(cookie => cookie.Path.Length)];
    }

    /// <summary>Stores the cookies of a response, and says whether any was added, changed or removed.</summary>
    /// <param name="headers">The <c>Set-Cookie</c> values.</param>
    /// <param name="request">The request that they answer.</param>
    /// <param name="attributes">The jar.</param>
    /// <param name="date">The response's <c>Date</c>, which tells how far the server's clock is off.</param>
    internal Task<bool> ReceiveAsync(IEnumerable<string> headers, CookieRequest request, OriginAttributes attributes, string? date = null)
    {
        var now = _time.GetUtcNow();
        var cookies = headers.Select(header => SetCookieParser.Parse(header, request.Url, now, HttpDate.Parse(date, now)))
            .Select(cookie => cookie is null ? null : CookieRules.Admit(cookie, request, _domains)).OfType<StoredCookie>();
        return StoreAsync(cookies, attributes, request.IsSecure ? CookieJarActor.Source.Trusted : CookieJarActor.Source.InsecurePage);
    }

    internal static string Format(IEnumerable<StoredCookie> cookies) =>
        string.Join("; ", cookies.Select(cookie => cookie.Name.Length == 0 ? cookie.Value : $"{cookie.Name}={cookie.Value}"));

    internal void Stop()
    {
        _isStopped = true;
        if (_actor.IsValueCreated)
        {
            _actor.Value.Tell(PoisonPill.Instance, ActorRefs.NoSender);
        }
    }

    private Task<bool> StoreAsync(IEnumerable<StoredCookie> cookies, OriginAttributes? attributes, CookieJarActor.Source source)
    {
        ObjectDisposedException.ThrowIf(_isStopped, typeof(NetworkStack));
        var keyed = cookies.Select(cookie => (KeyOf(cookie.Domain, attributes), cookie)).ToList();
        if (keyed.Count == 0)
        {
            return Task.FromResult(false);
        }

        var changed = new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously);
        _actor.Value.Tell(new CookieJarActor.Store(keyed, source, changed), ActorRefs.NoSender);
        return changed.Task;
    }

    private CookieJarActor.Key KeyOf(string host, OriginAttributes? attributes) =>
        new(attributes ?? OriginAttributes.Default, CookieRules.SiteOf(host, _domains));

    // ToArray is a snapshot of one moment, so no change with a lower version than the highest seen can be missed.
    private IEnumerable<KeyValuePair<CookieJarActor.Key, SiteCookies>> SitesOf(OriginAttributes? attributes) =>
        _sites.ToArray().Where(site => site.Key.Attributes == (attributes ?? OriginAttributes.Default));

    private IEnumerable<StoredCookie> Live(SiteCookies site) =>
        site.Slots.Select(slot => slot.Cookie).Where(cookie => !cookie.HasExpired(_time.GetUtcNow()));
}
