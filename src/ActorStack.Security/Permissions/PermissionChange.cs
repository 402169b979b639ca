using System.Text.Json.Serialization;

namespace ActorStack.Security.Permissions;

/// <summary>The four ways in which permissions change.</summary>
public enum PermissionChangeKind
{
    /// <summary>There was none for this host, type and job.</summary>
    Added,

    /// <summary>It replaced another.</summary>
    Changed,

    /// <summary>It was removed, or it expired.</summary>
    Deleted,

    /// <summary>All were removed.</summary>
    Cleared,
}

/// <summary>One change to the permissions.</summary>
public sealed record PermissionChange
{
    [JsonConstructor]
    internal PermissionChange(PermissionChangeKind kind, Permission? permission) => (Kind, Permission) = (kind, permission);

    /// <summary>What happened.</summary>
    public PermissionChangeKind Kind { get; }

    /// <summary>The new permission, or the deleted one. Null when all were cleared.</summary>
    public Permission? Permission { get; }
}
