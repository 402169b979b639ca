using ActorStack.Core.Configuration;
using ActorStack.Core.Text;
using ActorStack.Security.Addresses;
using ActorStack.Security.Loads;
using ActorStack.Security.Permissions;

namespace ActorStack.Security;

/// <summary>The settings of the checks, read and judged once.</summary>
internal sealed class SecuritySettings
{
    public SecuritySettings(StackSettings settings)
    {
        var (net, security) = (settings.Section("net"), settings.Section("security"));
        Profile = settings.Section("profile").OptionalText("folder");
        OnlyHosts = net.List("only-hosts", "a host name or an address", HostName.ParseLoosely);
        AllowedNetworks = net.List("allow-net", "an address range such as 10.0.0.0/8", AddressRange.Parse);
        CaFiles = security.List("ca-files");
        BlockLists = security.List("block-lists");
        BlockedTypes = [.. security.List("block-types").Select(name => Codes.Parse<ContentPolicyType>(name.ToLowerInvariant()) ??
            throw security.Invalid(
                "block-types", "one of " + string.Join(", ", Enum.GetValues<ContentPolicyType>().Select(Codes.Of)), name))];
        SessionPermissions =
            [.. ReadPermissions(security, "allow", PermissionAction.Allow), .. ReadPermissions(security, "deny", PermissionAction.Deny)];
        HttpsOnly = security.Switch("https-only");
        AllowsMixedContent = security.Switch("dangerous-allow-mixed-content");
        AllowsThirdPartyCookies = security.Switch("third-party-cookies");
        SendsCspReports = security.Switch("send-csp-reports");
        FetchesIntermediates = security.Switch("fetch-intermediates");
        CheckTimeout = security.Duration("check-timeout", TimeSpan.FromMilliseconds(10), TimeSpan.FromMinutes(10));
        WatchInterval = security.Duration("watch-interval", TimeSpan.FromMilliseconds(10), TimeSpan.FromHours(1));
        CrliteMaxAge = security.Duration("crlite-max-age", TimeSpan.FromHours(1), TimeSpan.FromDays(365));
    }

    public string? Profile { get; }

    public string[] OnlyHosts { get; }

    public AddressRange[] AllowedNetworks { get; }

    public IReadOnlyList<string> CaFiles { get; }

    public IReadOnlyList<string> BlockLists { get; }

    public ContentPolicyType[] BlockedTypes { get; }

    public Permission[] SessionPermissions { get; }

    public bool HttpsOnly { get; }

    public bool AllowsMixedContent { get; }

    public bool AllowsThirdPartyCookies { get; }

    public bool SendsCspReports { get; }

    public bool FetchesIntermediates { get; }

    public TimeSpan CheckTimeout { get; }

    public TimeSpan WatchInterval { get; }

    public TimeSpan CrliteMaxAge { get; }

    private static Permission[] ReadPermissions(SettingsSection security, string key, PermissionAction action) =>
        security.List(key, $"TYPE:HOST, with one of the types {string.Join(", ", PermissionTypes.All)}", item =>
            item.Split(':', 2) is [var type, var site] && PermissionTypes.All.Contains(type) && HostName.ParseLoosely(site) is { } host
                ? new Permission(host, type, action, PermissionExpiry.Session)
                : null);
}
