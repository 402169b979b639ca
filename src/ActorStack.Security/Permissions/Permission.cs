using ActorStack.Security.Principals;

namespace ActorStack.Security.Permissions;

/// <summary>What a permission says.</summary>
public enum PermissionAction
{
    /// <summary>Nothing: no permission applies. It cannot be stored.</summary>
    Unknown = 0,

    /// <summary>Allowed.</summary>
    Allow = 1,

    /// <summary>Denied.</summary>
    Deny = 2,
}

/// <summary>When a permission ends.</summary>
public enum PermissionExpiry
{
    /// <summary>When it is removed.</summary>
    Never = 0,

    /// <summary>When the stack that was given it stops. It is never written to disk.</summary>
    Session = 1,

    /// <summary>At <see cref="Permission.ExpiresAt"/>.</summary>
    Time = 2,
}

/// <summary>One decision about a host and its subdomains.</summary>
public sealed record Permission
{
    /// <summary>Describes a permission. It is checked when it is added to a manager.</summary>
    public Permission(
        string host, string type, PermissionAction action, PermissionExpiry expiry = PermissionExpiry.Never,
        DateTimeOffset? expiresAt = null, string job = "") =>
        (Host, Type, Action, Expiry, ExpiresAt, Job) = (host, type, action, expiry, expiresAt, job);

    /// <summary>A host name or an address.</summary>
    public string Host { get; internal init; }

    /// <summary>One of <see cref="PermissionTypes"/>, or an application's own case-sensitive ASCII name.</summary>
    public string Type { get; }

    /// <summary>Allow or deny.</summary>
    public PermissionAction Action { get; }

    /// <summary>When it ends.</summary>
    public PermissionExpiry Expiry { get; }

    /// <summary>The end of a permission whose expiry is <see cref="PermissionExpiry.Time"/>.</summary>
    public DateTimeOffset? ExpiresAt { get; internal init; }

    /// <summary>The <see cref="OriginAttributes.Job"/> that it is for. Empty means every job.</summary>
    public string Job { get; }

    internal PermissionKey Key => new(Host, Type, Job);

    internal bool HasExpired(TimeProvider clock) => ExpiresAt is { } end && end <= clock.GetUtcNow();
}

internal readonly record struct PermissionKey(string Host, string Type, string Job);

/// <summary>The types of permission that the stack acts on.</summary>
public static class PermissionTypes
{
    /// <summary>Whether anything is loaded from the host. Allowing it also overrides block lists.</summary>
    public const string Crawl = "crawl";

    /// <summary>Whether the host gets and sets cookies. Allowing it also overrides the blocking of third-party cookies.</summary>
    public const string Cookie = "cookie";

    /// <summary>Whether images are loaded from the host. Allowing it also overrides a blocked type.</summary>
    public const string Image = "image";

    /// <summary>Whether scripts are loaded from the host, or by its pages. Allowing it also overrides a blocked type.</summary>
    public const string Script = "script";

    /// <summary>Whether the host may have a private address. It overrides <c>--allow-net</c> either way.</summary>
    public const string PrivateNetwork = "private-network";

    internal static readonly string[] All = [Crawl, Cookie, Image, Script, PrivateNetwork];
}
