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

/// <summary>
/// One change. It is a plain value: give it to another manager's <see cref="PermissionManager.ApplyAsync"/> to repeat it there.
/// </summary>
/// <param name="Kind">What happened.</param>
/// <param name="Permission">The new permission, or the deleted one. Null when all were cleared.</param>
public sealed record PermissionChange(PermissionChangeKind Kind, Permission? Permission);
