using System.Collections.Concurrent;
using System.Collections.Immutable;
using ActorStack.Web.Domains;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Rules;

internal enum ScopeMode
{
    Page,
    Prefix,
    Host,
    Site,
    Any,
}

/// <summary>A starting point as the store keeps it.</summary>
/// <param name="Url">The seed, or where one has moved to.</param>
/// <param name="SetsScope">False once the seed has turned out to be a folder, whose URL with the slash sets the scope instead.</param>
/// <param name="OpensHost">Its host and port may be a private address, and its archive may be read.</param>
internal sealed record SeedEntry(WebUrl Url, bool SetsScope = true, bool OpensHost = false)
{
    public static SeedEntry Of(Seed seed) =>
        new(seed.Url.WithoutFragment().WithoutCredentials(), OpensHost: seed.MayBePrivate && (seed.Url.IsHttp || seed.Url.Scheme == "jar"));
}

/// <summary>The pages that belong to a crawl, as its seeds define them. http and https count alike. Any thread may use it.</summary>
internal sealed class Scope(ScopeMode mode, EffectiveTldService domains)
{
    // A folder such as "example.org/docs/", a host or a site, and the paths of the seeds that put it in scope.
    private readonly ConcurrentDictionary<string, ImmutableHashSet<string>> _areas = new(StringComparer.Ordinal);

    private readonly ConcurrentDictionary<WebUrl, bool> _archives = new();

    /// <summary>Whether a URL lies in a zip archive that the operator gave as a seed. No other archive is ever entered.</summary>
    public bool HasArchiveOf(WebUrl url) => JarUrl.TryParse(url) is { } entry && _archives.ContainsKey(entry.Archive);

    public void Apply(SeedEntry seed)
    {
        if (seed.OpensHost && JarUrl.TryParse(seed.Url) is { } entry)
        {
            _archives[entry.Archive] = true;
        }

        if (mode is ScopeMode.Page or ScopeMode.Any)
        {
            return;
        }

        var path = mode == ScopeMode.Prefix ? seed.Url.Path : "";
        ImmutableHashSet<string> Change(ImmutableHashSet<string> paths) => seed.SetsScope ? paths.Add(path) : paths.Remove(path);
        _areas.AddOrUpdate(AreaOf(seed.Url), _ => Change([]), (_, paths) => Change(paths));
    }

    public bool Contains(WebUrl url) => mode switch
    {
        ScopeMode.Page => false,
        ScopeMode.Any => true,
        ScopeMode.Prefix => SeedPathsAround(url) is not null,
        _ => _areas.ContainsKey(AreaOf(url)),
    };

    /// <summary>Lets the scope follow a seed's redirect, and returns what changed.</summary>
    public List<SeedEntry> FollowSeed(WebUrl from, WebUrl to)
    {
        var changes = new List<SeedEntry>();
        void Change(SeedEntry seed)
        {
            changes.Add(seed);
            Apply(seed);
        }

        if (mode == ScopeMode.Prefix && to.Path == from.Path + "/")
        {
            // The seed was a folder typed without its slash, so the folder around it was never meant.
            Change(new SeedEntry(from, SetsScope: false));
            Change(new SeedEntry(to));
        }
        else if (mode == ScopeMode.Prefix && from.Authority != to.Authority && WithoutWww(from) == WithoutWww(to) && SeedPathsAround(from) is { } paths)
        {
            // The same site under another name keeps the same folder, wherever in it the redirect lands.
            Change(new SeedEntry(to.WithQuery(null).WithPath(paths.Contains(from.Path) ? from.Path : paths.First())));
        }

        if (mode != ScopeMode.Page && !Contains(to))
        {
            Change(new SeedEntry(to));
        }

        return changes;
    }

    private static string WithoutWww(WebUrl url) => url.Host.StartsWith("www.", StringComparison.Ordinal) ? url.Host[4..] : url.Host;

    private string AreaOf(WebUrl url) => mode switch
    {
        ScopeMode.Prefix => url.Authority + url.Path[..(url.Path.LastIndexOf('/') + 1)],
        ScopeMode.Site => domains.GetSchemelessSite(url),
        _ => url.Authority,
    };

    // The seeds of the widest folder that holds the URL.
    private ImmutableHashSet<string>? SeedPathsAround(WebUrl url)
    {
        var areas = _areas.GetAlternateLookup<ReadOnlySpan<char>>();
        var address = url.Href.AsSpan(url.Head.HostStart..(url.Head.PathStart + url.PathSpan.Length));
        for (var end = 0; address[end..].IndexOf('/') is >= 0 and var slash;)
        {
            end += slash + 1;
            if (areas.TryGetValue(address[..end], out var paths) && !paths.IsEmpty)
            {
                return paths;
            }
        }

        return null;
    }
}
