using System.ComponentModel;
using ActorStack.Net.Cookies;
using ActorStack.Pages.Scripts;

namespace ActorStack.Cluster.Api.Contracts;

/// <summary>What makes a job a site's user.</summary>
internal sealed record SessionRequest
{
    public CookieEntry[] Cookies { get; init; } = [];

    [Description("What each page's scripts find in localStorage and sessionStorage.")]
    public StorageEntry[] Storage { get; init; } = [];

    public static SessionRequest Of(IEnumerable<StoredCookie> cookies, IEnumerable<StorageItem> storage) => new()
    {
        Cookies = [.. cookies.Select(CookieEntry.Of)],
        Storage = [.. storage.Select(item => new StorageEntry(item.Origin, item.Key, item.Value, item.Area))],
    };
}

internal sealed record CookieEntry(string Name, string Value, string Domain, string Path = "/")
{
    [Description("Whether it also goes to the hosts below its domain. A domain with a leading dot says the same.")]
    public bool IncludeSubdomains { get; init; }

    public DateTimeOffset? Expires { get; init; }

    public bool Secure { get; init; }

    public bool HttpOnly { get; init; }

    public SameSite SameSite { get; init; }

    public static CookieEntry Of(StoredCookie cookie) => new(cookie.Name, cookie.Value, cookie.Domain, cookie.Path)
    {
        IncludeSubdomains = cookie.IncludesSubdomains,
        Expires = cookie.Expires,
        Secure = cookie.IsSecure,
        HttpOnly = cookie.IsHttpOnly,
        SameSite = cookie.SameSite,
    };

    public StoredCookie ToCookie() => new(Name, Value, Domain.TrimStart('.').ToLowerInvariant(), Path)
    {
        IncludesSubdomains = IncludeSubdomains || Domain.StartsWith('.'),
        Expires = Expires,
        IsSecure = Secure,
        IsHttpOnly = HttpOnly,
        SameSite = SameSite,
    };
}

internal sealed record StorageEntry(
    [property: Description("Such as https://example.org.")] string Origin, string Key, string Value, StorageArea Area = StorageArea.Local);
