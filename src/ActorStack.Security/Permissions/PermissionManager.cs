using ActorStack.Core.Sqlite;
using ActorStack.Security.Loads;
using ActorStack.Security.Principals;
using ActorStack.Security.Storage;
using ActorStack.Web.Urls;
using Akka.Actor;

namespace ActorStack.Security.Permissions;

/// <summary>
/// What each host may do. Tests read a snapshot and never wait. A change is in force when its task ends, and one that another
/// process makes in the same profile is in force within <c>security.watch-interval</c>.
/// </summary>
public sealed class PermissionManager : IAsyncDisposable
{
    private readonly SnapshotStore<PermissionSet, PermissionChange> _store;
    private readonly Sites _sites;
    private readonly TimeProvider _clock;
    private bool _hasRead;

    private PermissionManager(IActorRefFactory actors, SecuritySettings settings, Sites sites, TimeProvider clock)
    {
        (_sites, _clock) = (sites, clock);
        var file = settings.Profile is null ? null : Path.Combine(settings.Profile, PermissionTable.FileName);
        var initial = PermissionSet.Empty;
        foreach (var permission in settings.SessionPermissions)
        {
            initial = initial.With(permission);
        }

        _store = new(actors, file, PermissionTable.Schema, settings.WatchInterval, initial, Read)
        {
            Housekeeping = set => Expired(set).Count == 0 ? null : (session, now) => PermissionTable.Delete(session, now, Expired(now)),
        };
    }

    /// <summary>Raised once for each change, in order, when it is in force. A listener must not wait for another change.</summary>
    public event Action<PermissionChange>? Changed
    {
        add => _store.Changed += value;
        remove => _store.Changed -= value;
    }

    /// <summary>Every permission in force, by host and type.</summary>
    public IReadOnlyList<Permission> All =>
    [
        .. _store.Snapshot.All.Where(permission => !permission.HasExpired(_clock))
            .OrderBy(permission => permission.Host, StringComparer.Ordinal)
            .ThenBy(permission => permission.Type, StringComparer.Ordinal)
            .ThenBy(permission => permission.Job, StringComparer.Ordinal),
    ];

    internal bool IsEmpty => _store.Snapshot is { Stored.IsEmpty: true, Session.IsEmpty: true };

    /// <summary>What holds for the URL's host, by its own permission or that of a parent domain short of the public suffix.</summary>
    public PermissionAction Test(WebUrl url, string type, OriginAttributes? attributes = null) =>
        IsEmpty ? PermissionAction.Unknown : Test(url.Host, type, attributes);

    /// <summary>What holds for the URL's host, by its own permission only.</summary>
    public PermissionAction TestExact(WebUrl url, string type, OriginAttributes? attributes = null) =>
        Find(url.Host, type, attributes, exact: true)?.Action ?? PermissionAction.Unknown;

    /// <summary>
    /// What holds for a principal's host and job. The system principal is allowed everything, and a null principal has nothing.
    /// </summary>
    public PermissionAction Test(Principal principal, string type) =>
        principal.Url is { } url ? Test(url, type, principal.OriginAttributes) : Hostless(principal);

    /// <summary>Like <see cref="Test(Principal, string)"/>, without parent domains.</summary>
    public PermissionAction TestExact(Principal principal, string type) =>
        principal.Url is { } url ? TestExact(url, type, principal.OriginAttributes) : Hostless(principal);

    /// <summary>Adds a permission, or replaces the one for the same host, type and job.</summary>
    /// <exception cref="ArgumentException">The host, the type, the action or the expiry is not valid.</exception>
    public Task AddAsync(Permission permission)
    {
        var valid = Normalize(permission);
        return _store.ChangeAsync((session, set) => PermissionTable.Put(session, set, valid));
    }

    /// <summary>Adds a permission for a principal's host and job.</summary>
    /// <exception cref="ArgumentException">The principal has no host, or another value is not valid.</exception>
    public Task AddAsync(
        Principal principal, string type, PermissionAction action, PermissionExpiry expiry = PermissionExpiry.Never,
        DateTimeOffset? expiresAt = null) =>
        AddAsync(new Permission(principal.Url?.Host ?? "", type, action, expiry, expiresAt, principal.OriginAttributes.Job));

    /// <summary>Removes the permission of exactly this host, type and job, and says whether there was one.</summary>
    public async Task<bool> RemoveAsync(string host, string type, OriginAttributes? attributes = null)
    {
        var key = new PermissionKey(HostName.ParseLoosely(host) ?? host, type, attributes?.Job ?? "");
        return (await _store.ChangeAsync((session, set) => PermissionTable.Delete(session, set, [key]))).Count > 0;
    }

    /// <summary>Removes the permission of a principal's host and job, and says whether there was one.</summary>
    public Task<bool> RemoveAsync(Principal principal, string type) =>
        RemoveAsync(principal.Url?.Host ?? "", type, principal.OriginAttributes);

    /// <summary>Removes every permission.</summary>
    public Task RemoveAllAsync() => _store.ChangeAsync((session, _) => PermissionTable.Clear(session));

    /// <summary>Repeats a change that another manager announced.</summary>
    internal Task ApplyAsync(PermissionChange change) => change switch
    {
        { Kind: PermissionChangeKind.Cleared } => RemoveAllAsync(),
        { Kind: PermissionChangeKind.Deleted, Permission: { } gone } => RemoveAsync(gone.Host, gone.Type, new OriginAttributes(gone.Job)),
        _ => AddAsync(change.Permission ?? throw new ArgumentException("The change names no permission.", nameof(change))),
    };

    /// <summary>Finishes the changes that are under way, and closes the store.</summary>
    public ValueTask DisposeAsync() => _store.DisposeAsync();

    internal static async Task<PermissionManager> OpenAsync(
        IActorRefFactory actors, SecuritySettings settings, Sites sites, TimeProvider clock)
    {
        var manager = new PermissionManager(actors, settings, sites, clock);
        await manager._store.OpenAsync();
        return manager;
    }

    internal PermissionAction Test(string host, string type, OriginAttributes? attributes) =>
        Find(host, type, attributes)?.Action ?? PermissionAction.Unknown;

    /// <summary>The permission that decides.</summary>
    internal Permission? Find(string host, string type, OriginAttributes? attributes, bool exact = false) =>
        IsEmpty ? null : _store.Snapshot.Find(new(HostName.Key(host), type, attributes?.Job ?? ""), exact ? null : _sites, _clock);

    private static PermissionAction Hostless(Principal principal) => principal.IsSystem ? PermissionAction.Allow : PermissionAction.Unknown;

    private static Permission Normalize(Permission permission)
    {
        var host = HostName.ParseLoosely(permission.Host);
        var problem = permission switch
        {
            _ when host is null => $"\"{permission.Host}\" is not a host.",
            _ when permission.Type.Length == 0 || !permission.Type.All(c => c is > ' ' and <= '~') => "A type is a word in ASCII.",
            { Action: not (PermissionAction.Allow or PermissionAction.Deny) } => "A permission allows or denies.",
            _ when permission.Expiry == PermissionExpiry.Time != permission.ExpiresAt.HasValue =>
                "An end goes with the expiry Time, and no other.",
            _ => null,
        };

        // The store keeps milliseconds, and a permission must read back equal.
        var end = permission.ExpiresAt is { } at
            ? DateTimeOffset.FromUnixTimeMilliseconds(at.ToUnixTimeMilliseconds())
            : (DateTimeOffset?)null;
        return problem is null
            ? permission with { Host = host!, ExpiresAt = end }
            : throw new ArgumentException(problem, nameof(permission));
    }

    private Revision<PermissionSet, PermissionChange> Read(SqlSession session, PermissionSet before)
    {
        var revision = PermissionTable.Read(session, before, isFirstRead: !_hasRead);
        _hasRead = true;
        return revision;
    }

    private List<PermissionKey> Expired(PermissionSet set) => [.. set.All.Where(one => one.HasExpired(_clock)).Select(one => one.Key)];
}
