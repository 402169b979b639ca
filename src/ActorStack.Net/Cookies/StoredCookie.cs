using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Serialization;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Cookies;

/// <summary>When a cookie goes with a request that another site started.</summary>
public enum SameSite
{
    /// <summary>The cookie did not say, which counts as <see cref="Lax"/>.</summary>
    Default,

    /// <summary>Always.</summary>
    None,

    /// <summary>Only for a top-level navigation with a safe method.</summary>
    Lax,

    /// <summary>Never.</summary>
    Strict,
}

/// <summary>A cookie in the jar. Each character of its name and value stands for one byte.</summary>
public sealed record StoredCookie
{
    /// <summary>Makes a session cookie.</summary>
    /// <param name="name">The name, which may be empty.</param>
    /// <param name="value">The value.</param>
    /// <param name="domain">The host. As in a browser's tools, a leading dot includes its subdomains.</param>
    /// <param name="path">The path at and below which it is sent.</param>
    public StoredCookie(string name, string value, string domain, string path = "/") =>
        (Name, Value, Domain, Path) = (name, value, domain, path);

    /// <summary>The name, which may be empty.</summary>
    public string Name { get; init; }

    /// <summary>The value.</summary>
    public string Value { get; init; }

    /// <summary>The host that set it, or the domain that it named. In the jar it is in lower case and has no leading dot.</summary>
    public string Domain { get; init; }

    /// <summary>The path at and below which it is sent.</summary>
    public string Path { get; init; }

    /// <summary>Whether it is also sent to the hosts below <see cref="Domain"/>.</summary>
    public bool IncludesSubdomains { get; init; }

    /// <summary>When it expires; null for a session cookie, which lasts as long as the stack or the crawl.</summary>
    public DateTimeOffset? Expires { get; init; }

    /// <summary>Whether it is sent only over HTTPS, or to loopback.</summary>
    public bool IsSecure { get; init; }

    /// <summary>Whether scripts are denied it.</summary>
    public bool IsHttpOnly { get; init; }

    /// <summary>Its rule for cross-site requests.</summary>
    public SameSite SameSite { get; init; }

    /// <summary>For a cookie that the user supplied, a hash of the value supplied. It stays when a server renews the value.</summary>
    [JsonInclude]
    internal string? SuppliedHash { get; init; }

    /// <summary>Names the cookie without its value, so that it is safe to log.</summary>
    public override string ToString() => $"{Name} for {Domain}{Path}";

    /// <summary>This cookie as the user's own, with its domain as the jar spells it.</summary>
    internal StoredCookie AsSupplied() => this with
    {
        Domain = WebUrl.TryParse($"http://{Domain.TrimStart('.')}")?.Host ?? Domain,
        IncludesSubdomains = IncludesSubdomains || Domain.StartsWith('.'),
        SuppliedHash = HashValue(),
    };

    internal string HashValue() => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Value)).AsSpan(0, 8));

    internal bool Replaces(StoredCookie other) =>
        (Name, Domain, Path, IncludesSubdomains) == (other.Name, other.Domain, other.Path, other.IncludesSubdomains);

    internal bool HasExpired(DateTimeOffset now) => Expires <= now;
}
