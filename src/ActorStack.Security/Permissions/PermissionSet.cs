using System.Collections.Immutable;
using ActorStack.Security.Loads;

namespace ActorStack.Security.Permissions;

/// <summary>
/// The permissions at one moment. One for the session stands in front of a stored one, which is back in the next session.
/// </summary>
internal sealed record PermissionSet(
    ImmutableDictionary<PermissionKey, Permission> Stored, ImmutableDictionary<PermissionKey, Permission> Session)
{
    public static PermissionSet Empty { get; } = new([], []);

    public IEnumerable<Permission> All => Session.Values.Concat(Stored.Values.Where(stored => !Session.ContainsKey(stored.Key)));

    public Permission? this[PermissionKey key] => Session.GetValueOrDefault(key) ?? Stored.GetValueOrDefault(key);

    public PermissionSet With(Permission permission) => permission.Expiry == PermissionExpiry.Session
        ? this with { Session = Session.SetItem(permission.Key, permission) }
        : new(Stored.SetItem(permission.Key, permission), Session.Remove(permission.Key));

    public PermissionSet Without(PermissionKey key) => new(Stored.Remove(key), Session.Remove(key));

    /// <summary>The set once the stored permissions are these. What another process has just set replaces a session's.</summary>
    public PermissionSet WithStored(List<Permission> stored, bool isFirstRead) => new(
        stored.ToImmutableDictionary(permission => permission.Key),
        isFirstRead ? Session : Session.RemoveRange(stored.Where(row => row != Stored.GetValueOrDefault(row.Key)).Select(row => row.Key)));

    public List<PermissionChange> ChangesSince(PermissionSet earlier, IEnumerable<PermissionKey> keys) =>
    [
        .. keys.Distinct().Select(key => (earlier[key], this[key]) switch
        {
            var (before, after) when before == after => null,
            (null, var after) => new PermissionChange(PermissionChangeKind.Added, after),
            (var before, null) => new PermissionChange(PermissionChangeKind.Deleted, before),
            (_, var after) => new PermissionChange(PermissionChangeKind.Changed, after),
        }).OfType<PermissionChange>(),
    ];

    /// <summary>The permission of the nearest host that has one. At one host, a job's own comes before that for every job.</summary>
    /// <param name="key">What is asked.</param>
    /// <param name="sites">Tells how far up to look; null for the host alone.</param>
    /// <param name="clock">Tells what has expired.</param>
    public Permission? Find(PermissionKey key, Sites? sites, TimeProvider clock)
    {
        Permission? Live(PermissionKey at) => this[at] is { } found && !found.HasExpired(clock) ? found : null;

        for (var name = key.Host; ; name = name[(name.IndexOf('.') + 1)..])
        {
            if ((Live(key with { Host = name }) ?? (key.Job.Length == 0 ? null : Live(new(name, key.Type, "")))) is { } permission)
            {
                return sites?.IsSelfOrParent(name, key.Host) == false ? null : permission;
            }

            if (sites is null || !name.Contains('.'))
            {
                return null;
            }
        }
    }
}
