using System.ComponentModel;
using ActorStack.Security.Certificates;
using ActorStack.Security.Permissions;

namespace ActorStack.Cluster.Api.Contracts;

internal enum Ruling { Allow, Deny }

internal sealed record PermissionEntry(
    [property: Description("It holds for the hosts below this one too.")] string Host,
    [property: Description("crawl, cookie, image, script or private-network.")] string Type,
    Ruling Action,
    DateTimeOffset? ExpiresAt = null,
    [property: Description("The one job that it is for.")] string? Job = null)
{
    public static PermissionEntry Of(Permission permission) => new(
        permission.Host,
        permission.Type,
        permission.Action == PermissionAction.Allow ? Ruling.Allow : Ruling.Deny,
        permission.ExpiresAt,
        permission.Job.Length == 0 ? null : permission.Job);

    public Permission ToPermission() => new(
        Host,
        Type,
        Action == Ruling.Allow ? PermissionAction.Allow : PermissionAction.Deny,
        ExpiresAt is null ? PermissionExpiry.Never : PermissionExpiry.Time,
        ExpiresAt,
        Job ?? "");
}

internal sealed record RevocationEntry(
    RevocationKind Kind,
    [property: Description("The issuer's or the subject's name: DER in base64.")] string Name,
    [property: Description("The serial number, or the SHA-256 of the public key, in base64.")] string Value);

internal sealed record RevocationsRequest(RevocationEntry[] Revocations, [property: Description("False lifts them.")] bool Revoked = true);
